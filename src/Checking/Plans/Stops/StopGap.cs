using SafePath.Checking.Margins;
using SafePath.Checking.Plans.Geometry;
using SafePath.Core.Frames;

namespace SafePath.Checking.Plans.Stops;

/// <summary>What is known of a gap over a region.</summary>
/// <param name="GapM">At the region's middle.</param>
/// <param name="FloorM">It is nowhere less.</param>
/// <param name="SecondIsLooser">Whether the second chord makes up more of the difference than the first.</param>
internal readonly record struct Estimate(Times At, double GapM, double FloorM, bool SecondIsLooser);

/// <summary>
/// The gap between one vehicle's reserve of one instant, and another's tube at a later one. It is negative by as much as they overlap.
/// </summary>
/// <param name="columns">Measures instead between their ground columns, each as high as the sky.</param>
internal sealed class StopGap(Stopper first, Stopper second, bool columns)
{
    public Stopper First => first;

    public Stopper Second => second;

    public double AtM(Times times) => Measure(times) is var (asideM, aboveM, _) ? Combined(asideM, aboveM) : default;

    /// <summary>A quick lower bound, for all the times of two chords.</summary>
    public double BoxesM(Chord mine, Chord theirs) => mine.Bounds.GapM(theirs.Bounds).HorizontalLength
        - (columns ? ColumnsM : mine.ReachM + theirs.TubeRadiusM);

    /// <summary>
    /// Both shapes are convex, so they are at least as far apart as they are along any one direction. Along the one that joins them at
    /// the region's middle, the chords give a gap that is concave in the two times, and so is least at a corner.
    /// </summary>
    public Estimate Over(in Region region, Chord mine, Chord theirs)
    {
        Times middle = region.Middle;
        var (asideM, aboveM, away) = Measure(middle);
        double gapM = Combined(asideM, aboveM);
        var (level, upright) = asideM > 0 && aboveM > 0 ? (asideM / gapM, aboveM / gapM) : asideM >= aboveM ? (1.0, 0.0) : (0.0, 1.0);

        var (fromM, velocityMps, _) = mine.Along(away);
        var (otherM, _, upM) = theirs.Along(away);
        double radiiM = columns ? ColumnsM : mine.ReserveRadiusM + theirs.TubeRadiusM, aheadS = columns ? 0 : mine.AheadS;
        double widthM = radiiM + mine.AsideM + theirs.AsideM, depthM = second.Plan.Tube.HalfHeightM + theirs.BelowM;

        // The top is the lower of its holding and its sinking, and so is under either.
        Ceiling ceiling = mine.Ceiling;
        double middleTopM = ceiling.SinkingM(middle.SecondS - middle.FirstS);
        bool sinks = middleTopM < ceiling.TopM;
        double leastAsideM = double.PositiveInfinity, leastAboveM = double.PositiveInfinity, leastM = double.PositiveInfinity;
        for (int i = 0; i < Region.Corners; i++)
        {
            var (firstS, secondS) = region.Corner(i);
            double runM = aheadS * Math.Max(0, velocityMps.At(firstS) + mine.SwerveMps);
            double cornerAsideM = otherM.At(secondS) - fromM.At(firstS) - runM - widthM;
            double cornerAboveM = upM.At(secondS) - depthM - (sinks ? ceiling.SinkingM(secondS - firstS) : ceiling.TopM);
            leastAsideM = Math.Min(leastAsideM, cornerAsideM);
            leastAboveM = Math.Min(leastAboveM, cornerAboveM);
            leastM = Math.Min(leastM, (level * cornerAsideM) + (upright * cornerAboveM));
        }

        leastAsideM = Math.Max(leastAsideM, -radiiM);
        double floorM = columns ? leastAsideM : Math.Max(leastM, Combined(leastAsideM, leastAboveM));

        // What the second chord alone takes off the gap. It only steers the search.
        double halfS = middle.SecondS - region.From.SecondS, widensM = columns ? 0 : theirs.TubeRadiusM - RadiusM(middle.SecondS);
        double sinksM = sinks ? ceiling.SinkingM(region.From.SecondS - middle.FirstS) - middleTopM : 0;
        double looseM = (level * ((halfS * Math.Abs(otherM.PerS)) + theirs.AsideM + widensM))
            + (upright * ((halfS * Math.Abs(upM.PerS)) + theirs.BelowM + sinksM));
        return new Estimate(middle, gapM, floorM, 2 * looseM > gapM - floorM);
    }

    private double ColumnsM => first.Plan.Tube.ColumnRadiusM + second.Plan.Tube.ColumnRadiusM;

    private static double Combined(double asideM, double aboveM) =>
        asideM > 0 && aboveM > 0 ? Math.Sqrt((asideM * asideM) + (aboveM * aboveM)) : Math.Max(asideM, aboveM);

    /// <summary>Where the radius jumps, it is the larger.</summary>
    private double RadiusM(double timeS) => Occupancies.RadiusM(second.Plan, timeS - 1e-8, timeS + 1e-8, second.Profile.ClockErrorS);

    /// <summary>The horizontal and the vertical gap, and the level direction from the first to the second: zero if there is none.</summary>
    private (double AsideM, double AboveM, Enu Away) Measure(Times times)
    {
        var (fromM, velocityMps, _) = first.Plan.Trajectory.At(times.FirstS);
        Enu otherM = second.Plan.Trajectory.At(times.SecondS).PositionM, offsetM = (otherM - fromM).Horizontal;
        double radiiM = ColumnsM, aboveM = double.NegativeInfinity;
        if (!columns)
        {
            double speedMps = velocityMps.HorizontalLength;
            offsetM = Wall.OffsetM(otherM, fromM, fromM + (first.Reserves.AheadS(speedMps) * velocityMps));
            radiiM = first.Reserves.RadiusM(speedMps) + RadiusM(times.SecondS);
            double topM = first.Reserves.CeilingOver(fromM.Up, velocityMps.Up).AtM(times.SecondS - times.FirstS);
            aboveM = otherM.Up - second.Plan.Tube.HalfHeightM - topM;
        }

        double axisM = offsetM.HorizontalLength;
        return (axisM - radiiM, aboveM, axisM > 0 ? offsetM / axisM : default);
    }
}
