using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>
/// Bends a spline of fixed duration until it is within the plan's limits and clear of every obstacle: Newton's method
/// on the squares of all violations, plus a cost of roughness that is lowered until the violations vanish.
/// </summary>
internal sealed class Smoother
{
    private const int MostSteps = 40;

    /// <summary>A penalty always leaves a little violation, so it aims this far inside the speed, acceleration and jerk limits.</summary>
    private static readonly double[] Aims = [0.998, 0.99, 0.99];

    private readonly Airspace _airspace;
    private readonly double[] _limitsM;
    private readonly double _marginM;
    private readonly List<Probe> _probes = [];
    private double _roughness;

    private Smoother(Airspace airspace, Spline spline)
    {
        _airspace = airspace;
        Flyer flyer = airspace.Flyer;
        double spanS = spline.SpanS;
        _limitsM = [flyer.Limits.SpeedMps * spanS, flyer.Limits.AccelMps2 * spanS * spanS, flyer.Limits.JerkMps3 * spanS * spanS * spanS];

        // A chord of 0.4 radii cuts into a circle by 0.02 radii, which the margin covers twice.
        double chordsM = _limitsM[0] + (airspace.Traffic.FastestPasserMps * spanS);
        int perSpan = (int)Math.Clamp(Math.Ceiling(Math.Max(chordsM / (0.4 * flyer.Tube.RadiusM), 4 * spanS)), 3, 64);
        _marginM = (0.04 * flyer.Tube.RadiusM) + (10 * Traffic.SpareM);

        // Vehicles farther from the path than it is likely to move are left to the final test.
        double strayM = (2 * airspace.Traffic.LargestDiscM(flyer)) + (flyer.Limits.SpeedMps * flyer.RampS);
        double[][] bases = [.. Enumerable.Range(0, perSpan).Select(i => Spline.Basis((double)i / perSpan))];
        for (int i = 1; i < spline.Spans * perSpan; i++)
        {
            double sampleS = spanS / perSpan, timeS = spline.FromS + (i * sampleS);
            double radiusM = flyer.RadiusM(timeS - sampleS - spline.FromS, spline.UntilS - timeS - sampleS);
            Enu atM = spline.Blend(i / perSpan, bases[i % perSpan]);
            IEnumerable<Disc> discs = airspace.Traffic.Discs(flyer, radiusM, timeS, sampleS, new Disc(atM, strayM));
            _probes.Add(new Probe(i / perSpan, bases[i % perSpan], radiusM + _marginM, [.. discs]));
        }
    }

    /// <summary>A spline with the same ends and times that is safe to fly, if one is found near the given one.</summary>
    public static Spline? Smooth(Airspace airspace, Spline spline, CancellationToken cancellation)
    {
        if (!airspace.CanClimb(spline.FromS) || !airspace.CanLand(spline.PointsM[^1], spline.UntilS))
        {
            return null;
        }

        var smoother = new Smoother(airspace, spline);
        double before = double.PositiveInfinity;
        foreach (double roughness in (double[])[1e-2, 1e-3, 1e-4, 1e-5, 1e-6])
        {
            cancellation.ThrowIfCancellationRequested();
            smoother._roughness = roughness;
            spline = smoother.Descend(spline);
            if (smoother.IsWithinLimits(spline) && airspace.IsClear(spline.ToCruise()))
            {
                return spline;
            }

            // If the limits can be met, the cost is mostly roughness and falls with it.
            double cost = smoother.Cost(spline, null);
            if (cost > 0.9 * before)
            {
                break;
            }

            before = cost;
        }

        return null;
    }

    /// <summary>Adds the term pull · x + x · stiffness · x / 2, where x is the change in a blend of points.</summary>
    /// <param name="along">The stiffness along <paramref name="unit"/>, on top of <paramref name="around"/> in every direction.</param>
    private static void Add(
        BandedSystem? system, int first, double[] weights, Enu pull, double around, double along = 0, Enu unit = default)
    {
        for (int i = 0; system is not null && i < weights.Length; i++)
        {
            int row = 2 * (first + i - Spline.Pinned);
            if (row < 0 || row >= system.Right.Length)
            {
                continue;
            }

            system.Right[row] -= weights[i] * pull.East;
            system.Right[row + 1] -= weights[i] * pull.North;
            for (int j = Math.Max(0, Spline.Pinned - first); j <= i; j++)
            {
                int column = 2 * (first + j - Spline.Pinned);
                double both = weights[i] * weights[j], cross = both * along * unit.East * unit.North;
                system[row, column] += both * (around + (along * unit.East * unit.East));
                system[row + 1, column + 1] += both * (around + (along * unit.North * unit.North));
                system[row + 1, column] += cross;
                if (j < i)
                {
                    system[row, column + 1] += cross;
                }
            }
        }
    }

    private static double Push(BandedSystem? system, Probe probe, double insideM, Enu away)
    {
        if (insideM <= 0)
        {
            return 0;
        }

        Add(system, probe.First, probe.Weights, -insideM * away, 0, 1, away);
        return insideM * insideM / 2;
    }

    private bool IsWithinLimits(Spline spline) => Spline.Differences.Zip(_limitsM).All(limit =>
        Enumerable.Range(0, spline.PointsM.Length - limit.First.Length + 1)
            .All(i => spline.Blend(i, limit.First).Length <= 0.9999 * limit.Second));

    private Spline Descend(Spline spline)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            var system = new BandedSystem(2 * (spline.PointsM.Length - (2 * Spline.Pinned)), 8);
            double cost = Cost(spline, system), after;
            double[] change = system.Solve();

            // A longer step could carry the path over a thin wall.
            double share = Math.Min(1, _airspace.Flyer.Tube.RadiusM / change.Max(Math.Abs));
            Spline next;
            for (int halvings = 0; !((after = Cost(next = Moved(spline, change, share), null)) < cost); halvings++, share /= 2)
            {
                if (halvings == 12)
                {
                    return spline;
                }
            }

            spline = next;
            if (after > (1 - 1e-4) * cost)
            {
                break;
            }
        }

        return spline;
    }

    private static Spline Moved(Spline spline, double[] change, double share)
    {
        Enu[] pointsM = [.. spline.PointsM];
        for (int i = 0; i < change.Length; i += 2)
        {
            pointsM[Spline.Pinned + (i / 2)] += share * new Enu(change[i], change[i + 1]);
        }

        return spline with { PointsM = pointsM };
    }

    /// <param name="system">If given, receives the equations of the Newton step.</param>
    private double Cost(Spline spline, BandedSystem? system) => MotionCost(spline, system) + ObstacleCost(spline, system);

    private double MotionCost(Spline spline, BandedSystem? system)
    {
        double cost = 0;
        for (int order = 0; order < Spline.Differences.Length; order++)
        {
            // Each limit counts alike for the same share by which it is broken.
            double[] weights = Spline.Differences[order];
            double weight = Math.Pow(Math.Max(1, _limitsM[0] / _limitsM[order]), 2), rough = order > 0 ? _roughness * weight : 0;
            for (int first = 0; first + weights.Length <= spline.PointsM.Length; first++)
            {
                Enu difference = spline.Blend(first, weights);
                double length = difference.Length, excess = Math.Max(0, length - (Aims[order] * _limitsM[order]));
                double around = rough + (excess > 0 ? weight * excess / length : 0);
                cost += ((rough * length * length) + (weight * excess * excess)) / 2;
                Enu unit = excess > 0 ? difference / length : default;
                Add(system, first, weights, around * difference, around, weight + rough - around, unit);
            }
        }

        return cost;
    }

    private double ObstacleCost(Spline spline, BandedSystem? system)
    {
        double cost = 0;
        foreach (Probe probe in _probes)
        {
            Enu atM = spline.Blend(probe.First, probe.Weights);
            foreach (Barrier barrier in probe.Near(atM, _airspace.Barriers))
            {
                double clearanceM = barrier.ClearanceM(atM, probe.ClearanceM, out Enu away);
                cost += Push(system, probe, probe.ClearanceM - clearanceM, away);
            }

            foreach (Disc disc in probe.Discs)
            {
                double apartM = Math.Max(1e-9, (atM - disc.CentreM).Length);
                cost += Push(system, probe, (1.01 * disc.RadiusM) + _marginM - apartM, (atM - disc.CentreM) / apartM);
            }
        }

        return cost;
    }
}
