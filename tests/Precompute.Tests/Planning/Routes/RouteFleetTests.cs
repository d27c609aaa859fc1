using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Pictures;
using static SafePath.Precompute.Tests.Planning.MixedScenes;
using static SafePath.Precompute.Tests.Planning.Routes.RouteScenes;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning.Routes;

public class RouteFleetTests
{
    private static readonly MulticopterTask Eastward = Route(1, new Enu(-60, 0), new Enu(60, 0), At(-30, 0), At(30, 0));
    private static readonly MulticopterTask Northward = Route(2, new Enu(0, -60), new Enu(0, 60), At(0, -30), At(0, 30));

    [Fact]
    public void With_a_deadline_a_route_leaves_as_late_as_it_can_and_its_goal_is_its_column()
    {
        FleetPlan fleet = Plan(Eastward with { ArriveByS = 100.1 });

        Assert.Equal(100.1 - GroundRules.ArrivalSlackS(Quad), PlanOf(fleet).ArriveS, 1e-5);
        Assert.InRange(fleet.Vehicles[0].Task.GoalRadiusM - QuadTube.ColumnRadiusM, 0, 0.02);
    }

    [Theory]
    [InlineData(double.PositiveInfinity, 1)]
    [InlineData(0, -1)]
    public void Of_two_routes_that_cross_the_second_moves_by_the_closed_form(double arriveByS, int sign)
    {
        FleetPlan fleet = Plan(Eastward with { ArriveByS = arriveByS }, Northward with { ArriveByS = arriveByS });

        // At right angles and one speed, the least distance is the lead over √2.
        double neededS = Math.Sqrt(2) * (SeparationM + (2 * QuadTube.RadiusM)) / 5;
        Assert.InRange(sign * (PlanOf(fleet, 1).DepartS - PlanOf(fleet).DepartS), neededS, neededS + 0.13);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_route_and_a_goal_flight_give_way_in_the_order_listed(bool routeFirst)
    {
        MulticopterPlan alone = PlanOf(Plan(Eastward));
        MulticopterTask toGoal = Vehicle(2, 0, -60, 0, 60) with { ArriveByS = alone.ArriveS + 4 };
        double[] aloneS = [alone.DepartS, PlanOf(Plan(toGoal)).DepartS];

        FleetPlan fleet = routeFirst ? Plan(Eastward, toGoal) : Plan(toGoal, Eastward);

        double[] movedS = [.. fleet.Vehicles.Select(vehicle => Math.Abs(vehicle.Plan.DepartS - aloneS[vehicle.Task.Id - 1]))];
        Assert.Equal(0, movedS[0]);
        Assert.InRange(movedS[1], 0.05, 5);
        Assert.Equal([2], SetPictures.Of(fleet).Select(picture => picture.VehicleId));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_unicycle_meets_a_route_only_where_that_dips_to_its_level(bool routeFirst)
    {
        MulticopterTask dipping = Route(1, new Enu(-60, 0), new Enu(60, 0), At(-60, 0, 35), At(0, 0, 20), At(60, 0, 35));
        PlannedVehicle route = Plan(dipping).Vehicles[0];
        double lowestS = ((MulticopterPlan)route.Plan).WaypointTimesS[1];
        UnicycleTask wing = Wing(2, new Enu(0, -60), new Enu(0, 60), 18, lowestS + (56.0 / 11));
        Assert.InRange(LeastGapM([route, Plan(wing).Vehicles[0]]), 0, 1);

        FleetPlan fleet = routeFirst ? Plan(dipping, wing) : Plan(wing, dipping);

        Assert.InRange(LeastGapM(fleet.Vehicles), SeparationM - 1e-6, 2 * SeparationM);
    }

    [Fact]
    public void A_route_waits_for_an_earlier_vehicle_to_leave_its_pad_however_long_that_takes()
    {
        MulticopterTask late = Vehicle(2, 0, 0, 0, 60) with { ArriveByS = 50_000 };

        FleetPlan fleet = Plan(late, Low(Eastward));

        Assert.InRange(PlanOf(fleet, 1).DepartS - PlanOf(fleet).DepartS, -20, 20);
    }

    [Fact]
    public void A_route_crosses_the_pad_of_a_later_vehicle_that_can_be_away_by_then()
    {
        FleetPlan toGoal = Plan(Low(Eastward), Vehicle(2, 0, 0, 0, 60) with { ArriveByS = 300 });
        FleetPlan routed = Plan(Low(Eastward), Route(2, default, new Enu(0, 60), At(0, 30)) with { DepartAfterS = 100 });

        Assert.InRange(PlanOf(toGoal, 1).DepartS, -20, PlanOf(toGoal).WaypointTimesS[1]);
        Assert.Equal(100, PlanOf(routed, 1).DepartS);
        Assert.InRange(PlanOf(routed).DepartS, 80, 120);
    }

    [Fact]
    public void A_later_vehicle_that_cannot_be_away_is_refused_with_the_leg_that_crosses_its_pad()
    {
        string text = Refusal(Fleet(Low(Eastward), Route(2, default, default, At(0, 0, 3))));

        Assert.StartsWith("No plan for vehicle 2: no departure is clear:", text);
        Assert.Contains("Vehicle 1 comes too near the pad of vehicle 2", text);
        Assert.Contains("on the leg from waypoint 1 to waypoint 2", text);
    }

    [Fact]
    public void A_route_crosses_an_earlier_landing_spot_before_the_landing_and_is_refused_after_it()
    {
        MulticopterTask lands = Route(2, new Enu(0, -90), default, At(0, -30)) with { DepartAfterS = 30 };

        Assert.Equal(0, PlanOf(Plan(lands, Low(Eastward)), 1).DepartS);
        Assert.Contains(
            "on the leg from waypoint 1 to waypoint 2 it comes too near the flight of vehicle 2, which has already landed",
            Refusal(Fleet(lands, Low(Eastward) with { DepartAfterS = 200 })));
    }

    [Fact]
    public void A_route_that_cannot_be_flown_alone_is_refused_with_the_leg_and_the_cause()
    {
        Assert.Contains(
            "on the leg from waypoint 1 to waypoint 2, its tube enters the keep-out zone \"mast\"",
            Refusal(Fleet(Eastward) with { KeepOut = [Zone("mast", -1, 1, 1, 3)] }));
        Assert.Contains(
            "on the leg from waypoint 1 to waypoint 2, its tube crosses the area's edge",
            Refusal(Fleet(Route(1, default, default, At(0, 50), At(99, 50)))));
        Assert.Contains("too late to arrive by 30", Refusal(Fleet(Eastward with { DepartAfterS = 0, ArriveByS = 30 })));
        Assert.Contains("radiusM of 1 is too small", Refusal(Fleet(Eastward with { GoalRadiusM = 1 })));
        Assert.Contains("no flight of over 24 h", Refusal(Fleet(Through(At(50, 0, holdS: 50_000), At(60, 0, holdS: 50_000)))));
        Assert.InRange(PlanOf(Alone(Through(At(50, 0, holdS: 3000)))) is var plan ? plan.ArriveS - plan.DepartS : 0, 3000, 3100);
    }

    [Fact]
    public void A_plan_that_no_vehicle_would_take_in_is_refused_for_its_size()
    {
        MulticopterTask task = Through([.. Enumerable.Range(0, 9000).Select(i => At(3 * (i % 2), 0))]);

        Assert.Contains("a vehicle takes at most 1024 KiB", Refusal(Fleet(task with { Profile = Quad with { ClockErrorS = 3 } })));
    }

    [Fact]
    public void A_route_may_go_over_or_under_a_zone_and_not_slope_through_it()
    {
        KeepOutZone layer = Zone("layer", -10, -10, 10, 10) with { FloorM = 20, CeilingM = 30 };
        Scenario Crossing(double fromM, double toM) =>
            Fleet(Route(1, new Enu(-60, 0), new Enu(60, 0), At(-30, 0, fromM), At(30, 0, toM))) with { KeepOut = [layer] };

        Assert.True(PlanChecker.Check(Scenes.Plan(Crossing(10, 16))).Passed);
        Assert.True(PlanChecker.Check(Scenes.Plan(Crossing(34, 40))).Passed);
        Assert.Contains("waypoint 1 to waypoint 2, its tube enters the keep-out zone \"layer\"", Refusal(Crossing(10, 40)));
    }

    [Fact]
    public void Random_fleets_of_routes_and_other_flights_are_planned_or_refused_but_never_fail_the_checker()
    {
        int planned = 0;
        for (int seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            RoutePoint Any() => At(random.Next(-40, 40), random.Next(-40, 40), random.Next(4, 20), holdS: random.Next(2));
            VehicleTask[] tasks =
            [
                .. MixedScenes.Random(seed).Select(task => task is MulticopterTask && random.Next(3) > 0
                    ? Route(task.Id, task.StartM, random.Next(2) == 0 ? task.StartM : task.GoalM, Any(), Any(), Any()) with
                    {
                        ArriveByS = seed % 2 == 0 ? 30 : double.PositiveInfinity,
                        DepartAfterS = seed % 2 == 0 ? null : -60,
                    }
                    : task),
            ];
            try
            {
                Assert.InRange(LeastGapM(Plan(tasks).Vehicles), SeparationM - 1e-6, double.MaxValue);
                planned++;
            }
            catch (RefusalException refusal)
            {
                Assert.StartsWith("No plan for vehicle", refusal.Message);
            }
        }

        Assert.InRange(planned, 3, 4);
    }

    private static MulticopterTask Low(MulticopterTask task) => task with
    {
        Route = [.. task.Route.Select(point => point with { PositionM = point.PositionM with { Up = 5 } })],
        CruiseHeightM = 5,
    };
}
