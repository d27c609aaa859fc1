using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Monitoring;

/// <summary>
/// Watches the chain from estimate to setpoint: the loop, and the link in both directions. The autopilot's time-out runs from the last
/// setpoint that reached it, and one that came later would end its failsafe. So ours runs from the last that is known to have arrived.
/// </summary>
/// <param name="first">The step that sent the first setpoint.</param>
internal sealed class LinkWatch(Guarantee guarantee, Observation first)
{
    /// <summary>Three times the longest wait between two steps.</summary>
    private static readonly TimeSpan Overrun = TimeSpan.FromSeconds(0.06);

    /// <summary>A frame may wait 0.12 s for a serial port. The rest is for the wire, and for a setpoint that was lost alone.</summary>
    private static readonly TimeSpan LongestDelivery = TimeSpan.FromSeconds(0.15);

    /// <summary>Shorter than the longest silence, so that a link that took the estimates with it is seen to be dead.</summary>
    private static readonly TimeSpan OldestAnswer = TimeSpan.FromSeconds(0.22);

    /// <summary>News of an arrival is this much behind, so a silence that ends so long before the last word can still end in one.</summary>
    private static readonly TimeSpan News = TimeSpan.FromSeconds(0.1);

    private readonly TimeSpan _lastWord = TimeSpan.FromSeconds(first.Autopilot.Timing.SetpointTimeoutS) - LongestDelivery;
    private readonly Queue<TimeSpan> _unconfirmed = new(128);
    private TimeSpan _steppedAt = first.Now;
    private TimeSpan _setpointAt = first.Now;
    private TimeSpan _arrivedAt = first.Now;
    private (TimeSpan Lasted, TimeSpan EndedAt) _stall;

    /// <summary>The autopilot has answered lately, so the link works both ways and has no long backlog.</summary>
    public static bool IsCurrent(in Observation seen) => seen.Now - seen.Autopilot.ConfirmedAt <= OldestAnswer;

    /// <summary>The autopilot cannot have given up on our setpoints by the time that one more reaches it.</summary>
    public bool MayStillSend(in Observation seen) => seen.Now <= SendBy(seen);

    /// <summary>Call with what each step sends. It gives that back, with a setpoint's deadline.</summary>
    public FlightCommand Stepped(in Observation seen, in FlightCommand command)
    {
        (_stall, _steppedAt) = (LatestStall(seen.Now), seen.Now);
        if (command.Setpoint is null)
        {
            return command;
        }

        TimeSpan sendBy = SendBy(seen);
        _unconfirmed.Enqueue(_setpointAt = seen.Now);
        return command with { SendBy = sendBy };
    }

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
        TimeSpan unanswered = seen.Now - (seen.Autopilot.ConfirmedAt ?? first.Now);
        bool overdue = !MayStillSend(seen) || seen.Now - _setpointAt > _lastWord - News;
        var (stalled, stalledUntil) = LatestStall(seen.Now);
        return seen switch
        {
            _ when seen.Autopilot.Reboots != first.Autopilot.Reboots => (Cause.Rebooted, default),
            _ when overdue && stalledUntil > _arrivedAt => (Cause.LoopStall, stalled),
            { IsLast: true } => (Cause.Stopped, default),
            _ when overdue && !IsCurrent(seen) => (Cause.LinkLost, unanswered),
            _ when overdue => (Cause.StateLost, seen.Now - _arrivedAt),
            _ when seen.Autopilot.Origin != first.Autopilot.Origin => (Cause.OriginMoved, default),
            _ => (Cause.None, default),
        };
    }

    /// <summary>A pause is to blame if it used up most of the time, even when that runs out only a few steps later.</summary>
    private (TimeSpan Lasted, TimeSpan EndedAt) LatestStall(TimeSpan now) =>
        now - _steppedAt > _lastWord / 2 ? (now - _steppedAt, now) : _stall;

    /// <summary>The link keeps its order, so an answer vouches for the setpoints that were sent before its request.</summary>
    private TimeSpan SendBy(in Observation seen)
    {
        while (_unconfirmed.TryPeek(out TimeSpan sentAt) && sentAt <= seen.Autopilot.ConfirmedAt)
        {
            _arrivedAt = _unconfirmed.Dequeue();
        }

        return _arrivedAt + _lastWord;
    }
}
