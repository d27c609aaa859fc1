using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Link;

/// <summary>Broadcasts the status, and before a flight the preflight checks, one page at a time.</summary>
internal sealed class GroundReporter(IMessageSender sender)
{
    private static readonly TimeSpan PeriodOnGround = TimeSpan.FromSeconds(0.5);

    /// <summary>One may be lost within <see cref="VehicleStatus.GoodFor"/>.</summary>
    private static readonly TimeSpan PeriodInFlight = TimeSpan.FromSeconds(0.2);

    private readonly CheckResult[] _page = new CheckResult[CheckPage.Capacity];
    private int _nextCheck;
    private TimeSpan _pageAt = TimeSpan.MinValue;

    public TimeSpan DueAt { get; private set; } = TimeSpan.MinValue;

    public void Send(TimeSpan now, in VehicleStatus status, in Preflight preflight)
    {
        Bytes128 payload = default;
        status.Write(payload);
        sender.Send(new Tunnel(VehicleStatus.PayloadType, PayloadLength: VehicleStatus.Length, Payload: payload));
        if ((status.Blocker != Blocker.Busy || status.Phase == FlightPhase.Countdown) && now >= _pageAt)
        {
            _pageAt = now + PeriodOnGround;
            SendChecks(preflight);
        }

        DueAt = now + (status is { Phase: FlightPhase.Idle, GuaranteeHeld: false } ? PeriodOnGround : PeriodInFlight);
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
