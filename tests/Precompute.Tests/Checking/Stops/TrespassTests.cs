using SafePath.Checking.Plans;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Checking.Stops.Stoppers;

namespace SafePath.Precompute.Tests.Checking.Stops;

public class TrespassTests
{
    private static readonly FleetPlan Fleet = Sketch.Fleet(Line(1, new Enu(-200, 0), new Enu(200, 0), heightM: 30));

    [Fact]
    public void A_stop_over_a_low_zone_comes_down_in_it_and_that_breaks_no_rule()
    {
        CheckResult result = With(new KeepOutZone("school", Sketch.Square(20)) { CeilingM = 15 });

        Trespass trespass = Assert.Single(result.Stops.Trespasses);
        Assert.Equal((1, "school"), (trespass.VehicleId, trespass.Zone));
        AssertSpan((-20 - 6 - 10) / 5.0, (20 + 6) / 5.0, Assert.Single(trespass.Spans));
        Assert.True(result.FailSafe);
        Assert.Equal(
            ["Vehicle 1: a stop from -7.3 to 5.3 s could come down in or through the keep-out zone \"school\"."],
            StopText.Trespasses(result.Stops));
    }

    [Theory]
    [InlineData(10, 20, 1)]
    [InlineData(31.501, 50, 0)]
    public void A_stop_sinks_through_a_zone_below_it_and_not_one_above(double floorM, double ceilingM, int count) => Assert.Equal(
        count, With(new KeepOutZone("lane", Sketch.Square(20)) { FloorM = floorM, CeilingM = ceilingM }).Stops.Trespasses.Count);

    [Theory]
    [InlineData(6.001, 0)]
    [InlineData(5.999, 1)]
    public void A_zone_beside_the_path_counts_as_far_out_as_the_reserve(double asideM, int count) =>
        Assert.Equal(count, With(new KeepOutZone("spike", [new(0, asideM), new(9, 50), new(-9, 50)])).Stops.Trespasses.Count);

    [Fact]
    public void A_hole_is_no_part_of_a_zone()
    {
        var ring = new KeepOutZone("ring", Sketch.Square(100)) { HolesM = [Sketch.Square(50)], CeilingM = 5 };

        IReadOnlyList<PlanSpan> spans = Assert.Single(With(ring).Stops.Trespasses).Spans;

        Assert.Equal(2, spans.Count);
        AssertSpan((-100 - 16) / 5.0, (-50 + 6) / 5.0, spans[0]);
        AssertSpan((50 - 16) / 5.0, (100 + 6) / 5.0, spans[1]);
    }

    [Fact]
    public void A_stop_near_the_area_s_edge_may_come_down_outside()
    {
        Enu[] notchedM = [new(-300, -50), new(300, -50), new(300, 50), new(1, 50), new(0, 3.6), new(-1, 50), new(-300, 50)];

        CheckResult result = PlanChecker.Check(Fleet with { Scenario = Fleet.Scenario with { AreaM = notchedM } });

        Assert.Empty(result.Violations);
        Assert.Null(Assert.Single(result.Stops.Trespasses).Zone);
        Assert.EndsWith("could come down outside the area.", Assert.Single(StopText.Trespasses(result.Stops)));
        Assert.Empty(With().Stops.Trespasses);
    }

    private static CheckResult With(params KeepOutZone[] zones)
    {
        CheckResult result = PlanChecker.Check(Fleet with { Scenario = Fleet.Scenario with { KeepOut = zones } });
        Assert.Empty(result.Violations);
        return result;
    }
}
