using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;

namespace SafePath.Core.Scenarios;

/// <summary>A vehicle as a scenario file writes it.</summary>
internal static class VehicleJson
{
    private const double MaxTimeS = 1e6;

    /// <param name="usualM">The scenario's range of heights, for each multicopter that flies to a goal and has none of its own.</param>
    public static VehicleTask Read(JsonFields json, GeoPoint? origin, Dictionary<string, VehicleProfile> profiles, HeightRange? usualM)
    {
        json.AllowOnly(
            "id", "profile", "cruiseHeightM", "heightRangeM", "start", "waypoints", "goal", "arriveByS", "departAfterS", "method");
        string name = json["profile"].Text();
        if (!profiles.TryGetValue(name, out VehicleProfile? profile))
        {
            string hint = Spelling.Nearest(name, profiles.Keys) is { } nearest ? $"Did you mean \"{nearest}\"?" : "Add it.";
            throw json["profile"].Error($"\"{name}\" is not in \"profiles\". {hint}");
        }

        Enu startM = FrameJson.ReadPosition(json["start"], origin, "headingDeg");

        // A multicopter leaves its pad in any direction, so its heading is checked and has no effect.
        json["start"].Optional("headingDeg")?.Number(-360, 360);
        JsonFields? range = json.Optional("heightRangeM");
        if (range is { } misplaced && (profile is not MulticopterProfile || json.Optional("waypoints") is not null))
        {
            throw misplaced.Error("only a multicopter that flies to a goal can be left to choose its heights. Remove the key.");
        }

        VehicleTask task = (profile, json.Optional("waypoints")) switch
        {
            (MulticopterProfile multicopter, { } waypoints) => ReadRoute(json, waypoints, origin, name, multicopter, startM),
            (_, { } waypoints) => throw waypoints.Error("only a multicopter can fly a route. Remove the list, or change the profile."),
            _ => ReadGoalFlight(json, origin, name, profile, startM, range is { } own ? ReadHeightRange(own) : usualM),
        };
        return task with
        {
            DepartAfterS = json.Optional("departAfterS")?.Number(-MaxTimeS, MaxTimeS),
            OwnMethod = json.Optional("method") is { } method ? ReadMethod(method, profile) : null,
        };
    }

    public static HeightRange ReadHeightRange(JsonFields json)
    {
        if (json.Items().ToArray() is not [var low, var high])
        {
            throw json.Error("must be two heights, the lower first, as in [20, 60].");
        }

        var range = new HeightRange(ReadHeightM(low), ReadHeightM(high));
        return range.LowM <= range.HighM ? range : throw json.Error("must give the lower height first, as in [20, 60].");
    }

    private static VehicleTask ReadGoalFlight(
        JsonFields json, GeoPoint? origin, string name, VehicleProfile profile, Enu startM, HeightRange? heightsM)
    {
        Enu goalM = FrameJson.ReadPosition(json["goal"], origin, "radiusM");
        double radiusM = ReadRadiusM(json["goal"]["radiusM"]), arriveByS = json["arriveByS"].Number(-MaxTimeS, MaxTimeS);
        return profile is UnicycleProfile unicycle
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
                CruiseHeightM = json.Optional("cruiseHeightM") is null && heightsM is { } range
                    ? range.LowM
                    : ReadHeightM(json["cruiseHeightM"]),
                HeightRangeM = heightsM,
                ProfileName = name,
                StartM = startM,
                GoalM = goalM,
                GoalRadiusM = radiusM,
                ArriveByS = arriveByS,
            };
    }

    private static MulticopterTask ReadRoute(
        JsonFields json, JsonFields waypoints, GeoPoint? origin, string name, MulticopterProfile profile, Enu startM)
    {
        List<RoutePoint> route = RouteJson.Read(waypoints, origin, json.Optional("cruiseHeightM") is { } usual ? ReadHeightM(usual) : null);
        JsonFields? goal = json.Optional("goal");
        return new MulticopterTask
        {
            Id = json["id"].Integer(1, 254),
            Profile = profile,
            Route = route,
            CruiseHeightM = route.Max(point => point.PositionM.Up),
            ProfileName = name,
            StartM = startM,
            GoalM = goal is { } place ? FrameJson.ReadPosition(place, origin, "radiusM") : startM,
            GoalRadiusM = goal?.Optional("radiusM") is { } radius ? ReadRadiusM(radius) : 0,
            ArriveByS = json.Optional("arriveByS")?.Number(-MaxTimeS, MaxTimeS) ?? double.PositiveInfinity,
        };
    }

    private static double ReadRadiusM(JsonFields json) => json.Number(0.01, 10_000);

    private static double ReadHeightM(JsonFields json) => json.Number(RouteJson.LowestM, RouteJson.HighestM);

    private static PlanningMethod ReadMethod(JsonFields json, VehicleProfile profile) => PlanningMethods.Parse(json.Text()) switch
    {
        not PlanningMethod.Tracking when profile is MulticopterProfile =>
            throw json.Error($"a multicopter cannot be planned by \"{json.Text()}\". Use \"tracking\"."),
        { } method => method,
        null => throw json.Error(
            $"there is no method \"{json.Text()}\". Did you mean \"{Spelling.Nearest(json.Text(), PlanningMethods.Names)}\"?"),
    };

    public static JsonObject Write(VehicleTask vehicle)
    {
        JsonObject start = FrameJson.Write(vehicle.StartM), goal = FrameJson.Write(vehicle.GoalM);
        var json = new JsonObject { ["id"] = vehicle.Id, ["profile"] = vehicle.ProfileName };
        IReadOnlyList<RoutePoint> route = (vehicle as MulticopterTask)?.Route ?? [];
        if (route.Count == 0)
        {
            json["cruiseHeightM"] = vehicle.CruiseHeightM;
        }

        if (vehicle is MulticopterTask { HeightRangeM: var (lowM, highM) })
        {
            json["heightRangeM"] = new JsonArray(lowM, highM);
        }

        (json["start"], json["goal"]) = (start, goal);
        if (vehicle.GoalRadiusM > 0)
        {
            goal["radiusM"] = vehicle.GoalRadiusM;
        }

        if (double.IsFinite(vehicle.ArriveByS))
        {
            json["arriveByS"] = vehicle.ArriveByS;
        }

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

        if (route.Count > 0)
        {
            json["waypoints"] = RouteJson.Write(route);
        }

        return json;
    }
}
