using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <param name="Cost">What is left of its violations and its roughness. Infinite if its climb or its landing is not clear.</param>
internal sealed record Fit(Spline Spline, bool IsSafe, double Cost);

/// <summary>
/// Bends a spline of fixed duration until it is within the plan's limits and clear of every obstacle: Newton's method
/// on the squares of all violations, plus a cost of roughness that is lowered until the violations vanish.
/// </summary>
internal sealed class Smoother(Airspace airspace, Spline first)
{
    private const int MostSteps = 30;

    private static readonly double[] Roughness = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];

    private readonly int _axes = first.Slopes ? 3 : 2;
    private readonly MotionCost _motion = new(airspace.Flyer, first.SpanS, first.Slopes);
    private readonly ObstacleCost _obstacles = new(airspace, first, first.Slopes);
    private readonly Penalty _penalty = new(first.PointsM.Length, first.Slopes ? 3 : 2);

    /// <summary>Bends a spline, with the same ends and times, until it is safe to fly or gets no better.</summary>
    /// <param name="isSmooth">It was bent before, with slightly other times, and so needs no first rough shaping.</param>
    public static Fit Smooth(Airspace airspace, Spline spline, bool isSmooth, CancellationToken cancellation)
    {
        double cost = double.PositiveInfinity;
        if (!airspace.CanClimb(spline.FromS) || airspace.LandingBlocker(spline.SpotM, spline.UntilS) is not null)
        {
            return new Fit(spline, IsSafe: false, cost);
        }

        var smoother = new Smoother(airspace, spline);
        double before = double.PositiveInfinity;
        foreach (double roughness in Roughness.AsSpan(isSmooth ? 2 : 0))
        {
            cancellation.ThrowIfCancellationRequested();
            (spline, cost) = smoother.Descend(spline, roughness);
            if (smoother._motion.InRange(spline) is var result && smoother._motion.IsKept(result) && airspace.IsClear(result.ToCruise()))
            {
                return new Fit(result, IsSafe: true, cost);
            }

            // If the limits can be met, the cost is mostly roughness and falls with it.
            if (cost > 0.6 * before)
            {
                break;
            }

            before = cost;
        }

        return new Fit(spline, IsSafe: false, cost);
    }

    private (Spline Spline, double Cost) Descend(Spline spline, double roughness)
    {
        double after = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            double cost = Cost(spline, roughness, withEquations: true), longestM = 0;
            double[] change = _penalty.Step();
            foreach (double changeM in change)
            {
                longestM = Math.Max(longestM, Math.Abs(changeM));
            }

            // A longer step could carry the path over a thin wall.
            double share = Math.Min(1, airspace.Flyer.Tube.RadiusM / longestM);
            Spline next;
            for (int tries = 0; !((after = Cost(next = Moved(spline, change, share), roughness, false)) < cost); tries++, share /= 3)
            {
                if (tries == 6)
                {
                    return (spline, cost);
                }
            }

            // A step that had to be shortened gains little, and is no sign that the least cost is near.
            spline = next;
            if (after > (1 - (share == 1 ? 4e-3 : 2e-4)) * cost)
            {
                break;
            }
        }

        return (spline, after);
    }

    private Spline Moved(Spline spline, double[] change, double share)
    {
        Enu[] pointsM = [.. spline.PointsM];
        for (int i = 0; i < change.Length; i += _axes)
        {
            pointsM[Spline.Pinned + (i / _axes)] += share * new Enu(change[i], change[i + 1], _axes > 2 ? change[i + 2] : 0);
        }

        return spline with { PointsM = pointsM };
    }

    private double Cost(Spline spline, double roughness, bool withEquations)
    {
        _penalty.Begin(withEquations);
        _motion.AddTo(_penalty, spline, roughness);
        _obstacles.AddTo(_penalty, spline);
        return _penalty.Value;
    }
}
