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
    private const double MaxTimeS = 1e6;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static Scenario Load(string path) => Parse(InputFile.ReadText(path), path);

    /// <param name="path">Named in errors; profiles given as paths are relative to it.</param>
    public static Scenario Parse(string text, string path)
    {
        var json = JsonFields.Parse(text, path);
        json.RequireFormatVersion(FormatVersion);
        if (json.Optional("model") is not null)
        {
            throw json.Error("is a profile, and a scenario is needed here.");
        }

        json.AllowOnly("formatVersion", "origin", "separationM", "area", "keepOut", "profiles", "vehicles");
        var profiles = json["profiles"].Members().ToDictionary(entry => entry.Name, entry => ReadProfile(entry.Value, path));
        GeoPoint origin = FrameJson.ReadOrigin(json["origin"]);
        var vehicles = new List<VehicleTask>();
        foreach (JsonFields item in json["vehicles"].Items())
        {
            VehicleTask vehicle = ReadVehicle(item, origin, profiles);
            vehicles.Add(vehicles.TrueForAll(other => other.Id != vehicle.Id)
                ? vehicle
                : throw item["id"].Error($"{vehicle.Id} is used twice. Give each vehicle its own MAVLink system id."));
        }

        return new Scenario(
            origin,
            json["separationM"].Number(0.01, 10_000),
            Polygon.Read(json["area"], origin),
            [.. (json.Optional("keepOut")?.Items() ?? []).Select((zone, index) => ReadZone(zone, index, origin))],
            vehicles);
    }

    /// <summary>The scenario as a file that stands alone: profiles inline, positions in metres.</summary>
    public static string Format(Scenario scenario)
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
            ["area"] = WritePolygon(scenario.AreaM),
            ["keepOut"] = new JsonArray(
                [.. scenario.KeepOut.Select(zone => new JsonObject { ["name"] = zone.Name, ["polygon"] = WritePolygon(zone.PolygonM) })]),
            ["profiles"] = profiles,
            ["vehicles"] = new JsonArray([.. scenario.Vehicles.Select(WriteVehicle)]),
        };
        return json.ToJsonString(Indented) + "\n";
    }

    private static MulticopterProfile ReadProfile(JsonFields json, string scenarioPath)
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

    private static KeepOutZone ReadZone(JsonFields json, int index, GeoPoint origin)
    {
        json.AllowOnly("name", "polygon");
        string? name = json.Optional("name")?.Text();
        return new KeepOutZone(string.IsNullOrWhiteSpace(name) ? $"zone {index + 1}" : name, Polygon.Read(json["polygon"], origin));
    }

    private static VehicleTask ReadVehicle(JsonFields json, GeoPoint origin, Dictionary<string, MulticopterProfile> profiles)
    {
        json.AllowOnly("id", "profile", "cruiseHeightM", "start", "goal", "arriveByS", "departAfterS", "method");
        string name = json["profile"].Text();
        if (!profiles.TryGetValue(name, out MulticopterProfile? profile))
        {
            string hint = Spelling.Nearest(name, profiles.Keys) is { } nearest ? $"Did you mean \"{nearest}\"?" : "Add it.";
            throw json["profile"].Error($"\"{name}\" is not in \"profiles\". {hint}");
        }

        if (json.Optional("method") is { } method && method.Text() != "tracking")
        {
            throw method.Error($"a multicopter cannot be planned by \"{method.Text()}\". Use \"tracking\".");
        }

        // A multicopter leaves its pad in any direction, so a heading is checked and has no effect.
        json["start"].Optional("headingDeg")?.Number(-360, 360);
        return new VehicleTask
        {
            Id = json["id"].Integer(1, 254),
            ProfileName = name,
            Profile = profile,
            CruiseHeightM = json["cruiseHeightM"].Number(3, 1000),
            StartM = FrameJson.ReadPosition(json["start"], origin, "headingDeg"),
            GoalM = FrameJson.ReadPosition(json["goal"], origin, "radiusM"),
            GoalRadiusM = json["goal"]["radiusM"].Number(0.01, 10_000),
            ArriveByS = json["arriveByS"].Number(-MaxTimeS, MaxTimeS),
            DepartAfterS = json.Optional("departAfterS")?.Number(-MaxTimeS, MaxTimeS),
        };
    }

    private static JsonArray WritePolygon(IReadOnlyList<Enu> cornersM) => new([.. cornersM.Select(FrameJson.Write)]);

    private static JsonObject WriteVehicle(VehicleTask vehicle)
    {
        JsonObject goal = FrameJson.Write(vehicle.GoalM);
        goal["radiusM"] = vehicle.GoalRadiusM;
        var json = new JsonObject
        {
            ["id"] = vehicle.Id,
            ["profile"] = vehicle.ProfileName,
            ["cruiseHeightM"] = vehicle.CruiseHeightM,
            ["start"] = FrameJson.Write(vehicle.StartM),
            ["goal"] = goal,
            ["arriveByS"] = vehicle.ArriveByS,
        };
        if (vehicle.DepartAfterS is { } departAfterS)
        {
            json["departAfterS"] = departAfterS;
        }

        return json;
    }
}
