using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Precompute.Tests.Checking;

/// <summary>Flights to a goal whose heights the planner may choose.</summary>
public class HeightRangeTests
{
    private const double HumpM = 5.0 / 3 * 0.05 * 3 * 3;

    private static readonly PlannedMulticopter Level = new Sketch(1, new Enu(-60, 0), new Enu(60, 0)).Build();

    /// <summary>It rises by <see cref="HumpM"/> and comes down again, with the top over the origin.</summary>
    private static readonly MulticopterPlan Hump =
        Sketch.Wobble(Level.Plan, ((Level.Plan.CruiseFromS + Level.Plan.CruiseUntilS) / 2) - 9, 3, new Enu(0, 0, 0.05)) with
        {
            Slopes = true,
        };

    [Theory]
    [InlineData(10, 10, true)]
    [InlineData(5, 30, true)]
    [InlineData(10.001, 30, false)]
    [InlineData(5, 9.999, false)]
    [InlineData(double.NaN, 30, false)]
    public void A_level_cruise_may_be_at_any_height_of_the_range(double lowM, double highM, bool passes) =>
        Assert.Equal(passes, Violations(Level.Plan, new HeightRange(lowM, highM)).Count == 0);

    [Fact]
    public void A_sloping_cruise_must_stay_in_the_range_throughout()
    {
        Assert.Empty(Violations(Hump, new HeightRange(10, 10 + HumpM)));
        Assert.Contains("it cruises at 10.75 m at", Assert.Single(Violations(Hump, new HeightRange(10, 9.999 + HumpM))));
    }

    [Fact]
    public void A_slope_needs_both_a_range_and_a_plan_that_declares_it()
    {
        Assert.Contains("its task gives no heightRangeM", Assert.Single(Violations(Hump, null)));
        Assert.Contains("change of height in cruise", Assert.Single(Violations(Hump with { Slopes = false }, new HeightRange(5, 30))));
    }

    [Theory]
    [InlineData(0.001, 0)]
    [InlineData(-0.001, 1)]
    public void The_top_of_a_slope_is_measured_against_a_zone_s_floor(double clearM, int violations)
    {
        var roof = new KeepOutZone("roof", Sketch.Square(30)) { FloorM = 10 + HumpM + Sketch.Tube.HalfHeightM + clearM };

        Assert.Equal(violations, Violations(Hump, new HeightRange(5, 30), roof).Count);
    }

    [Fact]
    public void The_top_of_a_slope_is_measured_against_the_traffic_above()
    {
        var crossing = new Sketch(2, new Enu(0, -60), new Enu(0, 60)) { HeightM = 20 };
        PlannedMulticopter above = (crossing with { DepartS = Hump.CruiseFromS - crossing.Build().Plan.CruiseFromS }).Build();

        CheckResult result = PlanChecker.Check(Sketch.Fleet(With(Hump, new HeightRange(5, 30)), above));

        Assert.Empty(result.Violations);
        Assert.Equal(10 - HumpM - (2 * Sketch.Tube.HalfHeightM), result.MinTubeGapM.Value, 1e-6);
    }

    private static PlannedMulticopter With(MulticopterPlan plan, HeightRange? rangeM) =>
        Level with { Plan = plan, Task = Level.Task with { HeightRangeM = rangeM, CruiseHeightM = rangeM is null ? 10 : 77 } };

    private static IReadOnlyList<string> Violations(MulticopterPlan plan, HeightRange? rangeM, params KeepOutZone[] zones)
    {
        FleetPlan fleet = Sketch.Fleet(With(plan, rangeM));
        return PlanChecker.Check(fleet with { Scenario = fleet.Scenario with { KeepOut = zones } }).Violations;
    }
}
