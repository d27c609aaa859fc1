using SafePath.Checking.Plans.Geometry;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Checking;

namespace SafePath.Precompute.Tests.Checking.Unicycles;

/// <summary>Random turns and ragged sets, whose pieces come and go, measured by the checker and by sampling.</summary>
public class SampledFleetTests
{
    private const int Runs = 30;

    private readonly Random _random = new(5);

    [Theory]
    [InlineData("tube", "tube")]
    [InlineData("tube", "set")]
    [InlineData("set", "set")]
    [InlineData("multicopter", "tube")]
    [InlineData("multicopter", "set")]
    public void Least_distances_are_never_over_the_sampled_ones_and_only_just_under(string firstKind, string secondKind)
    {
        int apart = 0;
        for (int run = 0; run < Runs; run++)
        {
            PlannedVehicle one = firstKind == "multicopter" ? DenseSamplingTests.Wander(1, _random) : Wander(1, firstKind, default, 0);
            double nearS = one.Plan.DepartS + (_random.NextDouble() * 0.7 * (one.Plan.ArriveS - one.Plan.DepartS));
            PlannedUnicycle two = Wander(2, secondKind, one.Plan.PositionAtM(nearS), nearS - 0.5);
            var (first, second) = (one.Plan, two.Plan);
            var (fromS, untilS) = first is MulticopterPlan
                ? (second.DepartS, second.ArriveS)
                : (Math.Max(first.DepartS, second.DepartS), Math.Min(first.ArriveS, second.ArriveS));
            double separationM = Least(fromS, untilS, timeS => (first.PositionAtM(timeS) - second.PositionAtM(timeS)).Length);

            // A set jumps between its spans, so each is sampled up to its own end.
            double[] jumpsS =
                [fromS, .. JumpsS(first).Concat(JumpsS(second)).Where(timeS => timeS > fromS && timeS < untilS).Order(), untilS];
            double GapM(double timeS) => Snapshot.Of(first, timeS).DistanceM(Snapshot.Of(second, timeS));
            double gapM = jumpsS.Zip(jumpsS.Skip(1), (from, until) => Least(from, until - 1e-12, GapM, 30)).Min();

            CheckResult result = PlanChecker.CheckClaims(Sketch.Fleet(one, two));
            Assert.InRange(separationM - result.MinSeparationM.Value, -1e-7, 1e-5);
            Assert.InRange(gapM - result.MinTubeGapM.Value, -1e-7, 1e-5);
            Assert.Equal(gapM < 5, result.Violations.Any(text => text.StartsWith("Vehicles 1 and 2", StringComparison.Ordinal)));
            apart += gapM < 5 ? 0 : 1;
        }

        Assert.InRange(apart, Runs / 10, Runs * 9 / 10);
    }

    [Theory]
    [InlineData("tube")]
    [InlineData("set")]
    public void Zone_verdicts_agree_with_sampled_polygon_distances(string kind)
    {
        int clear = 0;
        for (int run = 0; run < 2 * Runs; run++)
        {
            PlannedUnicycle vehicle = Wander(1, kind, default, 0);
            Enu[] starM = [.. Enumerable.Range(0, 9).Select(i => _random.Next(1, 20) * new Enu(Math.Cos(0.69 * i), Math.Sin(0.69 * i)))];
            var star = Snapshot.Polygon(starM);
            bool isClear = Least(0, vehicle.Plan.ArriveS, timeS => Snapshot.Of(vehicle.Plan, timeS).DistanceM(star)) > 0;

            Assert.Equal(isClear, FenceTests.Zone(vehicle, starM) is null);
            clear += isClear ? 1 : 0;
        }

        Assert.InRange(clear, Runs / 5, Runs * 9 / 5);
    }

    [Fact]
    public void A_flight_is_found_to_leave_its_set_just_when_a_sample_is_outside()
    {
        int inside = 0;
        for (int run = 0; run < 2 * Runs; run++)
        {
            var glide = new Glide(1, new Pose(0, 0, Any(3)), Glide.Leg(1, Any(1)), Glide.Leg(1, Any(1)));
            PlannedUnicycle vehicle = glide.Fed([.. glide.Spans(0.5).Select(span => Ragged(span, 4, 1, 0.5))]);
            var plan = (FeedbackPlan)vehicle.Plan;
            bool isInside = Least(0, 2, timeS => -plan.Occupancy.BeyondM(plan.PositionAtM(timeS), timeS)) >= 0;

            IReadOnlyList<string> violations = PlanChecker.CheckClaims(Sketch.Fleet(vehicle)).Violations;
            Assert.Equal(isInside, !violations.Any(text => text.Contains("flight leaves its set") || text.Contains("is outside its set")));
            inside += isInside ? 1 : 0;
        }

        Assert.InRange(inside, Runs / 5, Runs * 9 / 5);
    }

    [Fact]
    public void A_bound_over_an_interval_is_never_over_a_distance_in_it()
    {
        Enu Level(double size) => new(Any(size), Any(size));
        Enu Spatial(double size) => Level(size) with { Up = Any(size) };
        Arc Turn() => Arc.Turning(0, 4, Spatial(10), Level(10), Any(2));
        for (int run = 0; run < 5000; run++)
        {
            Arc other = run % 2 == 0 ? Turn() : new Arc(0, 4, new Motion(Spatial(10), Spatial(5), Spatial(3), Spatial(3)));
            var gap = new TubeGap(Turn(), other, new Cylinder(1 + Any(1), 1 + Any(1)));
            double untilS = 4 * _random.NextDouble() * _random.NextDouble();
            double sampledM = Enumerable.Range(0, 21).Min(i => gap.Around(untilS * i / 20, 0).DistanceM);

            Assert.InRange(Approach.FloorM(gap, 0, untilS), 0, sampledM + 1e-12);
        }
    }

    private static IEnumerable<double> JumpsS(FlightPlan plan) => (plan as FeedbackPlan)?.Occupancy.Spans.Select(span => span.FromS) ?? [];

    /// <summary>Samples evenly, and then ever more finely around each sample that is under its neighbours.</summary>
    private static double Least(double fromS, double untilS, Func<double, double> value, int steps = 150)
    {
        double TimeS(int i) => Math.Min(untilS, fromS + ((untilS - fromS) * Math.Max(i, 0) / steps));
        double[] values = [.. Enumerable.Range(0, steps + 1).Select(i => value(TimeS(i)))];
        return untilS - fromS < 1e-7 ? values.Min() : Enumerable.Range(0, steps + 1)
            .Where(i => (i == 0 || values[i] < values[i - 1]) && (i == steps || values[i] <= values[i + 1]))
            .OrderBy(i => values[i])
            .Take(steps > 6 ? 2 : 1)
            .Min(i => Math.Min(values[i], Least(TimeS(i - 1), TimeS(i + 1), value, 6)));
    }

    private double Any(double size) => size * ((2 * _random.NextDouble()) - 1);

    private PlannedUnicycle Wander(int id, string kind, Enu nearM, double departS)
    {
        Leg[] legs = [.. Enumerable.Range(0, 3).Select(_ => Glide.Leg(0.8 + Any(0.3), Any(2), 10 + Any(5)))];
        var glide = new Glide(id, new Pose(nearM.East + Any(14), nearM.North + Any(14), Any(3)), legs)
        {
            DepartS = departS,
            HeightM = Math.Abs(nearM.Up + Any(4)),
        };
        return kind == "tube" ? glide.Tracked() : glide.Fed([.. glide.Spans(0).Select(span => Ragged(span, 4, 3, 2))]);
    }

    /// <summary>Scatters copies of the span's piece, and moves each edge at random, so that some touch nothing and some cross.</summary>
    private OccupiedSpan Ragged(OccupiedSpan span, int count, double scatterM, double roughM)
    {
        Outline Roughen(Outline outline)
        {
            Outline shift = Outline.Around(new Enu(Any(scatterM), Any(scatterM)), roughM * (0.7 + Any(0.7)));
            for (int side = 0; side < Outline.Sides; side++)
            {
                outline[side] += shift[side] + Any(roughM) + (_random.Next(3) == 0 ? 3 : 0);
            }

            return outline;
        }

        var (from, until) = span.Pieces[0];
        return span with { Pieces = [.. Enumerable.Range(0, count).Select(_ => new MovingOutline(Roughen(from), Roughen(until)))] };
    }
}
