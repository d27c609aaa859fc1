using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Monitoring;

/// <summary>
/// Watches the chain from estimate to setpoint: the loop, and the link in both directions.
/// Its times all end before the autopilot's time-out for setpoints, after which a failsafe may be flying.
/// </summary>
/// <param name="first">The step that sent the first setpoint.</param>
internal sealed class LinkWatch(Guarantee guarantee, Observation first)
{
    /// <summary>Three times the longest wait between two steps.</summary>
    private static readonly TimeSpan Overrun = TimeSpan.FromSeconds(0.06);

    /// <summary>After a longer gap what has been heard is too old to command on.</summary>
    private static readonly TimeSpan LongestGap = TimeSpan.FromSeconds(0.3);

    /// <summary>Half of that time-out, which leaves room for a slow link and for a stall inside a step.</summary>
    private readonly TimeSpan _latestWord = TimeSpan.FromSeconds(first.Autopilot.Timing.SetpointTimeoutS / 2);

    private TimeSpan _steppedAt = first.Now;
    private TimeSpan _setpointAt = first.Now;

    /// <summary>The autopilot has answered lately, so the link works both ways and has no long backlog.</summary>
    public static bool IsCurrent(in Observation seen) => seen.Now - seen.Autopilot.ConfirmedAt <= LongestGap;

    /// <summary>The autopilot cannot have given up on our setpoints yet. Any later, one would end its failsafe.</summary>
    public bool MayStillSend(in Observation seen) =>
        seen.Now - _setpointAt <= _latestWord && seen.Now - seen.Autopilot.ConfirmedAt <= _latestWord;

    public void Stepped(TimeSpan now, bool sentSetpoint) => (_steppedAt, _setpointAt) = (now, sentSetpoint ? now : _setpointAt);

    public void Watch(in Observation seen)
    {
        guarantee.WarnIf(seen.Now - _steppedAt > Overrun, Warnings.LoopOverrun, seen.Now);
        if (Find(seen) is (not Cause.None and var cause, var lasted))
        {
            guarantee.Lose(cause, lasted.TotalSeconds);
        }
    }

    public (Cause Cause, TimeSpan Lasted) Find(in Observation seen)
    {
        TimeSpan gap = seen.Now - _steppedAt, silence = seen.Now - _setpointAt;
        TimeSpan unanswered = seen.Now - (seen.Autopilot.ConfirmedAt ?? first.Now);
        bool silent = silence > StateSample.LongestSilence;
        return seen switch
        {
            _ when seen.Autopilot.Reboots != first.Autopilot.Reboots => (Cause.Rebooted, default),
            _ when gap > LongestGap => (Cause.LoopStall, gap),
            { IsLast: true } => (Cause.Stopped, default),
            _ when unanswered > StateSample.LongestSilence || (silent && !IsCurrent(seen)) => (Cause.LinkLost, unanswered),
            _ when silent => (Cause.StateLost, silence),
            _ when seen.Autopilot.Origin != first.Autopilot.Origin => (Cause.OriginMoved, default),
            _ => (Cause.None, default),
        };
    }
}
