using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning;

namespace SafePath.Precompute.Tests.Planning;

/// <summary>Fleets of multicopters and unicycles, and a slow, obvious measure of how near they come.</summary>
internal static class MixedScenes
{
    public const double WingBoundM = 2;

    public static UnicycleProfile WingProfile { get; } = new()
    {
        Limits = new UnicycleLimits(4, 20, 2),
        WindMps = 3,
        TurnErrorRadS = 0,
        ControlPeriodS = 0.02,
        Plan = new UnicycleLimits(9, 11, 1.2),
    };

    public static TrackingTable Table(VehicleProfile profile) =>
        profile is UnicycleProfile unicycle ? UnicycleTable.Unproven(unicycle, WingBoundM) : Scenes.Table(profile);

    public static Scenario Fleet(params VehicleTask[] vehicles) => Scenes.Field() with { Vehicles = vehicles };

    public static FleetPlan Plan(params VehicleTask[] vehicles) => FleetPlanner.Plan(Fleet(vehicles), Table);

    /// <summary>A tracking unicycle that starts facing its goal.</summary>
    public static UnicycleTask Wing(int id, Enu startM, Enu goalM, double heightM, double arriveByS) => new()
    {
        Id = id,
        ProfileName = "wing",
        Profile = WingProfile,
        CruiseHeightM = heightM,
        StartM = startM,
        HeadingDeg = double.RadiansToDegrees(Math.Atan2((goalM - startM).East, (goalM - startM).North)),
        GoalM = goalM,
        GoalRadiusM = 6,
        ArriveByS = arriveByS,
    };

    /// <summary>The least distance from any unicycle's disc to any multicopter's cylinder, sampled every 5 ms.</summary>
    public static double LeastGapM(IEnumerable<PlannedVehicle> vehicles) => (
        from wing in vehicles.OfType<PlannedUnicycle>().Select(vehicle => vehicle.Plan)
        from quad in vehicles.OfType<PlannedMulticopter>()
        from step in Enumerable.Range(0, 2 + (int)((wing.ArriveS - wing.DepartS) / 0.005))
        let timeS = Math.Min(wing.ArriveS, wing.DepartS + (0.005 * step))
        let apartM = wing.PositionAtM(timeS) - quad.Plan.PositionAtM(timeS)
        select double.Hypot(
            Math.Max(0, apartM.HorizontalLength - wing.TubeRadiusM - RadiusM(quad, timeS)),
            Math.Max(0, Math.Abs(apartM.Up) - quad.Plan.Tube.HalfHeightM))).Min();

    public static double RadiusM(PlannedMulticopter quad, double timeS) => Math.Max(
        quad.Plan.RadiusAtM(timeS - quad.Task.Profile.ClockErrorS), quad.Plan.RadiusAtM(timeS + quad.Task.Profile.ClockErrorS));

    /// <summary>Three of each in a random order, from and to places on a ring, so that their ways cross at about the same time.</summary>
    public static VehicleTask[] Random(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        static Enu Ring(int place) => 65 * new Enu(double.CosPi(place / 6.0), double.SinPi(place / 6.0));
        int[] order = [.. Enumerable.Range(0, 6)];
        random.Shuffle(order);
        return [.. order.Select(place =>
        {
            var (startM, goalM) = (Ring(place), Ring(place + 6) + new Enu(Between(-4, 4), Between(-4, 4)));
            return place % 2 == 0
                ? Scenes.Vehicle(place + 1, startM.East, startM.North, goalM.East, goalM.North) with
                {
                    CruiseHeightM = Between(4, 14),
                    ArriveByS = Between(-4, 4),
                }
                : (VehicleTask)(Wing(place + 1, startM, goalM, Between(0, 16), Between(-30, -18)) with
                {
                    OwnMethod = random.Next(3) == 0 ? PlanningMethod.Basic : null,
                });
        })];
    }
}
