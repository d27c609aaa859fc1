using SafePath.Core;
using SafePath.Core.Frames;
using static SafePath.Precompute.Tests.Planning.Paths.Trip;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning.Paths;

public class PathRefusalTests
{
    private static void AssertRefused(Trip trip, string pattern, long mostBytes = 50_000_000) =>
        Assert.Matches("^No plan for vehicle 7: " + pattern, Assert.Throws<RefusalException>(() => trip.Plan(mostBytes)).Message);

    [Fact]
    public void A_start_in_a_zone_is_refused() => AssertRefused(
        East with { Zones = [Zone("yard", -510, -50, -400, 50)] }, "its start is 10 m on the wrong side of .*\"yard\".*15.1 m clear");

    [Fact]
    public void A_start_too_near_the_edge_is_told_a_move_that_is_enough()
    {
        AssertRefused(East with { StartM = new Enu(-997, 0) }, "its start is 3 m from the area's edge.*at least 2.03 m");
        (East with { StartM = new Enu(-997 + 2.031, 0) }).Plan();
    }

    [Fact]
    public void A_start_heading_into_a_zone_with_no_room_to_turn_is_refused()
    {
        AssertRefused(East with { Zones = [Zone("cliff", -486, -100, -400, 100)] }, "it starts heading into .*\"cliff\".*10 m.*headingDeg");
        (East with { Zones = [Zone("cliff", -484.9, -100, -400, 100)] }).Plan();
    }

    [Fact]
    public void A_goal_too_small_for_the_tube_is_told_a_radius_that_is_enough()
    {
        AssertRefused(East with { GoalRadiusM = 4 }, "its goal's radiusM of 4 is too small.*A radiusM of 5.01 would do");
        (East with { GoalRadiusM = 5.01 }).Plan();
    }

    [Fact]
    public void A_covered_goal_is_refused_and_one_with_a_sliver_left_is_not()
    {
        AssertRefused(East with { Zones = [Zone("lake", 400, -100, 511, 100)] }, ".*\"lake\" leaves no place in its goal");
        AssertRefused(East with { Hazards = [Parked("the pad", East.GoalM, 30, -Ever, Ever)] }, "the pad leaves no place in its goal");
        (East with { Zones = [Zone("lake", 400, -100, 509.8, 100)] }).Plan();
    }

    [Fact]
    public void A_goal_behind_a_gap_narrower_than_the_tube_is_walled_off() => AssertRefused(
        East with { Zones = [Zone("south", 0, -1100, 9, -4.9), Zone("north", 0, 4.9, 9, 1100)] },
        "its goal is walled off.*zone \"(south|north)\".*wider than 10.1 m");

    [Fact]
    public void A_way_that_needs_too_tight_a_turn_is_refused() => AssertRefused(
        East with
        {
            GoalM = new Enu(0, -500),
            Zones = [Zone("inside", -1100, -1100, -5.3, -5.3), Zone("north", -1100, 5.3, 1100, 50), Zone("east", 5.3, -1100, 50, 50)],
        },
        "the search found no way past the keep-out zone.*radius of 10 m");

    [Fact]
    public void A_departure_allowed_too_late_is_told_by_how_much()
    {
        AssertRefused(East with { DepartAfterS = -90 }, "its departAfterS of -90 is 8.51 s too late.*the flight takes 98.6 s");
        (East with { DepartAfterS = -90 - 8.51 }).Plan();
    }

    [Fact]
    public void A_departure_that_traffic_makes_too_late_names_the_traffic() => AssertRefused(
        East with { DepartAfterS = -100, Hazards = [Parked("the spot", East.GoalM, 30, -20, Ever)] },
        "its departAfterS of -100 is 18.6 s too late.*because the spot is in the way");

    [Fact]
    public void A_hazard_that_does_not_leave_in_time_is_named() => AssertRefused(
        East with { Hazards = [Parked("the pad", East.StartM, 30, -Ever, -50)] }, "the pad is in its way however early it leaves");

    [Fact]
    public void A_search_too_large_for_memory_is_refused_with_the_estimate() =>
        AssertRefused(East, "searching among 4 corners needs about 13 MB of memory, and 1 MB is allowed.*fewer corners", 1_000_000);

    [Fact]
    public void Cancelling_stops_the_search() =>
        Assert.Throws<OperationCanceledException>(() => East.Plan(cancellation: new CancellationToken(canceled: true)));
}
