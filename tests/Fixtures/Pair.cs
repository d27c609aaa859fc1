using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Bounds;

namespace SafePath.Testing;

/// <summary>Two of the paper's unicycles on paths written by hand, which need no planner. No time is a multiple of the period.</summary>
internal static class Pair
{
    public const double FleetStartS = -2.0123456789;

    private static readonly Lazy<UnicycleTable> Computed = new(() => (UnicycleTable)ErrorBound.Compute(Profile).Table);

    public static UnicycleProfile Profile { get; } = (UnicycleProfile)ProfileFile.Load(Repository.Example("paper.profile.json"));

    public static UnicycleTable Table => Computed.Value;

    /// <summary>Off the grid of MAVLink's latitudes and longitudes.</summary>
    public static GeoPoint Origin { get; } = new(47.39774215, 8.54559385, 488.0004);

    /// <summary>They fly opposite ways, each bending left and then right.</summary>
    /// <param name="table">Null for the basic method.</param>
    public static FleetPlan Fleet(UnicycleTable table, int secondId = 2, Enu shiftM = default)
    {
        PlannedUnicycle[] vehicles =
        [
            Vehicle(1, shiftM + new Enu(-0.6, 0.05), 90, FleetStartS, table),
            Vehicle(secondId, shiftM + new Enu(0.6, -0.05), 270, FleetStartS + 0.0771, table),
        ];
        Enu[] areaM = [.. new Enu[] { new(-1, -1), new(1, -1), new(1, 1), new(-1, 1) }.Select(corner => corner + shiftM)];
        return new FleetPlan(new Scenario(Origin, 0.1, areaM, [], [.. vehicles.Select(vehicle => vehicle.Task)]), vehicles);
    }

    private static PlannedUnicycle Vehicle(int id, Enu startM, double headingDeg, double departS, UnicycleTable table)
    {
        var path = new ArcPath(
            departS,
            new Pose(startM.East, startM.North, double.DegreesToRadians(90 - headingDeg)),
            [new Leg(0.8013, new Steering(0.75, 0.6)), new Leg(0.9004, new Steering(0.75, -0.6))]);
        var task = new UnicycleTask
        {
            Id = id,
            ProfileName = "paper",
            Profile = Profile,
            OwnMethod = table is null ? PlanningMethod.Basic : PlanningMethod.Tracking,
            CruiseHeightM = 0.3,
            StartM = startM,
            HeadingDeg = headingDeg,
            GoalM = path.End.PositionM,
            GoalRadiusM = 0.1,
            ArriveByS = path.EndS,
        };
        return new PlannedUnicycle(task, table, new PathPlan
        {
            VehicleId = id,
            Origin = Origin,
            FleetStartS = FleetStartS,
            HeightM = task.CruiseHeightM,
            Path = path,
            TableId = table?.Id,
            RadiusM = table?.BoundM ?? 0,
        });
    }
}
