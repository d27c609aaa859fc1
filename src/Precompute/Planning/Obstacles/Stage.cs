using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>
/// A short part of a flight, or a stay on the ground. Throughout it, the vehicle is within <see cref="RadiusM"/> of a line and between
/// two heights.
/// </summary>
internal sealed class Stage
{
    public Stage(Period time, Line line, double radiusM, double lowM, double highM, StopCover? stop)
    {
        (Time, Line, RadiusM, LowM, HighM, Stop) = (time, line, radiusM, lowM, highM, stop);
        Enu farM = stop?.Line.ToM ?? line.ToM, centreM = (line.FromM + farM) / 2;
        double reachM = Math.Max((farM - centreM).Length, (line.ToM - centreM).Length);
        Bounds = new Disc(centreM, reachM + Math.Max(radiusM, Math.Max(stop?.Reserve.RadiusM ?? 0, stop?.ColumnM ?? 0)));
    }

    public Period Time { get; }

    public Line Line { get; }

    public double RadiusM { get; }

    public double LowM { get; }

    public double HighM { get; }

    /// <summary>Null unless the plans are to be fail-safe.</summary>
    public StopCover? Stop { get; }

    /// <summary>Holds it and its stops.</summary>
    public Disc Bounds { get; }

    /// <summary>The delays of this stage at which it would come within a distance of the other. Empty if there are none.</summary>
    public Period Clash(Stage other, double neededM)
    {
        var together = new Period(other.Time.FromS - Time.UntilS, other.Time.UntilS - Time.FromS);
        double apartM = Line.DistanceM(other.Line), fromS = double.PositiveInfinity, untilS = double.NegativeInfinity;
        double acrossM = Math.Max(0, apartM - RadiusM - other.RadiusM);
        double aboveM = Math.Max(0, Math.Max(LowM - other.HighM, other.LowM - HighM));
        if ((acrossM * acrossM) + (aboveM * aboveM) < neededM * neededM)
        {
            (fromS, untilS) = together;
        }

        if (Stop is not { } mine || other.Stop is not { } theirs)
        {
            return new Period(fromS, untilS);
        }

        // Each of these periods holds the delays at which the two are together, so they make one.
        if (apartM < mine.ColumnM + theirs.ColumnM + neededM)
        {
            double windowS = mine.Stopper.AbortWindowS(theirs.Stopper);
            (fromS, untilS) = (together.FromS - windowS, together.UntilS + windowS);
        }

        if (mine.Danger(other, neededM) is { IsEmpty: false } toThem)
        {
            (fromS, untilS) = (Math.Min(fromS, other.Time.FromS - toThem.UntilS), Math.Max(untilS, other.Time.UntilS - toThem.FromS));
        }

        if (theirs.Danger(this, neededM) is { IsEmpty: false } toMe)
        {
            (fromS, untilS) = (Math.Min(fromS, toMe.FromS - Time.UntilS), Math.Max(untilS, toMe.UntilS - Time.FromS));
        }

        return new Period(fromS, untilS);
    }
}

/// <summary>What holds every stop that begins during one stage.</summary>
/// <param name="Reserve">Its top is at zero for a vehicle on the ground, which has no stop to make.</param>
/// <param name="ColumnM">How far from the stage's line it stands if an abort of all brings it down there.</param>
internal sealed record StopCover(Reserve Reserve, double ColumnM, Stopper Stopper)
{
    public Line Line { get; } = new(Reserve.FromM, Reserve.ToM);

    public bool IsFlying => Reserve.TopM > 0;

    /// <summary>When the reserve is within a distance of the place that a stage takes.</summary>
    public Period Danger(Stage stage, double neededM)
    {
        double acrossM = IsFlying ? Math.Max(0, stage.Line.DistanceM(Line) - Reserve.RadiusM - stage.RadiusM) : neededM;
        if (acrossM >= neededM || stage.LowM - Math.Sqrt((neededM * neededM) - (acrossM * acrossM)) is var topM && topM >= Reserve.TopM)
        {
            return new Period(double.PositiveInfinity, double.NegativeInfinity);
        }

        return new Period(Reserve.FromS, topM < 0 ? double.PositiveInfinity : Reserve.SunkS(topM));
    }
}
