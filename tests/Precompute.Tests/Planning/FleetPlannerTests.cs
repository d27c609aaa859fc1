using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning;

public class FleetPlannerTests
{
    /// <summary>Starting and stopping lose v/a + a/j between them.</summary>
    private const double RampS = (5 / 1.25) + (1.25 / 0.625);

    [Fact]
    public void A_lone_vehicle_departs_at_the_time_the_closed_form_gives()
    {
        MulticopterPlan plan = Checked(Field(Vehicle(1, -60, -45, 60, 45) with { ArriveByS = 100 }))[0];

        // Vertically, a change of speed takes dv / 0.5 + 0.3 s, at the mean of the two speeds.
        double riseS = 0.3 + Math.Sqrt((0.3 * 0.3) + (4 * 2 / 0.5));
        double climbS = (8 / 1.5) + (1.5 / 0.5) + 0.3;
        double cruiseS = ((150 - (5 - QuadTube.ColumnRadiusM)) / 5) + RampS;
        double descentS = 2.3 + 0.9 + (8 - (0.5 * 2.3) - (0.85 * 0.9)) + (2 / 0.7);
        double arriveS = 100 - ((1.5 + (2 * 0.7)) / 0.7) - 0.1;
        Assert.Equal(arriveS, plan.ArriveS, 0.001);
        Assert.Equal(arriveS - descentS - cruiseS - climbS - 4 - riseS, plan.DepartS, 0.002);
        Assert.Equal(plan.DepartS, plan.FleetStartS);
    }

    [Fact]
    public void The_crossing_is_flown_all_at_once_and_each_vehicle_leaves_almost_as_late_as_it_could_alone()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Example("crossing.scenario.json"));
        MulticopterPlan[] plans = Checked(scenario);

        Assert.All(scenario.Vehicles.Zip(plans), pair =>
        {
            double aloneS = Checked(scenario with { KeepOut = [], Vehicles = [pair.First] })[0].DepartS;
            Assert.InRange(aloneS - pair.Second.DepartS, -1e-6, 1.5);
            Assert.InRange(pair.Second.Trajectory.Knots.Count, 2, 150);
        });
        Assert.True(plans.Min(plan => plan.CruiseUntilS) - plans.Max(plan => plan.CruiseFromS) > 25);
    }

    [Fact]
    public void The_same_scenario_gives_the_same_bytes()
    {
        Scenario scenario = Field(Vehicle(1, -50, 0, 70, 0), Vehicle(2, 50, 0, -70, 0));

        Assert.Equal(Checked(scenario).Select(FlightPlanFile.Encode), Checked(scenario).Select(FlightPlanFile.Encode));
    }

    [Fact]
    public void A_detour_takes_little_longer_than_the_taut_string_around_the_zone()
    {
        MulticopterPlan plan = Checked(Field(Vehicle(1, -80, 0, 80, 0)) with { KeepOut = [Zone("wall", -0.01, -60, 0.01, 30)] })[0];

        // Two tangents to the circle around the wall's near end, and the arc between them.
        double radiusM = QuadTube.RadiusM, toEndM = double.Hypot(80, 30);
        double arcM = 2 * radiusM * (Math.Atan2(30, 80) + Math.Asin(radiusM / toEndM));
        double stringM = (2 * Math.Sqrt((toEndM * toEndM) - (radiusM * radiusM))) + arcM - (5 - QuadTube.ColumnRadiusM);
        Assert.InRange(plan.CruiseUntilS - plan.CruiseFromS - (stringM / 5) - RampS, -0.1, 0.6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(1.27)]
    [InlineData(4)]
    [InlineData(20)]
    public void A_short_hop_goes_only_as_far_as_the_goal_needs(double distanceM)
    {
        MulticopterPlan plan = Checked(Field(Vehicle(1, 0, 0, 0, distanceM) with { CruiseHeightM = 3 }))[0];

        Assert.Equal(Math.Max(0, distanceM - (5 - QuadTube.ColumnRadiusM)), plan.Trajectory.EndM.HorizontalLength, 0.001);
    }

    [Fact]
    public void Flights_of_two_kilometres_pass_head_on_with_little_loss()
    {
        MulticopterPlan[] plans = Checked(
            Field(Vehicle(1, -1000, 0, 1000, 0), Vehicle(2, 1000, 20, -1000, -20)) with { AreaM = Box(-2000, -2000, 2000, 2000) });

        Assert.InRange(plans[0].DepartS - plans[1].DepartS, 0, 2);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(30)]
    public void Two_vehicles_take_turns_through_a_gap_barely_wider_than_a_tube(double thicknessM)
    {
        double topM = 40 + (2 * QuadTube.RadiusM) + 0.2;
        Scenario scenario = Field(Vehicle(1, -50, 0, 60, -10), Vehicle(2, 60, 20, -50, -30)) with
        {
            KeepOut = [Zone("south", 0, -200, thicknessM, 40), Zone("north", 0, topM, thicknessM, 200)],
        };

        Assert.All(Checked(scenario), plan => Assert.InRange(plan.CruiseUntilS - plan.CruiseFromS, 30, 55));
    }

    [Fact]
    public void A_gap_just_too_narrow_is_passed_over_for_the_long_way_round()
    {
        double halfM = QuadTube.RadiusM - 0.05;
        Scenario scenario = Field(Vehicle(1, -30, 0, 30, 0)) with
        {
            KeepOut = [Zone("south", 0, -200, 1, -halfM), Zone("north", 0, halfM, 1, 40)],
        };

        Assert.True(Path(Checked(scenario)[0]).Max(pointM => pointM.North) > 40);
    }

    [Fact]
    public void A_vehicle_flies_away_from_its_goal_to_leave_a_bay_of_the_area()
    {
        Enu[] horseshoeM = [new(-40, -60), new(40, -60), new(40, 60), new(5, 60), new(5, -40), new(-5, -40), new(-5, 60), new(-40, 60)];

        Assert.True(Path(Checked(Field(Vehicle(1, -20, 50, 20, 50)) with { AreaM = horseshoeM })[0]).Min(pointM => pointM.North) < -40);
    }

    [Fact]
    public void Vehicles_in_separate_height_bands_cross_in_straight_lines()
    {
        MulticopterPlan[] plans = Checked(
            Field(Vehicle(1, -60, 0, 60, 0), Vehicle(2, 0, -60, 0, 60) with { CruiseHeightM = 22, ArriveByS = 12 }));

        Assert.Equal(plans[0].CruiseFromS, plans[1].CruiseFromS, 0.01);
        Assert.All(Path(plans[1]), pointM => Assert.Equal(0, pointM.East, 1e-6));
    }

    [Theory]
    [InlineData(12, false)]
    [InlineData(4, true)]
    public void An_earlier_vehicle_flies_over_a_later_ones_pad_only_if_it_is_high_enough(double heightM, bool swerves)
    {
        MulticopterPlan plan = Checked(
            Field(Vehicle(1, -60, 0, 60, 0) with { CruiseHeightM = heightM }, Vehicle(2, 0, 0, 0, 60) with { ArriveByS = 200 }))[0];

        Assert.Equal(swerves, Path(plan).Any(pointM => Math.Abs(pointM.North) > 10));
    }

    [Fact]
    public void Seven_vehicles_share_a_goal_that_has_just_room_for_seven()
    {
        double radiusM = (3 * QuadTube.ColumnRadiusM) + SeparationM + 0.3;
        MulticopterPlan[] plans = Checked(
            Field([.. Enumerable.Range(0, 7).Select(i => Vehicle(i + 1, -80, -60 + (20 * i), 40, 0) with { GoalRadiusM = radiusM })]));

        Assert.Single(plans, plan => (plan.Trajectory.EndM - new Enu(40, 0)).Length < 2);
    }

    [Fact]
    public void An_earlier_vehicle_does_not_land_on_a_later_ones_goal()
    {
        MulticopterPlan[] plans = Checked(Field(Vehicle(1, -80, 0, 40, 0) with { GoalRadiusM = 30 }, Vehicle(2, 14, 80, 14, 0)));

        Assert.True((plans[0].Trajectory.EndM - new Enu(14, 0)).Length > 11);
    }

    [Fact]
    public void An_earlier_vehicle_leaves_its_pad_in_time_for_a_later_one_to_land_on_it()
    {
        MulticopterPlan[] plans = Checked(Field(Vehicle(1, -50, 0, 70, 20), Vehicle(2, 0, 40, -50, 0) with { ArriveByS = -50 }));

        Assert.True(plans[0].CruiseFromS < plans[1].CruiseUntilS);
    }

    [Fact]
    public void A_vehicle_passes_a_gap_before_another_lands_in_it_hours_earlier()
    {
        Scenario scenario = Field(
            Vehicle(1, 30, -60, 0, 46) with { ArriveByS = -50_000, CruiseHeightM = 4 },
            Vehicle(2, -50, 0, 60, 0) with { CruiseHeightM = 4 }) with
        {
            KeepOut = [Zone("south", 0, -200, 1, 40), Zone("north", 0, 52, 1, 200)],
        };

        Assert.InRange(Checked(scenario)[1].ArriveS, -50_030, -49_950);
    }

    [Fact]
    public void Each_distinct_profile_is_asked_for_once_and_each_vehicle_keeps_to_its_own()
    {
        MulticopterProfile fast = Quad with { Plan = new ReferenceLimits(10, 2, 2, 3, 2) };
        Scenario scenario = Field(
            Vehicle(1, -60, 0, 60, 0) with { ArriveByS = 999_990 },
            Vehicle(2, 0, -90, 0, 90) with { ArriveByS = 999_985, Profile = fast, ProfileName = "fast" },
            Vehicle(3, 60, 30, -60, -30) with { ArriveByS = 1e6, Profile = Quad with { }, ProfileName = "twin" });
        List<VehicleProfile> asked = [];
        List<string> said = [];

        FleetPlan fleet = FleetPlanner.Plan(scenario, profile => { asked.Add(profile); return Table(profile); }, said.Add);

        Assert.Equal([Quad, fast], asked);
        Assert.Contains("Planning vehicle 2 (2 of 3)", said);
        Assert.Empty(PlanChecker.Check(fleet).Violations);
        var quick = (MulticopterPlan)fleet.Vehicles[1].Plan;
        Assert.True(quick.Trajectory.At((quick.CruiseFromS + quick.CruiseUntilS) / 2).VelocityMps.Length > 9);
    }

    [Fact]
    public void Planning_stops_when_it_is_cancelled()
    {
        using var source = new CancellationTokenSource();
        Scenario scenario = Field(Vehicle(1, -50, 0, 70, 0)) with { KeepOut = [Zone("hut", 0, -5, 10, 5)] };

        Assert.Throws<OperationCanceledException>(() => FleetPlanner.Plan(scenario, Table, _ => source.Cancel(), source.Token));
    }

    private static MulticopterPlan[] Checked(Scenario scenario)
    {
        FleetPlan fleet = Plan(scenario);
        Assert.Empty(PlanChecker.Check(fleet).Violations);
        return [.. fleet.Vehicles.Select(vehicle => (MulticopterPlan)vehicle.Plan)];
    }

    private static IEnumerable<Enu> Path(MulticopterPlan plan) =>
        Enumerable.Range(0, 201).Select(i => plan.Trajectory.At(double.Lerp(plan.CruiseFromS, plan.CruiseUntilS, i / 200.0)).PositionM);
}
