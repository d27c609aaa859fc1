using SafePath.Core.Frames;

namespace SafePath.Core.Plans;

/// <summary>
/// The space kept for a stop that begins at one instant. It holds all that is within <see cref="RadiusM"/> of a level line, from the
/// ground up to a top that sinks. It never goes away, since the vehicle stays where it comes down.
/// </summary>
/// <param name="FromM">Under the reference when the stop begins.</param>
/// <param name="ToM">As far ahead as the vehicle can run on.</param>
/// <param name="TopM">Until <paramref name="SinkFromS"/>.</param>
/// <param name="SlowBelowM">The top sinks at <paramref name="SinkMps"/> down to this, and then at <paramref name="LandMps"/>.</param>
internal readonly record struct Reserve(
    double FromS, Enu FromM, Enu ToM, double RadiusM, double TopM, double SinkFromS, double SinkMps, double SlowBelowM, double LandMps)
{
    public double TopAtM(double timeS)
    {
        double slowFromS = SunkS(SlowBelowM);
        return timeS <= slowFromS
            ? TopM - (SinkMps * Math.Max(0, timeS - SinkFromS))
            : Math.Max(0, Math.Min(TopM, SlowBelowM) - (LandMps * (timeS - slowFromS)));
    }

    /// <summary>When the top has sunk to a height of zero or more.</summary>
    public double SunkS(double heightM) => SinkFromS
        + (Math.Max(0, TopM - Math.Max(heightM, SlowBelowM)) / SinkMps)
        + (Math.Max(0, Math.Min(TopM, SlowBelowM) - heightM) / LandMps);
}
