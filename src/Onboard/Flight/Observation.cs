using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Onboard.Board;

namespace SafePath.Onboard.Flight;

/// <summary>One position estimate, in the autopilot's own frame and time.</summary>
/// <param name="Resets">Changes when the estimator has jumped.</param>
/// <param name="AgeS">From its stamp to its arrival.</param>
internal readonly record struct StateSample(BootTime Time, Ned PositionM, Ned VelocityMps, double YawRad, byte Resets = 0, double AgeS = 0)
{
    public static TimeSpan LongestSilence { get; } = TimeSpan.FromSeconds(0.4);
}

/// <summary>Everything that the flight core learns in one step.</summary>
/// <param name="Now">Monotonic time.</param>
/// <param name="Sample">The newest estimate, if one has come since the last step.</param>
/// <param name="BadState">An estimate was dropped as not finite, absurd or frozen.</param>
/// <param name="IsLast">The service is stopping, and no step follows.</param>
/// <param name="AbortUs">The stamp of an abort, which ends a start with no later one.</param>
internal readonly record struct Observation(
    TimeSpan Now,
    AutopilotState Autopilot,
    StateSample? Sample = null,
    StartOrder? Start = null,
    bool BadState = false,
    bool IsLast = false,
    long? AbortUs = null,
    BoardState Board = default);
