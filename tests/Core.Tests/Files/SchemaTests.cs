using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;

namespace SafePath.Core.Tests.Files;

public sealed class SchemaTests
{
    private const string Multicopter = """
        { "$schema": "profile.schema.json", "formatVersion": 1, "model": "multicopter", "maxTiltDeg": 30, "dragPerS": 0.3, "lagS": 0.2,
          "delayS": 0.1, "controlPeriodS": 0.02, "windMps": 5, "modelErrorMps2": 0.5, "positionRateErrorMps": 0.1, "navigationErrorM": 1,
          "verticalErrorM": 1, "clockErrorS": 0.1, "errorBoundM": 2,
          "failsafe": { "runOnS": 2, "brakeMps2": 3, "strayM": 4, "strayS": 0.3, "holdS": 2.5, "sinkMps": 1.2, "slowBelowM": 9,
            "landMps": 0.4 },
          "plan": { "speedMps": 5, "accelMps2": 1, "jerkMps3": 1, "climbMps": 2, "descentMps": 1 } }
        """;

    /// <summary>With the widest limits, so that they leave the plan its whole range.</summary>
    private const string Unicycle = """
        { "$schema": "profile.schema.json", "formatVersion": 1, "model": "unicycle", "speedMps": [0, 500], "turnRateRadS": 50,
          "windMps": 0.1, "turnErrorRadS": 0.2, "controlPeriodS": 0.01, "errorBoundM": 1,
          "plan": { "speedMps": [0, 500], "turnRateRadS": 50 } }
        """;

    private const string Area = """ "area": [{ "eastM": 0, "northM": 0 }, { "eastM": 90, "northM": 7 }, { "eastM": 7, "northM": 90 }] """;
    private const string Origin = """ "origin": { "latDeg": 47, "lonDeg": 8, "amslM": 400 } """;
    private const string Quad = """ "profiles": { "quad": "quad.profile.json" } """;

    /// <summary>Each is small, since it is validated hundreds of times. Together they have every key.</summary>
    private static readonly Dictionary<string, string> Scenarios = new()
    {
        ["zones"] = $$"""
            { "$schema": "scenario.schema.json", "formatVersion": 1, {{Origin}}, "separationM": 5, "assumed": ["area", "groundAltitude"],
              {{Area}}, "profiles": {}, "vehicles": [],
              "keepOut": [{ "name": "mast", "floorM": -10000, "ceilingM": 100000,
                "polygon": [{ "eastM": 0, "northM": 0 }, { "eastM": 90, "northM": 0 }, { "eastM": 0, "northM": 90 }] }] }
            """,
        ["holes"] = $$"""
            { {{Origin}}, "separationM": 5, {{Area}}, "profiles": {}, "vehicles": [], "keepOut": [{ "ceilingM": 9,
                "polygon": [{ "latDeg": 47, "lonDeg": 8 }, { "eastM": 90, "northM": 0 }, { "eastM": 0, "northM": 90 }],
                "holes": [[{ "eastM": 9, "northM": 9 }, { "eastM": 20, "northM": 9 }, { "eastM": 9, "northM": 20 }]] }] }
            """,
        ["goal"] = $$"""
            { {{Origin}}, "separationM": 5, {{Area}}, {{Quad}}, "vehicles": [
              { "id": 1, "profile": "quad", "cruiseHeightM": 8, "start": { "latDeg": 47, "lonDeg": 8 }, "method": "tracking",
                "goal": { "eastM": 9, "northM": 9, "radiusM": 5 }, "arriveByS": 0, "departAfterS": -99 }] }
            """,
        ["route"] = $$"""
            { {{Origin}}, "separationM": 5, {{Area}}, {{Quad}}, "vehicles": [
              { "id": 1, "profile": "quad", "start": { "eastM": 1, "northM": 1, "headingDeg": 0 },
                "waypoints": [{ "eastM": 9, "northM": 9, "heightM": 9, "speedMps": 2, "holdS": 1 }] }] }
            """,
        ["unicycle"] = $$"""
            { "separationM": 5, {{Area}}, "profiles": { "paper": "paper.profile.json" }, "vehicles": [
              { "id": 1000, "profile": "paper", "cruiseHeightM": 0, "start": { "eastM": 1, "northM": 1, "headingDeg": 0 },
                "goal": { "eastM": 9, "northM": 9, "radiusM": 5 }, "arriveByS": 0, "method": "basic" }] }
            """,
    };

    private readonly PublishedSchema _profile = new("profile", text => ProfileFile.Read(JsonFields.Parse(text, "p.json")))
    {
        // The plan's limits lie within the vehicle's.
        BeyondSchema = @"plan\.(speedMps\[\d\]|turnRateRadS): must be from .*, but is (0|50|500)\.$",
    };

    private readonly PublishedSchema _scenario = new("scenario", text => ScenarioFile.Parse(text, Repository.Example("s.json")))
    {
        BeyondSchema = "km from the origin|is not in \"profiles\"|no profile file|must be above floorM|holes: (?!must)|"
            + "has no \"origin\"|only a multicopter can|: \"origin\" is missing",
    };

    [Fact]
    public void Every_example_and_released_file_is_valid()
    {
        foreach (var (schema, pattern) in new[] { (_profile, "*.profile.json"), (_scenario, "*.scenario.json") })
        {
            Assert.InRange(PublishedSchema.Files(pattern).Length, 5, 500);
            Assert.All(PublishedSchema.Files(pattern), path => Assert.True(schema.Allows(PublishedSchema.Parse(File.ReadAllText(path)))));
        }
    }

    [Fact]
    public void Every_key_is_described_with_its_unit()
    {
        _profile.AssertDescribed();
        _scenario.AssertDescribed();
    }

    [Fact]
    public void The_schemas_have_the_keys_that_the_readers_know()
    {
        Assert.Equal(_profile.Keys.Select(key => key.Key).ToHashSet(), KeysKnown(_profile, [Multicopter, Unicycle], "vehicles"));
        Assert.Equal(
            _scenario.Keys.Select(key => key.Key).ToHashSet(), KeysKnown(_scenario, Scenarios.Values, "model", "fileType", "features"));
    }

    [Theory]
    [InlineData(Multicopter)]
    [InlineData(Unicycle)]
    public void Schema_and_reader_agree_on_a_profile_with_any_one_change(string text) =>
        Assert.Equal("", string.Join('\n', _profile.Disagreements(JsonNode.Parse(text), Members([Multicopter, Unicycle]))));

    [Theory]
    [InlineData("zones")]
    [InlineData("holes")]
    [InlineData("goal")]
    [InlineData("route")]
    [InlineData("unicycle")]
    public void Schema_and_reader_agree_on_a_scenario_with_any_one_change(string name) =>
        Assert.Equal("", string.Join('\n', _scenario.Disagreements(JsonNode.Parse(Scenarios[name]), Members(Scenarios.Values))));

    [Fact]
    public void A_reader_that_is_laxer_or_stricter_than_the_schema_is_noticed()
    {
        static void Read(string text) => ProfileFile.Read(JsonFields.Parse(text, "p.json"));
        PublishedSchema lax = new("profile", text => Read(text.Replace("\"maxTiltDeg\":61", "\"maxTiltDeg\":60")));
        PublishedSchema strict = new("profile", text => Read(text.Replace("\"maxTiltDeg\":60,", "\"maxTiltDeg\":61,")));

        Assert.Contains("maxTiltDeg = 61", Assert.Single(lax.Disagreements(JsonNode.Parse(Multicopter), Members([]))));
        Assert.Contains("maxTiltDeg = 60", Assert.Single(strict.Disagreements(JsonNode.Parse(Multicopter), Members([]))));
    }

    [Theory]
    [InlineData("\"windMps\": 5", "\"windMps\": 500")]
    [InlineData("\"windMps\"", "\"windMph\"")]
    [InlineData("\"profile.schema.json\"", "7")]
    [InlineData(Origin + ",", "")]
    public void The_schema_says_no_to_a_mistake_with_an_inline_profile(string right, string wrong)
    {
        string text = Scenarios["goal"].Replace("\"quad.profile.json\"", Multicopter);

        Assert.True(_scenario.Allows(JsonNode.Parse(text)));
        Assert.False(_scenario.Allows(JsonNode.Parse(text.Replace(right, wrong))));
        Assert.NotNull(_scenario.Refusal(JsonNode.Parse(text.Replace(right, wrong))));
    }

    [Fact]
    public void A_schema_key_reaches_nothing_that_is_planned_from_the_file()
    {
        string marked = Scenarios["goal"].Replace("\"quad.profile.json\"", Multicopter).Insert(1, "\"$schema\": \"any text\",");
        string plain = marked.Replace("\"$schema\": \"any text\",", "").Replace("\"$schema\": \"profile.schema.json\",", "");
        Scenario with = ScenarioFile.Parse(marked, "s.json"), without = ScenarioFile.Parse(plain, "s.json");

        Assert.DoesNotContain("schema", plain);
        Assert.Equal(without.Vehicles, with.Vehicles);
        Assert.Equal(ScenarioFile.Format(without), ScenarioFile.Format(with));
    }

    private static Dictionary<string, JsonNode> Members(IEnumerable<string> texts) => Objects(texts)
        .SelectMany(each => each)
        .DistinctBy(member => member.Key)
        .ToDictionary();

    private static IEnumerable<JsonObject> Objects(IEnumerable<string> texts) => texts
        .SelectMany(text => PublishedSchema.Nodes(JsonNode.Parse(text)))
        .OfType<JsonObject>()
        .Where(each => each.GetPath() != "$.profiles");

    /// <summary>Tries each word of the readers' assembly as a key, so that one which is added to a reader alone is found.</summary>
    /// <param name="ofOtherFiles">The keys by which the reader tells that it was given another kind of file.</param>
    private static HashSet<string> KeysKnown(PublishedSchema schema, IEnumerable<string> texts, params string[] ofOtherFiles)
    {
        HashSet<string> known = [.. Members(texts).Keys];
        string[] words = [.. Words().Except(known).Except(ofOtherFiles)];
        Assert.InRange(words.Length, 50, 5000);
        foreach (JsonObject place in Objects(texts).DistinctBy(each => string.Concat(each.GetPath().Where(char.IsLetter))))
        {
            foreach (string word in words)
            {
                place[word] = 1;
                if (schema.Refusal(place.Root)?.Contains("unknown key") != true)
                {
                    known.Add(word);
                }

                place.Remove(word);
            }
        }

        return known;
    }

    private static List<string> Words()
    {
        using var assembly = new PEReader(File.OpenRead(typeof(ScenarioFile).Assembly.Location));
        MetadataReader metadata = assembly.GetMetadataReader();
        List<string> texts = [];
        for (UserStringHandle at = MetadataTokens.UserStringHandle(1); !at.IsNil; at = metadata.GetNextHandle(at))
        {
            texts.Add(metadata.GetUserString(at));
        }

        return texts.FindAll(text => text is [>= 'a' and <= 'z', ..] && text.All(char.IsAsciiLetterOrDigit));
    }
}
