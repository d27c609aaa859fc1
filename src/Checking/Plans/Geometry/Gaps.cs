using SafePath.Core.Frames;

namespace SafePath.Checking.Plans.Geometry;

/// <summary>Between two cylinders that ride on arcs.</summary>
/// <param name="Both">The sum of the two.</param>
internal readonly record struct TubeGap(Arc First, Arc Second, Cylinder Both) : IGap
{
    public (double DistanceM, double ClosingM) Around(double timeS, double withinS)
    {
        Motion motion = First.At(timeS) - Second.At(timeS);
        var (distanceM, closingM) = motion.Facing(Both.OffsetM(motion.PositionM), 0, withinS);

        // Two in trail round one turn keep their distance, which planes alone could show only in very short steps.
        return (distanceM, motion.SnapMps4 > 0 ? Math.Min(closingM, distanceM - Both.OffsetM(motion.NearestM(withinS)).Length) : closingM);
    }
}

/// <summary>As <see cref="TubeGap"/>, with a cluster's hull added to either side or both.</summary>
/// <param name="IsExact">Otherwise a quicker lower bound. It may be exact only at times when neither hull is empty.</param>
internal readonly record struct SetGap(TubeGap Tubes, Cluster? First, Cluster? Second, bool IsExact = false) : IGap
{
    public (double DistanceM, double ClosingM) Around(double timeS, double withinS)
    {
        Motion motion = Tubes.First.At(timeS) - Tubes.Second.At(timeS);
        var (offsetM, growthMps) = (SliceOf(Second, timeS) - SliceOf(First, timeS)).Towards(motion.PositionM);
        return motion.Facing(Tubes.Both.OffsetM(offsetM with { Up = motion.PositionM.Up }), growthMps, withinS);
    }

    private Slice SliceOf(Cluster? cluster, double timeS) =>
        cluster is null ? default : IsExact ? cluster.At(timeS).Tight() : cluster.At(timeS);
}

internal readonly record struct ArcWallGap(Arc Arc, Wall Wall) : IGap
{
    public (double DistanceM, double ClosingM) Around(double timeS, double withinS)
    {
        Motion motion = Arc.At(timeS);
        return motion.Facing(Wall.OffsetM(motion.PositionM), 0, withinS);
    }
}

/// <summary>Zero just when a cluster's hull touches a wall, during the hull's life.</summary>
internal readonly record struct SetWallGap(Cluster Cluster, Wall Wall) : IGap
{
    public (double DistanceM, double ClosingM) Around(double timeS, double withinS)
    {
        var (gapM, growthMps) = Cluster.At(timeS).Tight().Towards(Wall);
        return (gapM, withinS * Math.Abs(growthMps));
    }
}
