using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning;
using static SafePath.Precompute.Tests.Planning.Routes.RouteScenes;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning;

public class OrderTests
{
    private static readonly MulticopterTask Short = Route(1, new Enu(0, -80), new Enu(0, 30), At(0, 0));
    private static readonly MulticopterTask Long = Route(2, new Enu(-80, 0), new Enu(90, 0), At(0, 0), At(90, 90), At(90, 0));

    [Fact]
    public void A_vehicle_with_no_time_to_spare_is_put_first()
    {
        double neededS = PlanOf(Plan(Field(Long))).ArriveS + GroundRules.ArrivalSlackS(Quad) + 0.1;
        Scenario scenario = Field(Short with { DepartAfterS = 1 }, Long with { DepartAfterS = 0, ArriveByS = neededS });
        Assert.Throws<RefusalException>(() => Plan(scenario));

        FleetPlan fleet = FleetPlanner.PlanInAnyOrder(scenario, Table);

        Assert.Equal([2, 1], fleet.Scenario.Vehicles.Select(task => task.Id));
        Assert.True(PlanChecker.Check(fleet).Passed);
    }

    [Fact]
    public void The_long_flight_is_put_first_if_the_short_one_holds_the_fleet_up()
    {
        Scenario scenario = Field(Short, Long) with { FailSafe = FailSafeMode.Require };
        static double EndS(FleetPlan fleet) => fleet.Vehicles.Max(vehicle => vehicle.Plan.ArriveS);

        FleetPlan fleet = FleetPlanner.PlanInAnyOrder(scenario, Table);

        Assert.Equal(EndS(Plan(scenario with { Vehicles = [Long] })), EndS(fleet), 1e-6);
        Assert.True(EndS(Plan(scenario)) > EndS(fleet) + 10);
    }

    [Fact]
    public void An_order_that_is_quick_enough_is_kept_and_no_other_is_tried()
    {
        List<string> said = [];
        Scenario scenario = Field(Vehicle(1, -20, 50, 20, 50), Vehicle(2, -80, 0, 80, 0));

        Assert.Equal(Examples.Bytes(Plan(scenario)), Examples.Bytes(FleetPlanner.PlanInAnyOrder(scenario, Table, said.Add)));
        Assert.DoesNotContain(said, line => line.Contains("other orders"));
    }

    [Fact]
    public void If_no_order_will_do_the_refusal_is_that_of_the_one_given()
    {
        Scenario scenario = Field(Vehicle(7, -50, 0, 50, 0), Vehicle(8, -50, 10, 50, 50));

        string message = Assert.Throws<RefusalException>(() => FleetPlanner.PlanInAnyOrder(scenario, Table)).Message;

        Assert.StartsWith(Assert.Throws<RefusalException>(() => Plan(scenario)).Message, message);
        Assert.Contains("1 other order(s) were refused too", message);
    }

    [Fact]
    public async Task Plans_do_not_depend_on_how_the_cores_are_shared()
    {
        Scenario all = Examples.Fleet("scatter-50");
        Scenario scenario = all with { FailSafe = FailSafeMode.Require, Vehicles = [.. all.Vehicles.Take(10)] };
        byte[][] Planned() => Examples.Bytes(Examples.Plan(scenario));

        byte[][][] crowded = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(Planned)));

        byte[][] alone = Planned();
        Assert.All(crowded, bytes => Assert.Equal(alone, bytes));
    }
}
