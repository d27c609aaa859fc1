using System.Text.Json;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Frames;
using SafePath.Core.Profiles;

namespace SafePath.Core.Scenarios;

/// <summary>The JSON form of a scenario.</summary>
public static class ScenarioFile
{
    private const int FormatVersion = 1;
    private const string AssumedArea = "area";
    private const string AssumedGround = "groundAltitude";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static Scenario Load(string path) => Parse(InputFile.ReadText(path), path);

    /// <param name="path">Named in errors; profiles given as paths are relative to it.</param>
    public static Scenario Parse(string text, string path) => Read(JsonFields.Parse(text, path), path);

    /// <summary>A scenario is written only over an earlier one, or over nothing.</summary>
    internal static void RequireReplaceable(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists || (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is not FileInfo { Exists: true, Length: > 0 })
        {
            return;
        }

        try
        {
            Load(path);
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: is there already and is no scenario, so it is not replaced. Name another file.", error);
        }
    }

    internal static Scenario Read(JsonFields json, string path)
    {
        json.RequireFormatVersion(FormatVersion);
        if (json.Optional("model") is not null)
        {
            throw json.Error("is a profile, and a scenario is needed here.");
        }

        if ((json.Optional("fileType") ?? json.Optional("features")) is not null)
        {
            throw json.Error("is a mission or a zone file, and a scenario is needed here. Make one with \"safepath import\".");
        }

        json.AllowOnly(
            JsonFields.SchemaKey, "formatVersion", "origin", "separationM", "failSafe", "abortSpreadS", "heightRangeM", "assumed", "area",
            "keepOut", "profiles", "vehicles");
        HashSet<string> assumed = [.. (json.Optional("assumed")?.Items() ?? []).Select(ReadAssumed)];
        var profiles = json["profiles"].Members().ToDictionary(entry => entry.Name, entry => ReadProfile(entry.Value, path));

        // The paper's vehicle is nowhere on Earth, and a real one must be somewhere.
        GeoPoint? origin = json.Optional("origin") is null && !profiles.Values.Any(profile => profile is MulticopterProfile)
            ? null
            : FrameJson.ReadOrigin(json["origin"]);
        HeightRange? heightsM = json.Optional("heightRangeM") is { } range ? VehicleJson.ReadHeightRange(range) : null;
        var (vehicles, ids) = (new List<VehicleTask>(), new HashSet<int>());
        foreach (JsonFields item in json["vehicles"].Items())
        {
            VehicleTask vehicle = VehicleJson.Read(item, origin, profiles, heightsM);
            vehicles.Add(ids.Add(vehicle.Id)
                ? vehicle
                : throw item["id"].Error($"{vehicle.Id} is used twice. Give each vehicle its own MAVLink system id."));
        }

        return new Scenario(
            origin ?? default,
            json["separationM"].Number(0.01, 10_000),
            Polygon.Read(json["area"], origin),
            ZoneJson.ReadAll(json.Optional("keepOut"), origin),
            vehicles)
        {
            FailSafe = json.Optional("failSafe") is { } mode ? ReadFailSafe(mode) : FailSafeMode.Off,
            AbortSpreadS = json.Optional("abortSpreadS")?.Number(0, 600) ?? Scenario.UsualAbortSpreadS,
            Schemas = SchemaLinks.Read(json),
            AreaIsAssumed = assumed.Contains(AssumedArea),

            // An altitude that was filled in by hand is no longer assumed.
            GroundIsAssumed = assumed.Contains(AssumedGround) && origin?.AmslM == 0,
        };
    }

    /// <summary>The scenario as a file that stands alone: profiles inline, positions in metres.</summary>
    public static string Format(Scenario scenario) => Format(scenario, schemas: null);

    /// <param name="schemas">Only a file that its user will edit again keeps them. A plan folder's does not.</param>
    internal static string Format(Scenario scenario, SchemaLinks? schemas)
    {
        var profiles = new JsonObject();
        foreach (var (name, profile) in scenario.Vehicles.Select(vehicle => (vehicle.ProfileName, vehicle.Profile)).Distinct())
        {
            if (!profiles.TryAdd(name, ProfileFile.Write(profile)))
            {
                throw new ArgumentException($"Two different profiles are named \"{name}\".", nameof(scenario));
            }
        }

        var json = new JsonObject
        {
            ["formatVersion"] = FormatVersion,
            ["origin"] = FrameJson.Write(scenario.Origin),
            ["separationM"] = scenario.SeparationM,
            ["area"] = Polygon.Write(scenario.AreaM),
            ["keepOut"] = new JsonArray([.. scenario.KeepOut.Select(ZoneJson.Write)]),
            ["profiles"] = profiles,
            ["vehicles"] = new JsonArray([.. scenario.Vehicles.Select(VehicleJson.Write)]),
        };
        if (scenario.FailSafe != FailSafeMode.Off)
        {
            json.Insert(json.IndexOf("area"), "failSafe", scenario.FailSafe.Name());
        }

        if (scenario.AbortSpreadS != Scenario.UsualAbortSpreadS)
        {
            json.Insert(json.IndexOf("area"), "abortSpreadS", scenario.AbortSpreadS);
        }

        string?[] assumed = [scenario.AreaIsAssumed ? AssumedArea : null, scenario.GroundIsAssumed ? AssumedGround : null];
        if (assumed.OfType<string>().ToArray() is [_, ..] names)
        {
            json.Insert(json.IndexOf("area"), "assumed", new JsonArray([.. names.Select(name => JsonValue.Create(name))]));
        }

        schemas?.AddTo(json);
        return json.ToJsonString(Indented) + "\n";
    }

    private static FailSafeMode ReadFailSafe(JsonFields json) => (json.IsText ? FailSafeModes.Parse(json.Text()) : null)
        ?? throw json.Error("must be \"require\", \"prefer\" or \"off\".");

    private static string ReadAssumed(JsonFields json) => json.Text() is AssumedArea or AssumedGround
        ? json.Text()
        : throw json.Error($"must be \"{AssumedArea}\" or \"{AssumedGround}\", but is \"{json.Text()}\".");

    private static VehicleProfile ReadProfile(JsonFields json, string scenarioPath)
    {
        if (!json.IsText)
        {
            return ProfileFile.Read(json);
        }

        string path = Path.Combine(Path.GetDirectoryName(scenarioPath) ?? string.Empty, json.Text().Replace('\\', '/'));
        return File.Exists(path)
            ? ProfileFile.Load(path)
            : throw json.Error($"there is no profile file \"{path}\". The path is relative to the scenario.");
    }
}
