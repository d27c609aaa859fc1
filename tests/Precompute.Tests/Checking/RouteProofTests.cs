using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Planning.Routes.RouteScenes;

namespace SafePath.Precompute.Tests.Checking;

/// <summary>Each test holds the plan of one route against a route that differs from it.</summary>
public class RouteProofTests
{
    private static readonly RoutePoint[] Square = [At(50, 0), At(50, 50, 15, holdS: 5), At(0, 50, 15, speedMps: 3)];
    private static readonly FleetPlan Fleet = Alone(Route(1, default, default, Square));
    private static readonly MulticopterPlan Plan = PlanOf(Fleet);

    [Fact]
    public void A_plan_passes_from_its_written_files()
    {
        using var folder = new TempFolder();
        PlanFolder.Save(Fleet, folder.Root);

        FleetPlan read = PlanFolder.Load(folder.Root);

        Assert.Empty(PlanChecker.Check(read).Violations);
        Assert.Equal(Square, ((MulticopterTask)read.Vehicles[0].Task).Route);
        Assert.Equal(Plan.WaypointTimesS, PlanOf(read).WaypointTimesS);
    }

    [Fact]
    public void A_skipped_waypoint_fails_whatever_time_is_claimed_for_it()
    {
        RoutePoint[] longer = [At(25, 1.1), .. Square];
        Assert.Contains("has 3 waypoints, and its task has 4", Violations(longer));
        for (double timeS = Plan.CruiseFromS; timeS < Plan.WaypointTimesS[0]; timeS += 0.1)
        {
            Assert.Contains("it passes waypoint 1", Violations(longer, Plan with { WaypointTimesS = [timeS, .. Plan.WaypointTimesS] }));
        }
    }

    [Fact]
    public void Waypoints_in_the_wrong_order_fail_with_true_times_and_with_ordered_ones()
    {
        RoutePoint[] swapped = [Square[0], Square[2], Square[1]];
        IReadOnlyList<double> timesS = Plan.WaypointTimesS;

        Assert.Contains("it passes waypoint 2", Violations(swapped));
        Assert.Contains("out of order", Violations(swapped, Plan with { WaypointTimesS = [timesS[0], timesS[2], timesS[1]] }));
        Assert.Contains("out of order", Violations(Square, Plan with { WaypointTimesS = [timesS[0], double.NaN, timesS[2]] }));
    }

    [Fact]
    public void A_corner_that_is_cut_by_more_than_the_tolerance_fails()
    {
        Enu cornerM = Square[0].PositionM, passM = Plan.PositionAtM(Plan.WaypointTimesS[0]);
        string Moved(double distanceM) =>
            Violations([new RoutePoint(passM + (distanceM / (cornerM - passM).Length * (cornerM - passM))), Square[1], Square[2]]);

        Assert.Empty(Moved(0.999));
        Assert.Contains("1.001 m from", Moved(1.001));
    }

    [Fact]
    public void A_detour_between_two_waypoints_fails_although_both_are_passed() => Assert.Contains(
        "strays more than 1 m from the leg from above its pad to waypoint 1",
        Violations(Square[1..], Plan with { WaypointTimesS = [.. Plan.WaypointTimesS.Skip(1)] }));

    [Fact]
    public void A_short_hold_fails() =>
        Assert.Contains("must hold at waypoint 2 for 5.5 s", Violations([Square[0], Square[1] with { HoldS = 5.5 }, Square[2]]));

    [Fact]
    public void A_route_may_wait_in_the_air_above_its_pad_at_a_waypoint_and_above_its_goal()
    {
        MulticopterPlan plan = Plan;
        foreach (double atS in new[] { Plan.CruiseUntilS, Plan.WaypointTimesS[1] + 1, Plan.CruiseFromS })
        {
            double Later(double timeS) => timeS > atS ? timeS + 7 : timeS;
            IEnumerable<Knot> knots = plan.Trajectory.Knots.Where(knot => knot.TimeS != atS)
                .Select(knot => knot with { TimeS = Later(knot.TimeS) })
                .Concat([new Knot(atS, default), new Knot(atS + 7, default)]);
            plan = plan with
            {
                Trajectory = new Trajectory(plan.Trajectory.StartM, knots.OrderBy(knot => knot.TimeS)),
                WaypointTimesS = [.. plan.WaypointTimesS.Select(Later)],
                CruiseUntilS = Later(plan.CruiseUntilS),
                TrackUntilS = Later(plan.TrackUntilS),
            };
        }

        Assert.Equal(Plan.ArriveS + 21, plan.ArriveS, 1e-9);
        Assert.Empty(Violations(Square, plan));
    }

    [Fact]
    public void A_leg_that_is_too_fast_fails_and_so_does_the_way_home_after_it()
    {
        string text = Violations([Square[0], Square[1], Square[2] with { SpeedMps = 2.99 }]);

        Assert.Contains("flies the leg from waypoint 2 to waypoint 3 at", text);
        Assert.Contains("flies the leg from waypoint 3 to above its goal at", text);
    }

    [Fact]
    public void A_flight_to_a_goal_may_not_pass_for_a_route_to_escape_its_level_cruise()
    {
        Assert.Contains("has 3 waypoints, and its task has 0", Violations([]));
        Assert.Contains("change of height in cruise", Violations([], Plan with { WaypointTimesS = [] }));
    }

    [Fact]
    public void The_vehicle_refuses_an_upright_climb_s_acceleration_in_the_course_of_a_route()
    {
        MulticopterPlan early = Plan with { CruiseFromS = Plan.TrackFromS };

        Assert.Contains(
            "vertical acceleration on its route",
            Assert.Single(PlanRules.Violations(early, ((PlannedMulticopter)Fleet.Vehicles[0]).Table)));
    }

    private static string Violations(RoutePoint[] route, MulticopterPlan? plan = null)
    {
        var vehicle = (PlannedMulticopter)Fleet.Vehicles[0];
        vehicle = vehicle with { Task = vehicle.Task with { Route = route }, Plan = plan ?? Plan };
        return string.Join("\n", PlanChecker.Check(new FleetPlan(Fleet.Scenario with { Vehicles = [vehicle.Task] }, [vehicle])).Violations);
    }
}
