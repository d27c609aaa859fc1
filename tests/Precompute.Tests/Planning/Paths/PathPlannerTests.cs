using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning;
using SafePath.Precompute.Planning.Unicycles;
using static SafePath.Precompute.Tests.Planning.Paths.Trip;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning.Paths;

public class PathPlannerTests
{
    private static void AssertFlight(double leastS, Trip trip, double share = 0.003) =>
        Assert.InRange(-trip.Plan().StartS, leastS, (1 + share) * leastS);

    private static FleetPlan PlanExample(string name, PlanningMethod method, double boundM) => FleetPlanner.Plan(
        ScenarioFile.Load(Repository.Example(name)).WithDefaultMethod(method),
        profile => UnicycleTable.Unproven((UnicycleProfile)profile, boundM));

    [Theory]
    [InlineData(PlanningMethod.Tracking, 0.1, new[] { -1.61, -3.16, -3.57, -2.47 })]
    [InlineData(PlanningMethod.Basic, 0.05, new[] { -1.14, -1.13, -1.74, -1.76 })]
    public void The_papers_vehicles_leave_as_late_as_the_reference_figures(PlanningMethod method, double withinS, double[] departsS)
    {
        FleetPlan fleet = PlanExample("paper.scenario.json", method, 0.075);

        Assert.All(fleet.Vehicles.Zip(departsS), pair => Assert.InRange(pair.First.Plan.DepartS, pair.Second - withinS, -1.11));
    }

    [Fact]
    public void The_city_passes_its_check_and_no_vehicle_loses_more_than_a_turn_at_the_depot()
    {
        FleetPlan fleet = PlanExample("city.scenario.json", PlanningMethod.Tracking, 5);

        Assert.Empty(PlanChecker.Check(fleet).Violations);

        // Departures must be 20 m apart, at 13 m/s, so each bars 3.1 s to the others.
        Assert.All(fleet.Vehicles, vehicle => Assert.InRange(vehicle.Task.ArriveByS - vehicle.Plan.ArriveS, 0, 3.1));
    }

    [Fact]
    public void A_goal_ahead_is_reached_in_a_straight_line() => AssertFlight(98.5, East, 1e-4);

    [Fact]
    public void A_goal_behind_takes_a_turn_and_a_tangent() =>
        AssertFlight(Math.PI + (2 * Math.Atan(10.0 / 30)) + 2.99, new Trip(default, 90, new Enu(-30, 0), 5.1));

    [Fact]
    public void A_goal_at_the_centre_of_the_turn_takes_a_turn_away_and_a_loop()
    {
        // Away by a, then round the other way, whose circle passes through the goal when cos a = 7/8.
        double awayRad = Math.Acos(7.0 / 8), roundRad = Math.Tau - Math.Acos(0.25);

        Assert.Equal(awayRad + roundRad, -new Trip(default, 90, new Enu(0, 10), 5.02).Plan().StartS, 0.01);
    }

    [Fact]
    public void A_vehicle_that_can_stop_turns_on_the_spot_until_it_faces_across() =>
        AssertFlight(Math.PI + 98.5 - 1, East with { HeadingDeg = 270, Limits = new(0, 10, 1) });

    [Fact]
    public void A_start_inside_the_goal_gives_a_very_short_path() =>
        Assert.InRange((East with { GoalM = new Enu(-503, 0) }).Plan().StartS, -0.01, 0);

    [Theory]
    [InlineData(-Ever)]
    [InlineData(-5000)]
    public void A_parked_vehicle_is_rounded_along_its_tangents(double sinceS)
    {
        double aroundM = (2 * Math.Sqrt((500 * 500) - (105 * 105))) + (2 * 105 * Math.Asin(105 / 500.0)) - 15;

        AssertFlight(aroundM / 10, East with { Hazards = [Parked("it", default, 100, sinceS, Ever)] });
    }

    [Theory]
    [InlineData(5, 10.2, 0.2)]
    [InlineData(5, 10.2, 1)]
    [InlineData(0, 0.4, 0.2)]
    public void A_long_gap_barely_wider_than_the_tube_is_flown_through(double radiusM, double widthM, double rateRadS)
    {
        var trip = new Trip(new Enu(-300, -400), 0, new Enu(400, -600), 20)
        {
            RadiusM = radiusM,
            Limits = new(10, 10, rateRadS),
            Zones = [Zone("south", -100, -1100, 100, -widthM / 2), Zone("north", -100, widthM / 2, 100, 900)],
        };

        AssertFlight((double.Hypot(200, 400) + 200 + double.Hypot(300, 600) - 20) / 10, trip, 0.03);
    }

    [Theory]
    [InlineData(12.5, 90, 95)]
    [InlineData(11, 350, 450)]
    public void An_elbow_is_taken_if_the_turn_fits_in_it_and_else_the_long_way_is(double widthM, double leastS, double mostS)
    {
        Enu[] outside = [new(-200, widthM), new(widthM, widthM), new(widthM, -200), new(900, -200), new(900, 900), new(-200, 900)];
        var trip = new Trip(new Enu(-300, 100), 90, new Enu(0, -600), 20)
        {
            Zones = [new("outside", outside), Zone("inside", -1100, -200, 0, 0)],
        };

        Assert.InRange(-trip.Plan().StartS, leastS, mostS);
    }

    [Fact]
    public void A_vehicle_inside_a_cup_turns_back_to_leave_it()
    {
        Enu[] cup =
            [new(-300, 60), new(100, 60), new(100, -60), new(-300, -60), new(-300, -80), new(120, -80), new(120, 80), new(-300, 80)];
        double cornersM = double.Hypot(300, 60) + 20 + 420 + double.Hypot(480, 80) - 15;

        AssertFlight(cornersM / 10, new Trip(default, 90, new Enu(600, 0), 20) { Zones = [new("cup", cup)] }, 0.05);
    }

    [Fact]
    public void Traffic_met_head_on_costs_only_a_swerve() =>
        AssertFlight(98.5, East with { Hazards = [Passing(default, -48.5, new Enu(-10, 0), 15)] });

    [Fact]
    public void A_vehicle_arrives_before_another_lands_on_its_goal_for_good() =>
        AssertFlight(1e5 + 98.5, East with { Hazards = [Parked("it", East.GoalM, 30, -1e5, Ever)] }, 1e-5);

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void A_vehicle_whose_start_closes_before_its_goal_opens_waits_or_circles(double slowestMps)
    {
        Hazard[] hazards = [Parked("pad", East.GoalM, 30, -Ever, -3), Parked("spot", East.StartM, 30, -600, Ever)];

        AssertFlight(603.5, East with { Limits = new(slowestMps, 10, 1), Hazards = hazards }, 0.02);
    }

    [Fact]
    public void A_vehicle_in_a_lane_slows_down_to_let_another_cross()
    {
        // It must be 20 m on by −110, and cannot pass the middle before −52. At full speed there is no way.
        Trip trip = East with
        {
            Limits = new(6, 10, 1),
            Zones = [Zone("north", -600, 7, 600, 50), Zone("south", -600, -50, 600, -7)],
            Hazards = [Parked("spot", East.StartM, 15, -110, Ever), Parked("crossing", default, 15, -Ever, -52)],
        };

        AssertFlight(112, trip);
    }

    [Fact]
    public void A_run_of_occupancy_sets_is_passed()
    {
        Hazard Span(int second)
        {
            MovingOutline Piece(int i) => new(
                Outline.Around(new Enu(-10 * (second + 50), 5 * i), 5), Outline.Around(new Enu(-10 * (second + 51), 5 * i), 5));
            return new SetHazard("the set", new OccupiedSpan(second, second + 1, [.. Enumerable.Range(-5, 11).Select(Piece)]), 10);
        }

        AssertFlight(98.7, East with { Hazards = [.. Enumerable.Range(-80, 60).Select(Span)] }, 0.01);
    }

    [Fact]
    public void Random_scenes_get_safe_repeatable_paths_that_do_not_depend_on_the_scale()
    {
        int planned = 0;
        for (int seed = 0; seed < 20; seed++)
        {
            try
            {
                ArcPath path = RandomTrip(seed, 1).Plan();
                planned++;
                if (seed % 5 == 0)
                {
                    Assert.Equal(path.Legs, RandomTrip(seed, 1).Plan().Legs);
                    Assert.Equal(path.StartS, RandomTrip(seed, 4096).Plan().StartS, -0.005 * path.StartS);
                }
            }
            catch (RefusalException refusal)
            {
                Assert.Matches("its start is|no room to turn", refusal.Message);
            }
        }

        Assert.InRange(planned, 16, 20);
    }

    private static Trip RandomTrip(int seed, double unitM)
    {
        var random = new Random(seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        Enu Point(double reach) => unitM * new Enu(Between(-reach, reach), Between(-reach, reach));
        KeepOutZone Triangle(Enu atM) => new("triangle", [atM + Point(0.3), atM + Point(0.3), atM + Point(0.3)]);
        Hazard Other(int _) => Passing(Point(0.5), Between(-1.5, 0), Point(0.8), unitM * Between(0.1, 0.2), Between(0.3, 1.5));
        double radiusM = random.Next(2) * unitM * Between(0.02, 0.07);
        var (startM, goalM) = (new Enu(-0.6 * unitM, 0) + Point(0.1), new Enu(0.7 * unitM, 0) + Point(0.2));
        return new Trip(startM, Between(0, 200), goalM, radiusM + (0.05 * unitM))
        {
            Limits = new(unitM * random.Next(3) / 2, unitM, Between(2, 8)),
            RadiusM = radiusM,
            SeparationM = 0.1 * unitM,
            HalfWidthM = unitM,
            Zones = [Triangle(Point(0.2)), Triangle(Point(0.2))],
            Hazards = [.. Enumerable.Range(0, random.Next(1, 5)).Select(Other)],
        };
    }
}
