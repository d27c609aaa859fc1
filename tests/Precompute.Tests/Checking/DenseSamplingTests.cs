using NetTopologySuite.Geometries;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Precompute.Tests.Checking;

/// <summary>Curved random flights, measured by the checker and by the slow, obvious method.</summary>
public class DenseSamplingTests
{
    [Fact]
    public void Least_distances_are_never_over_the_sampled_ones_and_only_just_under()
    {
        var random = new Random(2);
        int apart = 0;
        for (int run = 0; run < 40; run++)
        {
            FleetPlan fleet = Sketch.Fleet(Wander(1, random), Wander(2, random));
            var (first, second) = ((MulticopterPlan)fleet.Vehicles[0].Plan, (MulticopterPlan)fleet.Vehicles[1].Plan);
            double separationM = double.MaxValue, gapM = double.MaxValue;
            foreach (double timeS in Times(0.001, first, second))
            {
                Enu betweenM = first.Trajectory.At(timeS).PositionM - second.Trajectory.At(timeS).PositionM;
                double asideM = betweenM.HorizontalLength - RadiusM(first, timeS) - RadiusM(second, timeS);
                separationM = Math.Min(separationM, betweenM.Length);
                gapM = Math.Min(gapM, double.Hypot(Math.Max(0, asideM), Math.Max(0, Math.Abs(betweenM.Up) - 3)));
            }

            CheckResult result = PlanChecker.Check(fleet);
            Assert.InRange(separationM - result.MinSeparationM.Value, -1e-7, 1e-3);
            Assert.InRange(gapM - result.MinTubeGapM.Value, -1e-7, 1e-2);
            Assert.Equal(gapM < 5, result.Violations.Any(text => text.StartsWith("Vehicles 1 and 2", StringComparison.Ordinal)));
            apart += gapM < 5 ? 0 : 1;
        }

        Assert.InRange(apart, 8, 32);
    }

    [Fact]
    public void Zone_verdicts_agree_with_sampled_polygon_distances()
    {
        var random = new Random(3);
        int clear = 0;
        for (int run = 0; run < 40; run++)
        {
            var centreM = new Enu(random.Next(-40, 40), random.Next(-30, 30));
            Enu[] starM =
                [.. Enumerable.Range(0, 9).Select(i => centreM + (random.Next(2, 25) * new Enu(Math.Cos(0.69 * i), Math.Sin(0.69 * i))))];
            Coordinate[] ring = [.. starM.Append(starM[0]).Select(corner => new Coordinate(corner.East, corner.North))];
            var polygon = new NetTopologySuite.Geometries.Polygon(new LinearRing(ring));
            FleetPlan fleet = Sketch.Fleet(Wander(1, random));
            var plan = (MulticopterPlan)fleet.Vehicles[0].Plan;
            bool isClear = Times(0.01, plan).All(timeS =>
                plan.Trajectory.At(timeS).PositionM is var at && polygon.Distance(new Point(at.East, at.North)) >= RadiusM(plan, timeS));

            CheckResult result = PlanChecker.Check(
                fleet with { Scenario = fleet.Scenario with { KeepOut = [new KeepOutZone("star", starM)] } });
            Assert.Equal(isClear, !result.Violations.Any(text => text.Contains("\"star\"", StringComparison.Ordinal)));
            clear += isClear ? 1 : 0;
        }

        Assert.InRange(clear, 8, 32);
    }

    internal static double RadiusM(MulticopterPlan plan, double timeS) =>
        timeS > plan.TrackFromS + 0.1 && timeS < plan.TrackUntilS - 0.1 ? 2 : 4;

    private static IEnumerable<double> Times(double stepS, params MulticopterPlan[] plans)
    {
        double fromS = plans.Min(plan => plan.DepartS) - 1, untilS = plans.Max(plan => plan.ArriveS) + 1;
        return Enumerable.Range(0, (int)((untilS - fromS) / stepS)).Select(i => fromS + (i * stepS));
    }

    internal static PlannedMulticopter Wander(int id, Random random)
    {
        double Any(double size) => size * ((2 * random.NextDouble()) - 1);
        int side = id == 1 ? 1 : -1;
        var sketch = new Sketch(id, new Enu((-40 * side) + Any(15), Any(25)), new Enu((40 * side) + Any(15), Any(25)));
        PlannedMulticopter vehicle = (sketch with { DepartS = Any(5), HeightM = 14 + Any(4) }).Build();
        return vehicle with { Plan = Sketch.Wobble(vehicle.Plan, vehicle.Plan.CruiseFromS + 1, 2.5, new Enu(Any(1), Any(1), Any(0.3))) };
    }
}
