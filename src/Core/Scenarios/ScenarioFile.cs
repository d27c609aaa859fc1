using System.Text.Json;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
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

        // The paper's vehicle is nowhere on Earth, and a real one must be somewhere.
        GeoPoint? origin = json.Optional("origin") is null && !profiles.Values.Any(profile => profile is MulticopterProfile)
            ? null
            : FrameJson.ReadOrigin(json["origin"]);
        var (vehicles, ids) = (new List<VehicleTask>(), new HashSet<int>());
        foreach (JsonFields item in json["vehicles"].Items())
        {
            VehicleTask vehicle = ReadVehicle(item, origin, profiles);
            vehicles.Add(ids.Add(vehicle.Id)
                ? vehicle
                : throw item["id"].Error($"{vehicle.Id} is used twice. Give each vehicle its own MAVLink system id."));
        }

        return new Scenario(
            origin ?? default,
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

    private static KeepOutZone ReadZone(JsonFields json, int index, GeoPoint? origin)
    {
        json.AllowOnly("name", "polygon");
        string? name = json.Optional("name")?.Text();
        return new KeepOutZone(string.IsNullOrWhiteSpace(name) ? $"zone {index + 1}" : name, Polygon.Read(json["polygon"], origin));
    }

    private static VehicleTask ReadVehicle(JsonFields json, GeoPoint? origin, Dictionary<string, VehicleProfile> profiles)
    {
        json.AllowOnly("id", "profile", "cruiseHeightM", "start", "goal", "arriveByS", "departAfterS", "method");
        string name = json["profile"].Text();
        if (!profiles.TryGetValue(name, out VehicleProfile? profile))
        {
            string hint = Spelling.Nearest(name, profiles.Keys) is { } nearest ? $"Did you mean \"{nearest}\"?" : "Add it.";
            throw json["profile"].Error($"\"{name}\" is not in \"profiles\". {hint}");
        }

        Enu startM = FrameJson.ReadPosition(json["start"], origin, "headingDeg");
        Enu goalM = FrameJson.ReadPosition(json["goal"], origin, "radiusM");
        double radiusM = json["goal"]["radiusM"].Number(0.01, 10_000), arriveByS = json["arriveByS"].Number(-MaxTimeS, MaxTimeS);

        // A multicopter leaves its pad in any direction, so its heading is checked and has no effect.
        json["start"].Optional("headingDeg")?.Number(-360, 360);
        VehicleTask task = profile is UnicycleProfile unicycle
            ? new UnicycleTask
            {
                Id = json["id"].Integer(1, UnicycleTask.LargestId),
                Profile = unicycle,
                CruiseHeightM = json.Optional("cruiseHeightM")?.Number(0, 1000) ?? 0,
                HeadingDeg = json["start"]["headingDeg"].Number(-360, 360),
                ProfileName = name,
                StartM = startM,
                GoalM = goalM,
                GoalRadiusM = radiusM,
                ArriveByS = arriveByS,
            }
            : new MulticopterTask
            {
                Id = json["id"].Integer(1, 254),
                Profile = (MulticopterProfile)profile,
                CruiseHeightM = json["cruiseHeightM"].Number(3, 1000),
                ProfileName = name,
                StartM = startM,
                GoalM = goalM,
                GoalRadiusM = radiusM,
                ArriveByS = arriveByS,
            };
        return task with
        {
            DepartAfterS = json.Optional("departAfterS")?.Number(-MaxTimeS, MaxTimeS),
            OwnMethod = json.Optional("method") is { } method ? ReadMethod(method, profile) : null,
        };
    }

    private static PlanningMethod ReadMethod(JsonFields json, VehicleProfile profile) => PlanningMethods.Parse(json.Text()) switch
    {
        not PlanningMethod.Tracking when profile is MulticopterProfile =>
            throw json.Error($"a multicopter cannot be planned by \"{json.Text()}\". Use \"tracking\"."),
        { } method => method,
        null => throw json.Error(
            $"there is no method \"{json.Text()}\". Did you mean \"{Spelling.Nearest(json.Text(), PlanningMethods.Names)}\"?"),
    };

    private static JsonArray WritePolygon(IReadOnlyList<Enu> cornersM) => new([.. cornersM.Select(FrameJson.Write)]);

    private static JsonObject WriteVehicle(VehicleTask vehicle)
    {
        JsonObject start = FrameJson.Write(vehicle.StartM), goal = FrameJson.Write(vehicle.GoalM);
        goal["radiusM"] = vehicle.GoalRadiusM;
        var json = new JsonObject
        {
            ["id"] = vehicle.Id,
            ["profile"] = vehicle.ProfileName,
            ["cruiseHeightM"] = vehicle.CruiseHeightM,
            ["start"] = start,
            ["goal"] = goal,
            ["arriveByS"] = vehicle.ArriveByS,
        };
        if (vehicle is UnicycleTask unicycle)
        {
            start["headingDeg"] = unicycle.HeadingDeg;
        }

        if (vehicle.OwnMethod is { } method)
        {
            json["method"] = method.Name();
        }

        if (vehicle.DepartAfterS is { } departAfterS)
        {
            json["departAfterS"] = departAfterS;
        }

        return json;
    }
}
