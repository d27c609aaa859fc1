namespace SafePath.Checking.Plans.Geometry;

/// <summary>The distance between two moving things.</summary>
internal interface IGap
{
    /// <summary>The distance at this time, and the most that it can be less within this long before or after.</summary>
    (double DistanceM, double ClosingM) Around(double timeS, double withinS);
}

/// <summary>A distance and the time at which it occurs.</summary>
internal readonly record struct Approach(double DistanceM, double TimeS)
{
    /// <summary>The true least distance is at most this much under the one found.</summary>
    public const double PrecisionM = 1e-7;

    private const int MaxHalvings = 48;

    /// <summary>The least distance from one time to another, both included, if that is under the cutoff, and otherwise null.</summary>
    public static Approach? Closest<TGap>(in TGap gap, double fromS, double untilS, double cutoffM)
        where TGap : struct, IGap
    {
        if (FloorM(gap, fromS, untilS) >= cutoffM)
        {
            return null;
        }

        var best = new Approach(cutoffM, double.NaN).Or(gap.Around(fromS, 0).DistanceM, fromS).Or(gap.Around(untilS, 0).DistanceM, untilS);
        best = Refine(gap, fromS, untilS, best, MaxHalvings);
        return double.IsNaN(best.TimeS) ? null : best;
    }

    /// <summary>A quick lower bound on the distance from one time to another.</summary>
    public static double FloorM<TGap>(in TGap gap, double fromS, double untilS)
        where TGap : struct, IGap
    {
        double middleS = (fromS + untilS) / 2;
        var (distanceM, closingM) = gap.Around(middleS, Math.Max(middleS - fromS, untilS - middleS));
        return distanceM > closingM ? distanceM - closingM : 0;
    }

    /// <summary>Halves the span until each part is shown to come no closer than the best so far.</summary>
    private static Approach Refine<TGap>(in TGap gap, double fromS, double untilS, Approach best, int halvings)
        where TGap : struct, IGap
    {
        double middleS = (fromS + untilS) / 2;
        var (distanceM, closingM) = gap.Around(middleS, Math.Max(middleS - fromS, untilS - middleS));
        best = best.Or(distanceM, middleS);
        if (best.DistanceM <= PrecisionM || distanceM - closingM >= best.DistanceM - PrecisionM)
        {
            return best;
        }

        if (halvings == 0 || middleS <= fromS || middleS >= untilS || !double.IsFinite(closingM))
        {
            return best.Or(distanceM - closingM, middleS);
        }

        return Refine(gap, middleS, untilS, Refine(gap, fromS, middleS, best, halvings - 1), halvings - 1);
    }

    /// <summary>The closer of the two. A distance that is not a number counts as contact.</summary>
    private Approach Or(double distanceM, double timeS) =>
        distanceM >= DistanceM ? this : new Approach(distanceM > 0 ? distanceM : 0, timeS);
}
