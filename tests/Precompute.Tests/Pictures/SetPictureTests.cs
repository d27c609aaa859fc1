using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Pictures;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Pictures;
using static SafePath.Testing.StraightFlights;

namespace SafePath.Precompute.Tests.Pictures;

public class SetPictureTests
{
    [Theory]
    [InlineData(PlanningMethod.Tracking, 13, 75)]
    [InlineData(PlanningMethod.Basic, 25, 100)]
    [InlineData(PlanningMethod.Centralized, 19, 100)]
    public void In_a_city_with_nothing_in_the_way_the_set_is_a_disc_that_reaches_the_start_at_the_departure(
        PlanningMethod method, double speedMps, double goalM)
    {
        PlannedUnicycle vehicle = Fly(1, method, Courier, new Enu(900, -1200), default, 100, arriveByS: 7);
        SetPicture picture = Assert.Single(SetPictures.Of(InSquare(5000, 100, vehicle)));

        Assert.Equal((null, speedMps), (picture.Headings, picture.SpeedMps));
        Assert.Equal(vehicle.Plan.DepartS, picture.Frames[0].TimeS, 1e-6);
        Assert.Equal(0, picture.Frames[0].Set.BeyondM(vehicle.Task.StartM), picture.CellM);
        Assert.All(picture.Frames, frame => Assert.All(
            Assert.Single(frame.Set.RingsM), atM => Assert.Equal(goalM + (speedMps * (7 - frame.TimeS)), atM.Length, picture.CellM)));
    }

    [Fact]
    public void A_goal_smaller_than_a_cell_still_grows_its_set()
    {
        PlannedUnicycle vehicle = Fly(1, PlanningMethod.Tracking, Courier, new Enu(900, -1200), new Enu(3, 4), goalRadiusM: 1);
        SetPicture picture = Assert.Single(SetPictures.Of(InSquare(5000, 10, vehicle)));

        Assert.InRange(picture.CellM, 4, 20);
        Assert.Equal(0, picture.Frames[0].Set.BeyondM(vehicle.Task.StartM), 3 * picture.CellM);
    }

    [Theory]
    [InlineData(PlanningMethod.Tracking)]
    [InlineData(PlanningMethod.Basic)]
    [InlineData(PlanningMethod.LeastRestrictive)]
    public void A_unicycles_set_reaches_its_start_at_the_departure_and_lies_only_behind_its_goal(PlanningMethod method)
    {
        PlannedUnicycle vehicle = Fly(1, method, Paper, new Enu(-0.6, -0.45), default, 0.25);
        SetPicture picture = Assert.Single(SetPictures.Of(InSquare(1, 0.1, vehicle)));

        Assert.NotNull(picture.Headings);
        Assert.Equal(0, picture.Frames[0].Set.BeyondM(vehicle.Task.StartM), picture.CellM / 2);
        Assert.InRange(picture.Frames[30].Set.BeyondM(vehicle.Task.StartM), 0.2, 0.33);
        Assert.InRange(picture.Frames[0].Set.BeyondM(-0.7 * vehicle.Task.StartM), 0.2, 0.4);
    }

    [Fact]
    public void The_set_keeps_out_of_zones_and_of_the_obstacles_that_earlier_vehicles_induce()
    {
        PlannedUnicycle first = Fly(1, PlanningMethod.Tracking, Courier, new Enu(500, -1200), new Enu(500, 600), 100);
        PlannedUnicycle last = Fly(3, PlanningMethod.Tracking, Courier, new Enu(-500, 1200), new Enu(-500, -600), 100);
        FleetPlan fleet = InSquare(1500, 100, first, Fly(2, PlanningMethod.Tracking, Courier, new Enu(0, 1400), default, 100), last);
        Enu[] zoneM = [new(-400, 200), new(-200, 200), new(-200, 400), new(-400, 400)];
        fleet = fleet with { Scenario = fleet.Scenario with { KeepOut = [new KeepOutZone("zone", zoneM)] } };
        SetPicture picture = Assert.Single(SetPictures.Of(fleet, [2]));

        double slackM = picture.CellM / 4;
        Assert.All(picture.Frames.SkipLast(1), frame =>
        {
            Enu otherM = first.Plan.PositionAtM(frame.TimeS);
            Assert.All(Assert.Single(frame.Obstacles.RingsM), atM => Assert.Equal(100 + 25 + 25, (atM - otherM).Length, slackM));
            Assert.InRange(frame.Set.BeyondM(otherM), 150 - slackM, double.MaxValue);
            Assert.InRange(frame.Set.BeyondM(new Enu(-300, 300)), 125 - slackM, double.MaxValue);
        });
        Assert.InRange(picture.Frames[0].Set.BeyondM(new Enu(-600, 600)), double.MinValue, 0);
    }

    [Theory]
    [InlineData(3, new[] { 1, 2, 3 })]
    [InlineData(9, new[] { 9 })]
    public void By_default_a_small_fleet_is_drawn_whole_and_a_large_one_by_its_last(int count, int[] expected) =>
        Assert.Equal(expected, SetPictures.Of(Hops(count)).Select(picture => picture.VehicleId));

    [Fact]
    public void Ids_are_chosen_once_each_in_priority_order_and_others_are_bad_input()
    {
        Scenario scenario = Hops(3).Scenario;

        Assert.Equal([1, 3], SetPictures.Choose(scenario, ["3", "1", "3"]));
        Assert.Empty(SetPictures.Choose(scenario, ["none"]));
        Assert.Null(SetPictures.Choose(scenario, []));
        Assert.Contains("one of 1, 2, 3.", Assert.Throws<InputException>(() => SetPictures.Choose(scenario, ["4"])).Message);
        Assert.Throws<InputException>(() => SetPictures.Choose(scenario, ["1.0"]));
        Assert.Throws<InputException>(() => SetPictures.Choose(scenario, ["none", "1"]));
    }

    [Fact]
    public void A_picture_that_cannot_be_afforded_is_left_out_and_the_others_stay()
    {
        FleetPlan fleet = Hops(2);
        var early = (PlannedUnicycle)fleet.Vehicles[0];
        var messages = new List<string>();

        fleet = fleet with { Vehicles = [early with { Task = early.Task with { ArriveByS = 1e9 } }, fleet.Vehicles[1]] };

        Assert.Equal(2, Assert.Single(SetPictures.Of(fleet, null, messages.Add)).VehicleId);
        Assert.Contains(messages, message => message.Contains("without the set of vehicle 1") && message.Contains("afforded"));
    }

    [Fact]
    public void Cancelling_stops_a_picture_that_has_begun()
    {
        using var source = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(() => SetPictures.Of(Hops(1), null, _ => source.Cancel(), source.Token));
    }

    private static FleetPlan Hops(int count) => InSquare(
        1, 0.1, [.. Enumerable.Range(1, count).Select(id => Fly(id, PlanningMethod.Basic, Paper, new Enu(0.3, 0), default, 0.25, id))]);
}
