using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>The plan's limits on motion and height, as they apply to the points of a spline with spans of one length.</summary>
internal sealed class MotionCost(Flyer flyer, double spanS, bool slopes)
{
    /// <summary>A penalty always leaves a little violation, so it aims this far inside the speed, acceleration and jerk limits.</summary>
    private static readonly double[] Aims = [0.998, 0.99, 0.99];

    private const double UprightAim = 0.98;

    private static readonly double[] Itself = [1];

    private readonly double[] _levelM =
        [flyer.Limits.SpeedMps * spanS, flyer.Limits.AccelMps2 * spanS * spanS, flyer.Limits.JerkMps3 * spanS * spanS * spanS];

    private readonly double[] _upM =
        [flyer.Limits.ClimbMps * spanS, RouteRules.VerticalAccelMps2(flyer.Task.Profile) * spanS * spanS, double.PositiveInfinity];

    private readonly double _descentM = flyer.Limits.DescentMps * spanS;

    /// <summary>The same spline with no point outside the range of heights, so that none of it is.</summary>
    public Spline InRange(Spline spline) => !slopes ? spline : spline with
    {
        PointsM = [.. spline.PointsM.Select(pointM => pointM with { Up = InRangeM(pointM.Up) })],
    };

    public bool IsKept(Spline spline)
    {
        for (int order = 0; order < Spline.Differences.Length; order++)
        {
            for (int first = 0; first + order + 1 < spline.PointsM.Length; first++)
            {
                Enu difference = spline.Blend(first, Spline.Differences[order]) / 0.9999;
                if (difference.HorizontalLength > _levelM[order] || difference.Up > _upM[order] || -difference.Up > DownM(order))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <param name="roughness">The weight of acceleration and jerk within the limits, beside that of breaking them.</param>
    public void AddTo(Penalty penalty, Spline spline, double roughness)
    {
        Span<Enu> gradients = stackalloc Enu[4];
        for (int order = 0; order < Spline.Differences.Length; order++)
        {
            // Each limit counts alike for the same share by which it is broken.
            double[] weights = Spline.Differences[order];
            double weight = Math.Pow(Math.Max(1, _levelM[0] / _levelM[order]), 2), rough = order > 0 ? roughness * weight : 0;
            for (int first = 0; first + weights.Length <= spline.PointsM.Length; first++)
            {
                Enu difference = spline.Blend(first, weights);
                double length = difference.HorizontalLength, excess = Math.Max(0, length - (Aims[order] * _levelM[order]));
                double over = slopes ? difference.Up - Math.Clamp(difference.Up, -UprightAim * DownM(order), UprightAim * _upM[order]) : 0;
                penalty.Add(((rough * difference.Dot(difference)) + (weight * ((excess * excess) + (over * over)))) / 2);
                if (!penalty.HasEquations)
                {
                    continue;
                }

                // Across the excess, the stiffness is that of the limit's own curve.
                double level = rough + (excess > 0 ? weight * excess / length : 0), upright = rough + (over != 0 ? weight : 0);
                if (level + upright > 0)
                {
                    double stretchM = upright > 0 ? ((rough * difference.Up) + (weight * over)) / upright : 0;
                    penalty.Spring(first, weights, difference with { Up = stretchM }, level, upright);
                }

                if (excess > 0)
                {
                    for (int i = 0; i < weights.Length; i++)
                    {
                        gradients[i] = weights[i] / length * difference.Horizontal;
                    }

                    penalty.Pull(first, gradients[..weights.Length], 0, weight + rough - level);
                }
            }
        }

        for (int i = 0; slopes && i < spline.PointsM.Length; i++)
        {
            double overM = spline.PointsM[i].Up - InRangeM(spline.PointsM[i].Up);
            penalty.Add(overM * overM / 2);
            if (overM != 0 && penalty.HasEquations)
            {
                penalty.Spring(i, Itself, new Enu(0, 0, overM), 0, 1);
            }
        }
    }

    private double InRangeM(double heightM) => Math.Clamp(heightM, flyer.HeightsM.LowM, flyer.HeightsM.HighM);

    private double DownM(int order) => order == 0 ? _descentM : _upM[order];
}
