using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Planning.Routes.RouteScenes;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning.Routes;

public class WaitTests
{
    private static readonly MulticopterTask Eastward = Route(3, new Enu(-90, 0), new Enu(90, 0), At(-70, 0), At(0, 0), At(70, 0));

    /// <summary>One vehicle lands on the first half of the way early on, and another hovers on the second half for long.</summary>
    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(400)]
    public void A_route_that_no_departure_clears_waits_at_a_waypoint_for_no_longer_than_it_must(double arriveByS)
    {
        MulticopterTask lands = Route(1, new Enu(-45, -90), new Enu(-45, 0), At(-45, -60)) with { DepartAfterS = 25 };
        MulticopterTask hovers = Route(2, new Enu(45, 30), new Enu(45, 30), At(45, 0, holdS: 100));

        FleetPlan fleet = Plan(Field(lands, hovers, Eastward with { DepartAfterS = 0, ArriveByS = arriveByS }));

        MulticopterPlan plan = PlanOf(fleet, 2);
        double leavesS = PlanOf(fleet, 1).WaypointTimesS[0] + 100;
        Assert.InRange(plan.DepartS, 0, 40);
        Assert.Equal(0, (plan.PositionAtM(leavesS - 20) - new Enu(0, 0, 10)).Length, 0.001);
        Assert.InRange(plan.WaypointTimesS[2] - leavesS, 0, 15);
        Assert.InRange(PlanChecker.Check(fleet).MinTubeGapM.Value, SeparationM - 1e-6, 2 * SeparationM);
    }

    [Fact]
    public void A_route_with_no_time_to_wait_is_still_refused()
    {
        MulticopterTask hovers = Route(2, new Enu(45, 30), new Enu(45, 30), At(45, 0, holdS: 100));

        Assert.Contains("no departure is clear", Refusal(Field(hovers, Eastward with { DepartAfterS = 0, ArriveByS = 120 })));
    }
}
