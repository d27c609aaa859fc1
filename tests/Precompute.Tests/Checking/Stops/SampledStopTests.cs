using NetTopologySuite.Geometries;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Checking.Stops.Stoppers;

namespace SafePath.Precompute.Tests.Checking.Stops;

/// <summary>Curved, sloping random flights, measured by the checker and by sampling the planner's reserves.</summary>
public class SampledStopTests
{
    private const double StepS = 0.1;

    [Fact]
    public void Spans_and_least_gaps_of_stops_agree_with_sampling()
    {
        var random = new Random(14);
        int hazards = 0, tight = 0;
        for (int run = 0; run < 30; run++)
        {
            FleetPlan fleet = Pair(random);
            var (first, second) = ((MulticopterPlan)fleet.Vehicles[0].Plan, (MulticopterPlan)fleet.Vehicles[1].Plan);
            double[] stopsS = Times(first.DepartS, first.ArriveS);
            (double TimeS, Enu AtM)[] track =
                [.. Times(first.DepartS, Math.Max(first.ArriveS, second.ArriveS) + 1).Select(timeS => (timeS, second.PositionAtM(timeS)))];
            double[] gapsM = [.. stopsS.Select((stopS, i) => LeastM(ReserveOf(first, stopS), second, track.AsSpan(i)))];

            StopHazard hazard = Find(fleet, fleet.Scenario.SeparationM, HazardCause.Stop);

            AssertSpans(hazard?.Spans ?? [], stopsS, [.. gapsM.Select(gapM => gapM - fleet.Scenario.SeparationM)]);
            if (hazard is { GapM: { } leastM, OtherS: { } otherS })
            {
                Assert.Equal(leastM, GapM(ReserveOf(first, hazard.WorstS), second, otherS, second.PositionAtM(otherS)), 0.0011);
                Assert.True(otherS >= hazard.WorstS - 1e-9 && leastM <= gapsM.Min() + (leastM > 0 ? 0.001 : 0.2));
                tight += leastM > 0.01 && Find(fleet, leastM - 0.003, HazardCause.Stop) is null ? 1 : 0;
                hazards += leastM > 0.01 ? 1 : 0;
            }
        }

        Assert.InRange(hazards, 5, 25);
        Assert.Equal(hazards, tight);
    }

    [Fact]
    public void Spans_of_an_abort_of_all_agree_with_sampling()
    {
        var random = new Random(15);
        int hazards = 0;
        for (int run = 0; run < 30; run++)
        {
            FleetPlan fleet = Pair(random);
            MulticopterPlan[] plans = [.. fleet.Vehicles.Select(vehicle => (MulticopterPlan)vehicle.Plan)];
            double[] ordersS = Times(plans.Min(plan => plan.DepartS), plans.Max(plan => plan.ArriveS));
            double[] windowsS =
            [
                .. plans.Select(plan => Math.Min(new PlannedStops(plan, Profile).LongestWait().WaitS, StopRules.MaxWaitS))
                    .Select(waitS => 3.54 + waitS + (StopRules.RampS(Profile) / 2)),
            ];
            Enu[] Places(int i, double orderS) =>
                [.. Enumerable.Range(0, 41).Select(k => plans[i].PositionAtM(orderS + (k * windowsS[i] / 40)))];
            double SpareM(double orderS) => Places(1, orderS) is var others
                ? Places(0, orderS).Min(atM => others.Min(otherM => (atM - otherM).HorizontalLength)) - 8 - fleet.Scenario.SeparationM
                : default;

            StopHazard hazard = Find(fleet, fleet.Scenario.SeparationM, HazardCause.AbortOfAll);

            AssertSpans(hazard?.Spans ?? [], ordersS, [.. ordersS.Select(SpareM)]);
            hazards += hazard is null ? 0 : 1;
        }

        Assert.InRange(hazards, 5, 25);
    }

    [Fact]
    public void Spans_of_trespasses_agree_with_sampled_polygon_distances()
    {
        var random = new Random(16);
        int found = 0;
        for (int run = 0; run < 30; run++)
        {
            var centreM = new Enu(random.Next(-40, 40), random.Next(-40, 40));
            Enu[] starM =
                [.. Enumerable.Range(0, 9).Select(i => centreM + (random.Next(2, 25) * new Enu(Math.Cos(0.69 * i), Math.Sin(0.69 * i))))];
            var polygon = new NetTopologySuite.Geometries.Polygon(new LinearRing([.. starM.Append(starM[0]).Select(Flat)]));
            var zone = new KeepOutZone("star", starM) { FloorM = random.Next(0, 18) };
            FleetPlan fleet = Sketch.Fleet(Enveloped(DenseSamplingTests.Wander(1, random)));
            var plan = (MulticopterPlan)fleet.Vehicles[0].Plan;
            double[] stopsS = Times(plan.DepartS, plan.ArriveS);
            double SpareM(Reserve reserve) => Math.Max(
                zone.FloorM.Value - reserve.TopM,
                polygon.Distance(new LineString([Flat(reserve.FromM), Flat(reserve.ToM)])) - reserve.RadiusM);

            Trespass trespass =
                PlanChecker.Check(fleet with { Scenario = fleet.Scenario with { KeepOut = [zone] } }).Stops.Trespasses.SingleOrDefault();

            AssertSpans(trespass?.Spans ?? [], stopsS, [.. stopsS.Select(stopS => SpareM(ReserveOf(plan, stopS)))]);
            found += trespass is null ? 0 : 1;
        }

        Assert.InRange(found, 5, 25);
    }

    /// <summary>Every instant that fails is in a span, and every instant in a span fails or nearly does.</summary>
    private static void AssertSpans(IReadOnlyList<PlanSpan> spans, double[] timesS, double[] sparesM)
    {
        foreach (var (timeS, spareM) in timesS.Zip(sparesM))
        {
            bool listed = spans.Any(span => span.FromS <= timeS && timeS <= span.UntilS);
            Assert.True(listed ? spareM < 0.5 : spareM >= -1e-6, $"At {timeS} s there are {spareM} m to spare.");
        }
    }

    private static StopHazard Find(FleetPlan fleet, double separationM, HazardCause cause) =>
        PlanChecker.Check(fleet with { Scenario = fleet.Scenario with { SeparationM = separationM } })
            .Stops.Hazards.SingleOrDefault(hazard => hazard.Cause == cause && hazard.VehicleId == 1);

    private static FleetPlan Pair(Random random)
    {
        double Any(double size) => size * ((2 * random.NextDouble()) - 1);
        var sketch = new Sketch(2, new Enu(Any(60), 60 + Any(20)), new Enu(Any(60), Any(15) - 40 + (50 * random.Next(2))));
        PlannedMulticopter other =
            (sketch with { DepartS = Any(20), HeightM = 20 + Any(10), Pace = Profile.Plan with { SpeedMps = 4 } }).Build();
        other = other with { Plan = Sketch.Wobble(other.Plan, other.Plan.CruiseFromS + 1, 1.5, new Enu(Any(0.3), Any(0.3), Any(0.15))) };
        FleetPlan fleet = Sketch.Fleet(Enveloped(DenseSamplingTests.Wander(1, random)), Enveloped(other));
        return fleet with { Scenario = fleet.Scenario with { SeparationM = 8 + Any(6) } };
    }

    private static Coordinate Flat(Enu pointM) => new(pointM.East, pointM.North);

    private static double[] Times(double fromS, double untilS) =>
        [.. Enumerable.Range(0, (int)((untilS - fromS) / StepS)).Select(i => fromS + (i * StepS))];

    private static Reserve ReserveOf(MulticopterPlan plan, double timeS) =>
        Sized.At(timeS, plan.Trajectory.At(timeS).PositionM, plan.Trajectory.At(timeS).VelocityMps);

    private static Reserves Sized { get; } = new(Profile, Sketch.Tube);

    private static double LeastM(Reserve reserve, MulticopterPlan other, ReadOnlySpan<(double TimeS, Enu AtM)> track)
    {
        double leastM = double.PositiveInfinity;
        foreach (var (timeS, atM) in track)
        {
            leastM = Math.Min(leastM, GapM(reserve, other, timeS, atM));
        }

        return leastM;
    }

    private static double GapM(Reserve reserve, MulticopterPlan other, double timeS, Enu atM)
    {
        Enu lineM = reserve.ToM - reserve.FromM, offsetM = atM.Horizontal - reserve.FromM;
        double asideM = (offsetM - (Math.Clamp(offsetM.Dot(lineM) / (lineM.Dot(lineM) + 1e-30), 0, 1) * lineM)).Length - reserve.RadiusM
            - (timeS > other.TrackFromS + 0.1 && timeS < other.TrackUntilS - 0.1 ? 2 : 4);
        double aboveM = atM.Up - other.Tube.HalfHeightM - reserve.TopAtM(timeS);
        return Math.Min(asideM, aboveM) > 0 ? double.Hypot(asideM, aboveM) : Math.Max(asideM, aboveM);
    }
}
