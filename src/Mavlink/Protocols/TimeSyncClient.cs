namespace SafePath.Mavlink;

/// <summary>The peer's clock minus ours, and how far the truth can be from that figure.</summary>
public readonly record struct ClockOffset(TimeSpan Offset, TimeSpan Uncertainty);

/// <summary>
/// Measures a peer's clock (for PX4, its time since boot) against the caller's, and answers the peer's own requests.
/// The peer read its clock somewhere within each round trip, so half the trip bounds the error whatever the two delays were.
/// </summary>
public sealed class TimeSyncClient(IMessageSender sender, Address target, TimeSpan period)
{
    // Two crystals of 100 ppm each.
    private const double MaxDrift = 200e-6;
    private const long NsPerTick = TimeSpan.NanosecondsPerTick;

    private readonly long?[] _requestsNs = new long?[16];
    private readonly long[] _tripTicks = new long[8];
    private int _nextSlot;
    private TimeSpan _nextRequest = TimeSpan.MinValue;
    private ClockOffset? _best;
    private TimeSpan _bestAt;

    public int Replies { get; private set; }

    /// <summary>When the newest request that has been answered was sent. The link worked in both directions after that.</summary>
    public TimeSpan? AnsweredAt { get; private set; }

    /// <summary>The quickest of the last eight round trips, so that one stall does not show and a lasting queue does.</summary>
    public TimeSpan RecentRoundTrip { get; private set; }

    /// <summary>Replies that contradicted the estimate: the peer rebooted, or it is a simulator that fell behind real time.</summary>
    public int Jumps { get; private set; }

    /// <summary>Null before the first reply. The uncertainty grows with age, and holds unless the peer's clock has since jumped.</summary>
    public ClockOffset? Estimate(TimeSpan now) =>
        _best is { } best ? best with { Uncertainty = best.Uncertainty + ((now - _bestAt) * MaxDrift) } : null;

    public void Update(TimeSpan now)
    {
        if (now < _nextRequest)
        {
            return;
        }

        _nextRequest = now + period;
        _requestsNs[_nextSlot] = now.Ticks * NsPerTick;
        _nextSlot = (_nextSlot + 1) % _requestsNs.Length;
        sender.Send(new Timesync(0, now.Ticks * NsPerTick, target.System, target.Component));
    }

    /// <param name="frame">Any frame.</param>
    /// <param name="now">Read after the frame arrived; an earlier time would understate the round trip.</param>
    public void Handle(Frame frame, TimeSpan now)
    {
        // Up to PX4 1.17 a reply's target is whatever lay on the stack, so a reply is known by the time that it echoes.
        if (!frame.TryRead(out Timesync sync) || frame.Sender != target
            || (sync.ResponderNs == 0 && !sender.Self.Accepts(sync.TargetSystem, sync.TargetComponent)))
        {
            return;
        }

        if (sync.ResponderNs == 0)
        {
            // A time of 0 would make the reply a request.
            sender.Send(new Timesync(Math.Max(1, now.Ticks * NsPerTick), sync.RequesterNs, target.System, target.Component));
        }
        else if (Array.IndexOf(_requestsNs, sync.RequesterNs) is >= 0 and var slot)
        {
            _requestsNs[slot] = null;
            var sentAt = TimeSpan.FromTicks(sync.RequesterNs / NsPerTick);
            AnsweredAt = AnsweredAt > sentAt ? AnsweredAt : sentAt;
            _tripTicks[Replies % _tripTicks.Length] = (now - sentAt).Ticks;
            RecentRoundTrip = TimeSpan.FromTicks(_tripTicks.Min());
            var halfTrip = (now - sentAt) / 2;
            var offset = TimeSpan.FromTicks(sync.ResponderNs / NsPerTick) - (now - halfTrip);
            Take(new ClockOffset(offset, halfTrip * (1 + (2 * MaxDrift))), now);
        }
    }

    private void Take(ClockOffset sample, TimeSpan now)
    {
        Replies++;
        if (Estimate(now) is { } held)
        {
            if ((sample.Offset - held.Offset).Duration() > sample.Uncertainty + held.Uncertainty)
            {
                Jumps++;
            }
            else if (sample.Uncertainty > held.Uncertainty)
            {
                return;
            }
        }

        (_best, _bestAt) = (sample, now);
    }
}
