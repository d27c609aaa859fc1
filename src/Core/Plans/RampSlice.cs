namespace SafePath.Core.Plans;

/// <summary>
/// What a short slice of the ramp makes of a plan's velocity v, acceleration a and jerk j. With the clock's rate r and the drag k,
/// the feed-forward is r² a + (r' + k r) v, and it changes at r³ j + (3 r r' + k r²) a + (r'' + k r') v.
/// Each weight holds every value that it takes within the slice.
/// </summary>
/// <param name="FromS">How far the clock has run when the slice begins.</param>
internal readonly record struct RampSlice(double FromS, double UntilS, RampSlice.Weights FeedForward, RampSlice.Weights Change)
{
    /// <summary>An even number, so that no slice spans both parabolas.</summary>
    public const int Count = 64;

    public static RampSlice Of(ClockRamp ramp, double dragPerS, int index)
    {
        var (fromS, high, fromPerS) = ramp.At(ramp.DurationS * index / Count);
        var (untilS, low, untilPerS) = ramp.At(ramp.DurationS * (index + 1) / Count);
        double steepPerS = Math.Min(fromPerS, untilPerS), gentlePerS = Math.Max(fromPerS, untilPerS);
        double bendPerS2 = (untilPerS - fromPerS) * Count / ramp.DurationS;
        return new RampSlice(
            fromS,
            untilS,
            new Weights(
                default,
                new Weight(low * low, high * high),
                new Weight(steepPerS + (dragPerS * low), gentlePerS + (dragPerS * high))),
            new Weights(
                new Weight(low * low * low, high * high * high),
                new Weight((3 * high * steepPerS) + (dragPerS * low * low), (3 * low * gentlePerS) + (dragPerS * high * high)),
                new Weight(bendPerS2 + (dragPerS * steepPerS), bendPerS2 + (dragPerS * gentlePerS))));
    }

    internal readonly record struct Weights(Weight OfJerk, Weight OfAccel, Weight OfVelocity);

    internal readonly record struct Weight(double Low, double High)
    {
        public double Middle => (Low + High) / 2;

        public double Radius => (High - Low) / 2;

        public double Most => Math.Max(Math.Abs(Low), Math.Abs(High));
    }
}
