using SafePath.Core.Files;
using SafePath.Core.Profiles;
using SafePath.Core.Tests.Files;

namespace SafePath.Core.Tests.Profiles;

public class UnicycleProfileTests
{
    private const string Paper = "paper.profile.json";

    [Fact]
    public void The_example_reads_as_written() => Assert.Equal(
        new UnicycleProfile
        {
            Limits = new UnicycleLimits(0.5, 1, 1),
            WindMps = 0.1,
            TurnErrorRadS = 0.2,
            ControlPeriodS = 0.005,
            Plan = new UnicycleLimits(0.75, 0.75, 0.6),
        },
        ProfileFile.Load(Repository.Example(Paper)));

    [Fact]
    public void A_written_profile_reads_back_to_the_last_bit()
    {
        var profile = new UnicycleProfile
        {
            Limits = new UnicycleLimits(0.1 + 0.2, Math.PI, Math.E),
            WindMps = 1.0 / 3,
            TurnErrorRadS = 1.0 / 7,
            ControlPeriodS = 1.0 / 60,
            Plan = new UnicycleLimits(1.1, 2.2, 1.3),
            ErrorBoundM = 0.075,
        };

        Assert.Equal(profile, Read(ProfileFile.Write(profile).ToJsonString()));
    }

    [Theory]
    [InlineData("windMps", 0, 100)]
    [InlineData("turnErrorRadS", 0, 50)]
    [InlineData("controlPeriodS", 0.001, 1)]
    [InlineData("plan/turnRateRadS", 0.001, 1)]
    [InlineData("errorBoundM", 0.001, 1000)]
    public void Each_number_has_a_range(string path, double least, double most)
    {
        Assert.NotEqual(Read(Refusal.Edited(Paper, path, $"{least}")), Read(Refusal.Edited(Paper, path, $"{most}")));
        Assert.Contains($"{path.Replace('/', '.')}: must be from {least} to {most}", Refused(path, $"{least - 0.0001}"));
        Assert.Contains($"but is {most + 0.001}", Refused(path, $"{most + 0.001}"));
    }

    [Fact]
    public void The_widest_limits_are_accepted_and_the_plan_may_use_all_of_them()
    {
        const string All = "\"speedMps\": [0, 500], \"turnRateRadS\": 50";
        UnicycleProfile profile =
            Read($$"""{ "model": "unicycle", {{All}}, "windMps": 0, "turnErrorRadS": 0, "controlPeriodS": 1, "plan": { {{All}} } }""");

        Assert.Equal((new UnicycleLimits(0, 500, 50), profile.Limits), (profile.Plan, profile.Plan));
    }

    [Theory]
    [InlineData("speedMps")]
    [InlineData("turnRateRadS")]
    [InlineData("windMps")]
    [InlineData("turnErrorRadS")]
    [InlineData("controlPeriodS")]
    [InlineData("plan")]
    [InlineData("plan/speedMps")]
    [InlineData("plan/turnRateRadS")]
    [InlineData("model")]
    public void Each_assumption_is_required(string path) => Assert.Contains($"\"{path.Split('/')[^1]}\" is missing", Refused(path, null));

    [Theory]
    [InlineData("speedMps", "1", "speedMps: must be two numbers, the lowest speed and the highest")]
    [InlineData("speedMps", "[1]", "speedMps: must be two numbers")]
    [InlineData("speedMps", "[0.5, 0.75, 1]", "speedMps: must be two numbers")]
    [InlineData("speedMps", "[-0.1, 1]", "speedMps[0]: must be from 0 to 500, but is -0.1")]
    [InlineData("speedMps", "[0, 501]", "speedMps[1]: must be from 0.001 to 500")]
    [InlineData("speedMps", "[0, 0]", "speedMps[1]: must be from 0.001 to 500")]
    [InlineData("speedMps", "[1, 0.5]", "speedMps[1]: must be from 1 to 500")]
    [InlineData("speedMps", "[\"0.5\", 1]", "speedMps[0]: must be a number without quotes")]
    [InlineData("turnRateRadS", "0", "turnRateRadS: must be from 0.001 to 50")]
    [InlineData("turnRateRadS", "57", "turnRateRadS: must be from 0.001 to 50")]
    [InlineData("turnRateRadS", "0.5", "plan.turnRateRadS: must be from 0.001 to 0.5, but is 0.6")]
    [InlineData("plan/speedMps", "[0.4, 0.75]", "plan.speedMps[0]: must be from 0.5 to 1")]
    [InlineData("plan/speedMps", "[0.75, 1.1]", "plan.speedMps[1]: must be from 0.75 to 1")]
    [InlineData("turnRate", "1", "unknown key \"turnRate\". Did you mean \"turnRateRadS\"?")]
    [InlineData("plan/turnRateRads", "1", "plan: unknown key \"turnRateRads\". Did you mean \"turnRateRadS\"?")]
    [InlineData("navigationErrorM", "1", "unknown key \"navigationErrorM\"")]
    [InlineData("model", "\"unicylce\"", "is not supported. Use \"multicopter\" or \"unicycle\".")]
    public void A_mistake_is_refused_with_its_place(string path, string json, string expected) =>
        Assert.Contains(expected, Refused(path, json));

    [Theory]
    [InlineData(Paper, "modle")]
    [InlineData(Paper, "Model")]
    [InlineData("quad.profile.json", "Model")]
    [InlineData("quad.profile.json", "mode")]
    public void A_mistyped_model_key_gets_a_suggestion(string example, string typed)
    {
        string text = File.ReadAllText(Repository.Example(example)).Replace("\"model\"", $"\"{typed}\"");

        Assert.Contains($"unknown key \"{typed}\". Did you mean \"model\"?", Refusal.Of("p.json", () => Read(text)));
    }

    private static UnicycleProfile Read(string text) => (UnicycleProfile)ProfileFile.Read(JsonFields.Parse(text, "p.json"));

    private static string Refused(string path, string? json) => Refusal.Of("p.json", () => Read(Refusal.Edited(Paper, path, json)));
}
