using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning;
using static SafePath.Precompute.Tests.Planning.MixedScenes;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning;

public class MixedFleetTests
{
    private static readonly MulticopterTask Eastward = Vehicle(1, -60, 0, 60, 0);
    private static readonly PlannedMulticopter EastwardAlone = (PlannedMulticopter)Plan(Eastward).Vehicles[0];

    /// <summary>The height of a unicycle that is just the separation above a multicopter on the ground.</summary>
    private static readonly double ClearM = QuadTube.HalfHeightM + SeparationM;

    [Theory]
    [InlineData(true, 0, true)]
    [InlineData(false, 0, true)]
    [InlineData(true, 0.95, true)]
    [InlineData(false, -0.95, true)]
    [InlineData(true, 1, false)]
    [InlineData(true, -1, false)]
    [InlineData(false, 1.001, false)]
    [InlineData(false, -1.001, false)]
    public void Where_two_models_cross_the_later_gives_way_only_if_their_bands_are_within_the_separation(
        bool multicopterFirst, double shareOfClear, bool givesWay)
    {
        double middleS = (EastwardAlone.Plan.CruiseFromS + EastwardAlone.Plan.CruiseUntilS) / 2;
        UnicycleTask wing = Wing(2, new Enu(0, -60), new Enu(0, 60), 10 + (shareOfClear * ClearM), middleS + (56.0 / 11));
        PlannedVehicle[] alone = [EastwardAlone, Plan(wing).Vehicles[0]];
        alone = multicopterFirst ? alone : [alone[1], alone[0]];

        FleetPlan fleet = Plan(alone[0].Task, alone[1].Task);

        double lostS = alone[1].Plan.DepartS - fleet.Vehicles[1].Plan.DepartS;
        Assert.Equal(givesWay, LeastGapM(alone) < SeparationM - 1e-6);
        Assert.InRange(LeastGapM(fleet.Vehicles), SeparationM - 1e-6, 2 * SeparationM);
        Assert.Equal(alone[0].Plan.DepartS, fleet.Vehicles[0].Plan.DepartS);
        Assert.InRange(lostS, givesWay ? 1e-3 : -1e-9, givesWay ? 3 : 1e-9);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_multicopter_and_the_whole_set_of_a_feedback_law_pass_close_and_keep_the_separation(bool multicopterFirst)
    {
        MulticopterTask task = Vehicle(1, -20, 0, 20, 0);
        UnicycleTask wing = Wing(2, new Enu(0, -25), new Enu(0, 25), 10, -20) with
        {
            OwnMethod = PlanningMethod.Centralized,
            Profile = WingProfile with { Limits = new UnicycleLimits(6, 12, 1.2), WindMps = 1 },
        };
        Scenario scenario = (multicopterFirst ? Fleet(task, wing) : Fleet(wing, task)) with { AreaM = Box(-40, -40, 40, 40) };

        FleetPlan fleet = FleetPlanner.Plan(scenario, MixedScenes.Table);

        PlannedMulticopter quad = fleet.Vehicles.OfType<PlannedMulticopter>().Single();
        FeedbackPlan plan = fleet.Vehicles.Select(vehicle => vehicle.Plan).OfType<FeedbackPlan>().Single();
        IEnumerable<double> timesS = Enumerable.Range(0, 1001).Select(i => double.Lerp(plan.DepartS, plan.ArriveS, i / 1000.0));
        double leastM = timesS.Min(timeS => double.Hypot(
            Math.Max(0, plan.Occupancy.BeyondM(quad.Plan.PositionAtM(timeS), timeS) - RadiusM(quad, timeS)),
            Math.Max(0, Math.Abs(quad.Plan.PositionAtM(timeS).Up - plan.HeightM) - QuadTube.HalfHeightM)));
        Assert.InRange(leastM, SeparationM, SeparationM + 2);
    }

    [Theory]
    [InlineData(true, -60, -500)]
    [InlineData(false, -60, -500)]
    [InlineData(false, -60, 500)]
    [InlineData(true, 59, 500)]
    [InlineData(false, 59, 500)]
    public void A_unicycle_goes_round_a_multicopter_on_the_ground_unless_it_flies_high_enough(
        bool multicopterFirst, double eastM, double arriveByS)
    {
        UnicycleTask wing = Wing(2, new Enu(eastM, -60), new Enu(eastM, 60), 0, arriveByS);
        double straightS = Plan(wing).Vehicles[0].Plan.DepartS;
        FleetPlan At(double heightM) => multicopterFirst
            ? Plan(Eastward, wing with { CruiseHeightM = heightM })
            : Plan(wing with { CruiseHeightM = heightM }, Eastward);
        double DepartS(FleetPlan fleet, int id) => fleet.Vehicles.Single(vehicle => vehicle.Task.Id == id).Plan.DepartS;

        FleetPlan low = At(ClearM - 0.1), high = At(ClearM + 0.01);

        Assert.InRange(straightS - DepartS(low, 2), 1e-3, 1);
        Assert.Equal(straightS, DepartS(high, 2));
        Assert.All([low, high], fleet => Assert.Equal(EastwardAlone.Plan.DepartS, DepartS(fleet, 1)));
        Assert.All([low, high], fleet => Assert.True(LeastGapM(fleet.Vehicles) >= SeparationM));
    }

    [Fact]
    public void A_unicycle_that_has_arrived_or_has_not_left_is_in_nobodys_way()
    {
        UnicycleTask before = Wing(2, new Enu(0, -60), new Enu(0, 4), 10, EastwardAlone.Plan.DepartS);
        UnicycleTask after = Wing(3, default, new Enu(0, 60), 10, 0);

        Assert.Equal(EastwardAlone.Plan.DepartS, Plan(before, after, Eastward).Vehicles[2].Plan.DepartS);
    }

    [Fact]
    public void A_unicycle_takes_a_held_landing_spot_if_it_has_no_other_plan_and_the_multicopter_lands_elsewhere()
    {
        MulticopterTask quad = Eastward with { GoalRadiusM = 25 };
        Enu heldM = Plan(quad).Vehicles[0].Plan.PositionAtM(0);
        UnicycleTask wing = Wing(2, heldM.Horizontal, new Enu(-20, 60), 0, 30) with { DepartAfterS = 10 };

        FleetPlan fleet = Plan(wing, quad);

        Assert.True((fleet.Vehicles[1].Plan.PositionAtM(0) - heldM).Length > SeparationM);
        Assert.True(LeastGapM(fleet.Vehicles) >= SeparationM);
    }

    [Fact]
    public void A_unicycle_that_starts_on_a_later_multicopters_pad_is_refused_and_the_pad_is_named() => Assert.Matches(
        "^No plan for vehicle 2: .*the pad of vehicle 1",
        Assert.Throws<RefusalException>(() => Plan(Wing(2, Eastward.StartM, new Enu(-60, 60), 3, 0), Eastward)).Message);

    [Fact]
    public void Random_mixed_fleets_pass_the_checker_and_dense_sampling_and_many_come_close()
    {
        double[] gapsM = [.. Enumerable.Range(0, 6).Select(seed =>
        {
            FleetPlan fleet = Plan(MixedScenes.Random(seed));
            Assert.Empty(PlanChecker.Check(fleet).Violations);
            Assert.All(fleet.Vehicles, vehicle => Assert.Equal(fleet.Vehicles.Min(v => v.Plan.DepartS), vehicle.Plan.FleetStartS));
            return LeastGapM(fleet.Vehicles);
        })];

        Assert.True(gapsM.Min() >= SeparationM - 1e-6, $"{gapsM.Min()} m");
        Assert.InRange(gapsM.Count(gapM => gapM < SeparationM + 1), 3, 6);
    }

    [Fact]
    public void Tables_are_asked_for_once_and_only_for_the_profiles_of_tracking_vehicles()
    {
        UnicycleTask Lane(int id) => Wing(id, new Enu(-60, 20 * id), new Enu(60, 20 * id), 30, 0);
        UnicycleTask basic = Lane(4) with { OwnMethod = PlanningMethod.Basic, Profile = WingProfile with { WindMps = 1 } };
        List<VehicleProfile> asked = [];

        FleetPlan fleet = FleetPlanner.Plan(
            Fleet(Lane(2), basic, Eastward, Lane(3)), profile => { asked.Add(profile); return MixedScenes.Table(profile); });

        Assert.Equal([WingProfile, Quad], asked);
        Assert.Equal([WingBoundM, 0, QuadTube.RadiusM, WingBoundM], fleet.Vehicles.Select(vehicle => vehicle.Plan.TubeRadiusM));
        Assert.Equal(-114.0 / 20, fleet.Vehicles[1].Plan.DepartS, 0.01);
        Assert.Equal(-116.0 / 11, fleet.Vehicles[0].Plan.DepartS, 0.01);
    }

    [Fact]
    public void What_is_plainly_impossible_or_too_large_is_refused_before_any_table()
    {
        UnicycleTask wing = Wing(7, new Enu(-58, 0), new Enu(58, 0), 0, 0);
        static string Refused(Scenario scenario) =>
            Assert.Throws<RefusalException>(() => FleetPlanner.Plan(scenario, _ => throw new InvalidOperationException())).Message;

        Assert.Contains("its start is beyond the area's edge", Refused(Fleet(wing with { StartM = new Enu(-101, 0) })));
        Assert.Contains("goal is in the keep-out zone \"z\"", Refused(Fleet(wing) with { KeepOut = [Zone("z", 51, -7, 65, 7)] }));
        Assert.Contains("vehicle 7: its departAfterS of -8 is at least 2 s too late", Refused(Fleet(wing with { DepartAfterS = -8 })));
        Assert.Contains(
            "trajectories.csv would have at least 66 million rows",
            Refused(Fleet([.. Enumerable.Range(1, 1000).Select(id => wing with { Id = id })]) with { SeparationM = 0.01 }));
    }

    [Fact]
    public void A_multicopter_with_another_method_than_tracking_is_bad_input() => Assert.StartsWith(
        "Vehicle 1 is a multicopter, which cannot be planned by \"centralized\"",
        Assert.Throws<InputException>(() => Scenes.Plan(Scenes.Field(Eastward).WithDefaultMethod(PlanningMethod.Centralized))).Message);

    [Fact]
    public void Plans_that_outgrow_the_memory_are_refused_with_the_estimate_for_the_whole_fleet()
    {
        int bytes = FlightPlanFile.Encode(EastwardAlone.Plan).Length;
        var memory = new MemoryLimit(searchBytes: 5 * bytes);
        memory.Keep(EastwardAlone, fleetSize: 1000);
        memory.Keep(EastwardAlone, fleetSize: 1000);

        string message = Assert.Throws<RefusalException>(() => memory.Keep(EastwardAlone, fleetSize: 1000)).Message;

        Assert.Contains($"all 1000 vehicles would take about {bytes / 1000.0} MB", message);
        Assert.Contains("Plan at most 2 vehicles", message);
    }
}
