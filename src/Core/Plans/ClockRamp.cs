namespace SafePath.Core.Plans;

/// <summary>
/// How a plan's clock comes to a halt. Its rate falls from 1 to 0 along two parabolas, so the reference's acceleration never jumps.
/// </summary>
internal readonly record struct ClockRamp(double DurationS)
{
    /// <summary>How far the clock runs on.</summary>
    public double CoveredS => DurationS / 2;

    /// <summary>How far the clock has run since the ramp began, its rate, and the rate's own rate.</summary>
    public (double RunS, double Rate, double RatePerS) At(double elapsedS)
    {
        double done = Math.Clamp(elapsedS / DurationS, 0, 1), left = 1 - done;
        return done <= 0.5
            ? (DurationS * (done - (2 * done * done * done / 3)), 1 - (2 * done * done), -4 * done / DurationS)
            : (DurationS * (0.5 - (2 * left * left * left / 3)), 2 * left * left, -4 * left / DurationS);
    }
}
