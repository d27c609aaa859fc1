using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Link;

/// <summary>Broadcasts the status and the answers to hellos, and on request before a flight the checks, one page at a time.</summary>
internal sealed class GroundReporter(IMessageSender sender, Action<FlightEvent> announce)
{
    /// <summary>Outlasts one lost hello.</summary>
    private static readonly TimeSpan RequestLasts = TimeSpan.FromSeconds(4.5);

    private static readonly TimeSpan ShortestReplyGap = TimeSpan.FromSeconds(0.05);

    /// <summary>A check at its limit would otherwise fill the operator's screen.</summary>
    private static readonly TimeSpan Settled = TimeSpan.FromSeconds(3);

    private readonly CheckResult[] _page = new CheckResult[CheckPage.Capacity];
    private int _nextCheck;
    private TimeSpan _pageAt = TimeSpan.MinValue;
    private TimeSpan _watchedUntil = TimeSpan.MinValue;
    private TimeSpan _replyAt = TimeSpan.MinValue;
    private StatusPace _pace;
    private TimeSpan _paceHeldUntil = TimeSpan.MinValue;
    private long _stampUs;
    private (Blocker Blocker, TimeSpan Since)? _readiness;
    private Blocker? _announced;

    public TimeSpan DueAt { get; private set; } = TimeSpan.MinValue;

    public static long StampUs(TimeSpan now) => now.Ticks / TimeSpan.TicksPerMicrosecond;

    public void Answer(TimeSpan now, in Hello hello, in HelloReply reply)
    {
        _watchedUntil = hello.WantsChecks ? now + RequestLasts : _watchedUntil;
        TakeAllowance(now, new StatusPace(hello.AllowanceBytesPerS));
        if (now >= _replyAt)
        {
            _replyAt = now + ShortestReplyGap;
            Span<byte> payload = stackalloc byte[HelloReply.Length];
            reply.Write(payload);
            sender.Send(Tunnels.Of(HelloReply.PayloadType, payload));
        }
    }

    public void Send(TimeSpan now, in VehicleStatus status, in Preflight preflight)
    {
        _stampUs = Math.Max(_stampUs + 1, StampUs(now));
        Span<byte> payload = stackalloc byte[status.Stop is null ? VehicleStatus.Length : VehicleStatus.LengthWithStop];
        (status with { StampUs = _stampUs }).Write(payload);
        sender.Send(Tunnels.Of(VehicleStatus.PayloadType, payload));
        bool watched = now < _watchedUntil;
        TimeSpan period = watched ? _pace.OnGround : StatusPace.Unwatched;
        if (status is not { Phase: FlightPhase.Idle, GuaranteeHeld: false })
        {
            period = _pace.InFlight;
        }

        if (watched && (status.Blocker != Blocker.Busy || status.Phase == FlightPhase.Countdown) && now >= _pageAt)
        {
            _pageAt = now + _pace.Pages(period);
            SendChecks(preflight);
        }

        DueAt = now + period;
        AnnounceReadiness(now, status);
    }

    /// <summary>
    /// A status goes out on every link, so the slowest that is heard sets the pace. The pace outlasts the ground's command, or the link
    /// would be full when an abort comes.
    /// </summary>
    private void TakeAllowance(TimeSpan now, StatusPace asked)
    {
        if (asked.AllowanceBytesPerS != StatusPace.Unchanged && (asked.BytesPerS <= _pace.BytesPerS || now >= _paceHeldUntil))
        {
            (_pace, _paceHeldUntil) = (asked, now + RequestLasts);
        }
    }

    /// <summary>A vehicle that has flown is off its pad, which is no news.</summary>
    private void AnnounceReadiness(TimeSpan now, in VehicleStatus status)
    {
        _readiness = _readiness?.Blocker == status.Blocker ? _readiness : (status.Blocker, now);
        if (now - _readiness?.Since >= Settled && status.Blocker != _announced)
        {
            _announced = status.Blocker;
            if (status is { Blocker: Blocker.None } or { Blocker: not (Blocker.Busy or Blocker.Identifying), Outcome: FlightOutcome.None })
            {
                announce(new FlightEvent(EventKind.Readiness, Blocker: status.Blocker));
            }
        }
    }

    private void SendChecks(in Preflight preflight)
    {
        ReadOnlySpan<Check> checks = preflight.Checks;
        _nextCheck = _nextCheck < checks.Length ? _nextCheck : 0;
        int count = Math.Min(_page.Length, checks.Length - _nextCheck);
        for (int i = 0; i < count; i++)
        {
            _page[i] = preflight.Make(checks[_nextCheck++]);
        }

        Bytes128 payload = default;
        int length = CheckPage.Write(payload, checks.Length, _page.AsSpan(0, count));
        sender.Send(new Tunnel(CheckPage.PayloadType, PayloadLength: (byte)length, Payload: payload));
    }
}
