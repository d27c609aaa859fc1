using SafePath.Core.Frames;

namespace SafePath.Precompute.Checking;

/// <summary>A distance and the time at which it occurs.</summary>
internal readonly record struct Approach(double DistanceM, double TimeS)
{
    /// <summary>The true least distance is at most this much under the one found.</summary>
    public const double PrecisionM = 1e-7;

    private const int MaxHalvings = 48;

    /// <summary>The closest that the arc comes to the shape if that is under the cutoff, and otherwise null.</summary>
    public static Approach? Closest<TShape>(in Arc arc, TShape shape, double cutoffM)
        where TShape : struct, IConvexShape
    {
        var best = new Approach(cutoffM, double.NaN);
        best = best.Or(shape.OffsetM(arc.PositionM).Length, arc.FromS);
        best = best.Or(shape.OffsetM(arc.Part(arc.UntilS, arc.UntilS).PositionM).Length, arc.UntilS);
        best = Refine(arc, shape, arc.FromS, arc.UntilS, best, MaxHalvings);
        return double.IsNaN(best.TimeS) ? null : best;
    }

    /// <summary>Halves the span until each part is shown to come no closer than the best so far.</summary>
    private static Approach Refine<TShape>(in Arc arc, TShape shape, double fromS, double untilS, Approach best, int halvings)
        where TShape : struct, IConvexShape
    {
        double middleS = (fromS + untilS) / 2, halfS = Math.Max(middleS - fromS, untilS - middleS);
        Arc middle = arc.Part(middleS, untilS);
        Enu offsetM = shape.OffsetM(middle.PositionM);
        double distanceM = offsetM.Length;
        best = best.Or(distanceM, middleS);
        if (best.DistanceM <= PrecisionM)
        {
            return best;
        }

        // A convex shape lies wholly behind the plane through its nearest point, so only motion towards that plane can close the distance.
        Enu away = offsetM / distanceM;
        double closingM = halfS * (Math.Abs(away.Dot(middle.VelocityMps))
            + (halfS / 2 * (Math.Max(0, -away.Dot(middle.AccelMps2)) + (halfS / 3 * Math.Abs(away.Dot(middle.JerkMps3))))));
        if (distanceM - closingM >= best.DistanceM - PrecisionM)
        {
            return best;
        }

        if (halvings == 0 || middleS <= fromS || middleS >= untilS || !double.IsFinite(closingM))
        {
            return best.Or(distanceM - closingM, middleS);
        }

        return Refine(arc, shape, middleS, untilS, Refine(arc, shape, fromS, middleS, best, halvings - 1), halvings - 1);
    }

    /// <summary>The closer of the two. A distance that is not a number counts as contact.</summary>
    private Approach Or(double distanceM, double timeS) =>
        distanceM >= DistanceM ? this : new Approach(distanceM > 0 ? distanceM : 0, timeS);
}
