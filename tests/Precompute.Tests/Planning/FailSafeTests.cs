using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning;
using static SafePath.Precompute.Tests.Planning.Routes.RouteScenes;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning;

public class FailSafeTests
{
    private static readonly MulticopterTask Eastward = Route(1, new Enu(-80, 0), new Enu(80, 0), At(-40, 0, 30), At(40, 0, 30));
    private static readonly MulticopterTask Northward = Route(2, new Enu(0, -80), new Enu(0, 80), At(0, -40, 30), At(0, 40, 30));

    [Theory]
    [InlineData("crossing.scenario.json")]
    [InlineData("fleets/ring-8.scenario.json")]
    public void No_planned_stop_comes_near_another_flight_and_without_reserves_one_does(string example)
    {
        Scenario scenario = ScenarioFile.Load(Repository.Example(example));
        FleetPlan safe = Examples.Plan(scenario with { FailSafe = FailSafeMode.Require }), plain = Examples.Plan(scenario);

        Assert.True(PlanChecker.Check(safe).FailSafe);
        Assert.InRange(LeastGapOfAStopM(safe), scenario.SeparationM, 3 * scenario.SeparationM);
        Assert.InRange(LeastGapOfAStopM(plain), 0, 1);
    }

    [Theory]
    [InlineData("ring-8", 74, 1.8)]
    [InlineData("ring-16", 91, 2.2)]
    public void A_fail_safe_ring_takes_a_limited_multiple_of_the_time_of_a_plain_one(string name, double plainS, double most)
    {
        Scenario scenario = Examples.Fleet(name);
        scenario = scenario with
        {
            FailSafe = FailSafeMode.Require,
            Vehicles = [.. scenario.Vehicles.Select(task => (MulticopterTask)task with { HeightRangeM = new HeightRange(20, 60) })],
        };

        Assert.InRange(-Examples.Plan(scenario).Vehicles[0].Plan.FleetStartS, plainS, most * plainS);
    }

    [Fact]
    public void A_route_crosses_another_once_a_stop_there_would_have_sunk_below_it()
    {
        FleetPlan fleet = Plan(Required(Eastward, Northward));

        // The stop holds its height for a while, and then sinks by both half-heights and the separation. Crossing takes a few seconds.
        var envelope = FailsafeEnvelope.Of(Quad);
        double sunkS = envelope.HoldS + (((2 * QuadTube.HalfHeightM) + SeparationM) / Math.Min(envelope.SinkMps, Quad.Plan.DescentMps));
        Assert.InRange(PlanOf(fleet, 1).DepartS - PlanOf(fleet).DepartS, sunkS, sunkS + 6);
    }

    [Fact]
    public void A_route_that_crosses_well_above_another_waits_only_for_an_abort_of_all()
    {
        MulticopterTask high = Route(2, new Enu(0, -80), new Enu(0, 80), At(0, -40, 42), At(0, 40, 42)) with { DepartAfterS = -8 };
        double LeadS(double spreadS) => Plan(Required(Eastward, high) with { AbortSpreadS = spreadS }) is var fleet
            ? PlanOf(fleet, 1).WaypointTimesS[0] - PlanOf(fleet).WaypointTimesS[0]
            : 0;

        Assert.InRange(LeadS(3), 3 + (StopRules.RampS(Quad) / 2), 13);
        Assert.Equal(LeadS(3) + 10, LeadS(13), 0.3);
    }

    [Fact]
    public void A_flight_goes_round_a_landing_spot_that_it_could_otherwise_pass_over()
    {
        Scenario scenario = Field(Vehicle(1, -80, 0, 80, 0) with { CruiseHeightM = 30 }, Vehicle(2, 0, 70, 0, 0) with { ArriveByS = 300 });
        static double AsideM(FleetPlan fleet) => PlanOf(fleet) is var plan
            ? Math.Abs(plan.PositionAtM((plan.CruiseFromS + plan.CruiseUntilS) / 2).North)
            : 0;

        Assert.Equal(0, AsideM(Plan(scenario)), 1e-6);
        Assert.InRange(AsideM(Plan(scenario with { FailSafe = FailSafeMode.Require })), 12, 20);
    }

    [Fact]
    public void Vehicles_swap_pads_only_if_the_plans_need_not_be_fail_safe_and_otherwise_land_beside_them_if_they_may()
    {
        Scenario swap = Examples.Fleet("swap-8"), safe = swap with { FailSafe = FailSafeMode.Require };
        Scenario roomy = safe with { Vehicles = [.. swap.Vehicles.Select(task => task with { GoalRadiusM = 20 })] };
        IEnumerable<double> FromPadsM(FleetPlan fleet) =>
            fleet.Vehicles.Select(vehicle => swap.Vehicles.Min(task => (vehicle.Plan.PositionAtM(0) - task.StartM).Length));

        Assert.All(FromPadsM(Examples.Plan(swap)), apartM => Assert.InRange(apartM, 0, 1));
        Assert.All(FromPadsM(Examples.Plan(roomy)), apartM => Assert.InRange(apartM, 12, 17));
        string message = Assert.Throws<RefusalException>(() => Examples.Plan(safe)).Message;
        Assert.Contains("vehicle 1: it would land too near the pad of vehicle 5", message);
        Assert.Contains("a fail-safe plan cannot count on a pad being left", message);
    }

    [Fact]
    public void Two_routes_swap_pads()
    {
        FleetPlan fleet = Plan(Field(
            Route(1, new Enu(-60, 0), new Enu(60, 0), At(0, 30)), Route(2, new Enu(60, 0), new Enu(-60, 0), At(0, -30))));

        Assert.All(fleet.Vehicles, vehicle => Assert.Equal(0, vehicle.Plan.DepartS));
    }

    [Fact]
    public void Pads_that_leave_no_room_for_a_stop_are_refused_with_a_distance_that_does()
    {
        Scenario Apart(double northM) => Required(Vehicle(1, -50, 0, 50, -40), Vehicle(2, -50, northM, 50, 50));

        string message = Assert.Throws<RefusalException>(() => Plan(Apart(13))).Message;

        Assert.Contains("a stop's reserve", message);
        Assert.True(PlanChecker.Check(Plan(Apart(double.Parse(message.Split("need ")[1].Split(' ')[0], null)))).FailSafe);
    }

    [Fact]
    public void A_vehicle_too_low_to_cross_over_a_stopped_one_is_refused_with_a_height_that_does()
    {
        Scenario At(double heightM) => Required(
            Vehicle(1, -92, 0, 92, 0) with { CruiseHeightM = heightM }, Vehicle(2, 0, -60, 0, 60) with { CruiseHeightM = heightM });

        Assert.Contains(
            "Vehicle 2 flies too low to pass over one that has stopped, and would need 8.06 m",
            Assert.Throws<RefusalException>(() => Plan(At(7))).Message);
        Assert.True(PlanChecker.Check(Plan(At(8.06))).FailSafe);
    }

    [Fact]
    public void Prefer_falls_back_with_a_warning_that_names_the_pairs_and_the_reason()
    {
        List<string> said = [];
        Scenario scenario = Field(Vehicle(1, -50, 0, 50, 0), Vehicle(2, 50, 0, -50, 0), Vehicle(3, -80, 80, 80, 80));

        FleetPlan fleet = FleetPlanner.Plan(scenario with { FailSafe = FailSafeMode.Prefer }, Table, said.Add);

        Assert.True(PlanChecker.Check(fleet) is { Passed: true, FailSafe: false });
        string warning = Assert.Single(said, line => line.StartsWith("Warning", StringComparison.Ordinal));
        Assert.Contains("too near each other: 1 and 2. ", warning);
        Assert.Contains("cannot count on a pad being left", warning);
    }

    [Fact]
    public void Prefer_gives_the_same_plans_as_require_where_there_are_any()
    {
        List<string> said = [];
        Scenario scenario = Required(Eastward, Northward);

        FleetPlan fleet = FleetPlanner.Plan(scenario with { FailSafe = FailSafeMode.Prefer }, Table, said.Add);

        Assert.Equal(Examples.Bytes(Plan(scenario)), Examples.Bytes(fleet));
        Assert.DoesNotContain(said, line => line.Contains("Warning"));
    }

    [Fact]
    public void A_fleet_with_a_unicycle_cannot_be_fail_safe() => Assert.Contains(
        "vehicle 2: it is a unicycle, which cannot stop",
        Refusal(MixedScenes.Fleet(Eastward, MixedScenes.Wing(2, new Enu(0, -60), new Enu(0, 60), 18, 0)) with
        {
            FailSafe = FailSafeMode.Require,
        }));

    [Fact]
    public void What_the_search_takes_for_fail_safe_in_a_random_scenario_the_checker_does_too()
    {
        const int Count = 16;
        int planned = 0;
        for (int seed = 0; seed < Count; seed++)
        {
            Scenario scenario = RandomScenes.Make(seed);
            MulticopterTask Vary(VehicleTask task) => (MulticopterTask)task with
            {
                GoalRadiusM = task.GoalRadiusM + 6,
                HeightRangeM = task.Id % 3 == 0 ? new HeightRange(task.CruiseHeightM, task.CruiseHeightM + 25) : null,
            };
            try
            {
                Plan(scenario with { FailSafe = FailSafeMode.Require, Vehicles = [.. scenario.Vehicles.Take(4).Select(Vary)] });
                planned++;
            }
            catch (RefusalException refusal)
            {
                Assert.StartsWith("No plan for vehicle", refusal.Message);
            }
        }

        Assert.InRange(planned, Count / 2, Count);
    }

    private static Scenario Required(params MulticopterTask[] vehicles) => Field(vehicles) with { FailSafe = FailSafeMode.Require };

    /// <summary>Between the tube of a stop from each second of each plan, and the others' tubes. No reserve is used.</summary>
    private static double LeastGapOfAStopM(FleetPlan fleet)
    {
        PlannedMulticopter[] vehicles = [.. fleet.Vehicles.Cast<PlannedMulticopter>()];
        double leastM = double.PositiveInfinity;
        foreach (var (task, _, plan) in vehicles)
        {
            var stops = new PlannedStops(plan, task.Profile);
            for (double orderS = plan.TrackFromS; orderS < plan.TrackUntilS; orderS++)
            {
                PlannedStop stop = stops.First(orderS).Value;
                for (double timeS = orderS; timeS < 0; timeS += 0.2)
                {
                    // Once it is down, it is on the ground.
                    Enu atM = stop.At(timeS).PositionM;
                    double sunkM = GroundRules.TouchdownMps * Math.Max(0, timeS - stop.ArriveS);
                    double halfM = Math.Max(0, plan.Tube.HalfHeightM - sunkM);
                    foreach (MulticopterPlan other in vehicles.Select(vehicle => vehicle.Plan).Where(other => other != plan))
                    {
                        Enu apartM = other.PositionAtM(timeS) - atM;
                        double acrossM = Math.Max(0, apartM.HorizontalLength - stop.RadiusAtM(timeS) - other.RadiusAtM(timeS));
                        leastM = Math.Min(leastM, double.Hypot(acrossM, Math.Max(0, Math.Abs(apartM.Up) - halfM - other.Tube.HalfHeightM)));
                    }
                }
            }
        }

        return leastM;
    }
}
