using System.Globalization;
using System.Text.RegularExpressions;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning;

public class RefusalTests
{
    private static readonly MulticopterTask Across = Vehicle(7, -50, 0, 50, 0);

    [Fact]
    public void A_scenario_with_no_vehicles_is_bad_input() =>
        Assert.Contains("no vehicles", Assert.Throws<InputException>(() => Plan(Field())).Message);

    [Fact]
    public void A_pad_in_a_zone_is_refused_before_any_table() =>
        RefusedAtOnce(
            Field(Across) with { KeepOut = [Zone("barn", -60, -5, -40, 5)] }, "vehicle 7", "its pad is in the keep-out zone \"barn\"");

    [Fact]
    public void A_pad_outside_the_area_is_refused_before_any_table() =>
        RefusedAtOnce(Field(Vehicle(7, -150, 0, 50, 0)), "vehicle 7", "its pad", "the area's edge");

    [Fact]
    public void Pads_within_the_separation_are_refused_before_any_table() =>
        RefusedAtOnce(Field(Across, Vehicle(8, -50, 3, 50, 50)), "vehicle 7", "3 m from the pad of vehicle 8");

    [Fact]
    public void A_goal_outside_the_area_is_refused_before_any_table() =>
        RefusedAtOnce(Field(Vehicle(7, 0, 0, 150, 0)), "vehicle 7", "its goal", "the area's edge");

    [Fact]
    public void A_goal_in_a_zone_is_refused_before_any_table() =>
        RefusedAtOnce(Field(Across) with { KeepOut = [Zone("pond", 40, -10, 60, 10)] }, "vehicle 7", "its goal", "\"pond\"");

    [Fact]
    public void A_wall_is_named_and_a_zone_that_only_stands_in_the_way_is_not()
    {
        string message = RefusedAtOnce(
            Field(Across) with { KeepOut = [Zone("hut", -30, -5, -20, 5), Zone("road", 0, -200, 1, 200)] }, "every way", "\"road\"");

        Assert.DoesNotContain("hut", message);
    }

    [Fact]
    public void A_hopeless_departAfterS_is_refused_before_any_table() =>
        RefusedAtOnce(Field(Across with { DepartAfterS = -10 }), "vehicle 7", "departAfterS of -10 is at least", "too late");

    [Fact]
    public void A_pad_whose_column_touches_a_zone_is_refused_with_the_distance_needed() =>
        Refused(
            Field(Across) with { KeepOut = [Zone("barn", -47, -5, -40, 5)] },
            "vehicle 7",
            "3 m from the keep-out zone \"barn\"",
            "needs 3.75 m");

    [Fact]
    public void Pads_whose_columns_are_too_near_are_refused_with_a_distance_that_does()
    {
        double neededM = Number(Refused(Field(Across, Vehicle(8, -50, 10, 50, 50)), "vehicle 7", "the pad of vehicle 8"), @"need (\S+) m");

        Assert.Equal((2 * QuadTube.ColumnRadiusM) + SeparationM, neededM, 0.02);
        Assert.Equal(2, Plan(Field(Across, Vehicle(8, -50, neededM, 50, 50))).Vehicles.Count);
    }

    [Fact]
    public void A_goal_too_small_for_the_column_is_refused_with_a_radius_that_does()
    {
        double neededM = Number(Refused(Field(Across with { GoalRadiusM = 1 }), "vehicle 7", "too small"), @"of (\S+) would do");

        Assert.Equal(QuadTube.ColumnRadiusM, neededM, 0.011);
        Assert.Single(Plan(Field(Across with { GoalRadiusM = neededM })).Vehicles);
    }

    [Fact]
    public void A_gap_narrower_than_the_tube_is_refused_naming_both_sides() => Refused(
        Field(Across) with { KeepOut = [Zone("south", 0, -200, 1, -2.5), Zone("north", 0, 2.5, 1, 200)] },
        "every way", "\"south\"", "\"north\"");

    [Fact]
    public void A_goal_on_the_pad_of_a_later_vehicle_that_may_not_leave_in_time_is_refused() => Refused(
        Field(Across, Vehicle(8, 50, 8, 0, 50) with { DepartAfterS = 100, ArriveByS = 300 }), "vehicle 7", "the pad of vehicle 8");

    [Fact]
    public void A_goal_too_small_to_share_is_refused() =>
        Refused(
            Field(Across with { GoalRadiusM = 9 }, Vehicle(8, 0, 50, 50, 0) with { GoalRadiusM = 9 }),
            "vehicle 8",
            "the landing of vehicle 7");

    [Fact]
    public void A_later_vehicles_pad_in_the_only_corridor_is_named() => Refused(
        Field(Across with { CruiseHeightM = 4 }, Vehicle(8, 0, 0, 90, 0)) with { AreaM = Box(-100, -8, 100, 8) },
        "vehicle 7", "every way", "the pad of vehicle 8");

    [Fact]
    public void An_earlier_vehicle_that_stands_in_the_corridor_too_long_is_named() => Refused(
        Field(Vehicle(6, 0, 0, 90, 0) with { ArriveByS = 500, CruiseHeightM = 12 }, Across with { CruiseHeightM = 4 })
            with
        { AreaM = Box(-100, -8, 100, 8) },
        "vehicle 7",
        "the pad of vehicle 6",
        "does not open in time");

    [Fact]
    public void An_earlier_vehicle_that_may_not_leave_the_goal_in_time_is_named() => Refused(
        Field(Vehicle(6, 50, 0, 0, 80) with { ArriveByS = 200, DepartAfterS = 100 }, Across),
        "vehicle 7", "cannot land in time", "vehicle 6");

    [Fact]
    public void A_departAfterS_too_late_for_the_traffic_is_refused_with_an_amount_that_does()
    {
        MulticopterTask second = Vehicle(8, 0, -50, 0, 50);
        double afterS = Plan(Field(second)).Vehicles[0].Plan.DepartS;

        double lateS = Number(
            Refused(Field(Across, second with { DepartAfterS = afterS }), "vehicle 8", "the flight of vehicle 7"),
            @"is (\S+) s too late");

        Assert.InRange(
            Plan(Field(Across, second with { DepartAfterS = afterS - lateS })).Vehicles[1].Plan.DepartS - (afterS - lateS), 0, 0.011);
    }

    [Fact]
    public void A_gap_that_no_grid_in_memory_can_show_is_refused_with_the_estimate()
    {
        Scenario scenario = Field(Vehicle(7, -900, 0, 900, 0)) with
        {
            AreaM = Box(-1000, -1000, 1000, 1000),
            KeepOut = [Zone("south", 0, -2000, 1, 400), Zone("north", 0, 408, 1, 2000)],
        };

        string message = Assert.Throws<RefusalException>(() => FleetPlanner.Plan(scenario, Table, 5_000_000, null, default)).Message;

        Assert.Matches(@"vehicle 7: .* about [\d.]+ GB of memory, and the limit is 0.005 GB. Make the area smaller", message);
    }

    [Fact]
    public void Plans_that_fail_the_independent_check_are_never_returned()
    {
        // The search does not read a table's profile, so only the checker can notice the wrong one.
        var error = Assert.Throws<RefusalException>(() => FleetPlanner.Plan(Field(Across), profile => Table(profile with { WindMps = 1 })));

        Assert.Contains("fail their check", error.Message);
        Assert.Contains("another profile", error.Message);
    }

    private static double Number(string message, string pattern) =>
        double.Parse(Regex.Match(message, pattern).Groups[1].Value, CultureInfo.InvariantCulture);

    private static string Refused(Scenario scenario, params string[] parts) => Says(() => Plan(scenario), parts);

    private static string RefusedAtOnce(Scenario scenario, params string[] parts) =>
        Says(() => FleetPlanner.Plan(scenario, _ => throw new InvalidOperationException("No table should be needed.")), parts);

    private static string Says(Func<FleetPlan> plan, string[] parts)
    {
        string message = Assert.Throws<RefusalException>(plan).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
        return message;
    }
}
