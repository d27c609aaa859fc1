using SafePath.Core.Frames;
using SafePath.Core.Pictures;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;

namespace SafePath.Testing;

/// <summary>Made-up unicycle plans to draw, each a straight line at the top speed of its method, and a ruler for what is drawn.</summary>
internal static class StraightFlights
{
    public static readonly UnicycleProfile Paper = (UnicycleProfile)ProfileFile.Load(Repository.Example("paper.profile.json"));

    public static readonly UnicycleProfile Courier =
        Paper with { Limits = new UnicycleLimits(0, 25, 2), Plan = new UnicycleLimits(11, 13, 1.2), WindMps = 6, TurnErrorRadS = 0 };

    public static FleetPlan InSquare(double halfWidthM, double separationM, params PlannedVehicle[] vehicles)
    {
        Enu[] areaM =
            [new(-halfWidthM, -halfWidthM), new(halfWidthM, -halfWidthM), new(halfWidthM, halfWidthM), new(-halfWidthM, halfWidthM)];
        return new FleetPlan(new Scenario(default, separationM, areaM, [], [.. vehicles.Select(vehicle => vehicle.Task)]), vehicles);
    }

    /// <summary>It leaves just in time. A feedback vehicle's set is the disc that the wind can blow it over.</summary>
    public static PlannedUnicycle Fly(
        int id, PlanningMethod method, UnicycleProfile profile, Enu startM, Enu goalM, double goalRadiusM, double arriveByS = 0)
    {
        bool tracks = method == PlanningMethod.Tracking, feedback = !tracks && method != PlanningMethod.Basic;
        UnicycleTable table = tracks ? UnicycleTable.Unproven(profile, goalRadiusM / 4) : null;
        double speedMps = (tracks ? profile.Plan : profile.Limits).MaxSpeedMps, radiusM = table?.BoundM ?? 0;
        double lengthM = (goalM - startM).Length - goalRadiusM + radiusM;
        double durationS = lengthM / (speedMps - (feedback ? profile.WindMps : 0)), departS = arriveByS - durationS;
        var task = new UnicycleTask
        {
            Id = id,
            ProfileName = "made-up",
            Profile = profile,
            OwnMethod = method,
            CruiseHeightM = 0,
            StartM = startM,
            HeadingDeg = double.RadiansToDegrees(Math.Atan2((goalM - startM).East, (goalM - startM).North)),
            GoalM = goalM,
            GoalRadiusM = goalRadiusM,
            ArriveByS = arriveByS,
        };
        var path = new ArcPath(departS, task.Start, [new Leg(lengthM / speedMps, new Steering(speedMps, 0))]);
        Outline last = Outline.Around(startM + (speedMps * durationS * task.Start.Forward), profile.WindMps * durationS);
        var set = new OccupancySet([new OccupiedSpan(departS, arriveByS, [new MovingOutline(Outline.Around(startM, 0), last)])]);
        return new PlannedUnicycle(task, table, feedback
            ? new FeedbackPlan(method, null, set) { VehicleId = id, Origin = default, FleetStartS = 0, HeightM = 0, Path = path }
            : new PathPlan
            {
                VehicleId = id,
                Origin = default,
                FleetStartS = 0,
                HeightM = 0,
                Path = path,
                TableId = table?.Id,
                RadiusM = radiusM,
            });
    }

    /// <summary>The distance to the outline, negative inside, where the rings wind round the point an odd number of times.</summary>
    public static double BeyondM(this Shape shape, Enu pointM)
    {
        (Enu From, Enu To)[] edges =
            [.. shape.RingsM.SelectMany(ring => ring.Select((at, i) => (at - pointM, ring[(i + 1) % ring.Length] - pointM)))];
        double turns = edges.Sum(
            edge => Math.Atan2((edge.From.East * edge.To.North) - (edge.From.North * edge.To.East), edge.From.Dot(edge.To)));
        double nearestM = edges.Where(edge => edge.From != edge.To)
            .Select(edge => (edge.From, Along: edge.To - edge.From))
            .Select(edge => (edge.From + (Math.Clamp(-edge.From.Dot(edge.Along) / edge.Along.Dot(edge.Along), 0, 1) * edge.Along)).Length)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        return Math.Round(turns / Math.Tau) % 2 != 0 ? -nearestM : nearestM;
    }
}
