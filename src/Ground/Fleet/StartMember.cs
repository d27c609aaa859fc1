using SafePath.Core.Protocol;
using SafePath.Core.Signing;

namespace SafePath.Ground.Fleet;

/// <summary>One vehicle's part in a start.</summary>
internal sealed class StartMember(VehicleClient vehicle, long fleetStartUnixUs)
{
    /// <summary>A check at its limit may fail for an instant. The vehicle weighs an order only once, so each try is a new one.</summary>
    private const int MostTries = 3;

    /// <summary>An autopilot's heartbeat this young shows that the radio works.</summary>
    private const double HeartbeatS = 1.5;

    private static readonly TimeSpan TryPeriod = TimeSpan.FromSeconds(0.6);

    private SignedOrder? _order;
    private int _tries;
    private TimeSpan _signedAt;

    private enum Reply
    {
        NotYet,
        Accepted,
        Refused,
    }

    public VehicleClient Vehicle => vehicle;

    /// <summary>It stays true, so that a service which restarts, and has forgotten the start, is not given it again.</summary>
    public bool HasConfirmed { get; private set; }

    /// <summary>Why it will not fly.</summary>
    public string? Failure { get; private set; }

    /// <summary>What to say of it if the time runs out.</summary>
    public string Unconfirmed { get; private set; } = "did not confirm the start";

    public bool HasTakenOff => vehicle.Status is { Outcome: not (FlightOutcome.None or FlightOutcome.Refused) } status
        && status.FleetStartUnixUs == fleetStartUnixUs;

    private bool IsOnlyAutopilotHeard => !vehicle.IsHeard && vehicle.Autopilot.Snapshot(vehicle.Now)?.AgeS <= HeartbeatS;

    /// <summary>Gives an order that is new, and has not been sent yet.</summary>
    public Order? Update(SigningKey key)
    {
        if (vehicle.Status is not { } status)
        {
            return null;
        }

        Reply reply = ReplyIn(status);
        HasConfirmed |= reply == Reply.Accepted;
        if (reply == Reply.Refused && status.StartRefusal != Blocker.None)
        {
            Unconfirmed = $"refused the start: {status.StartRefusal.Describe()}";
        }

        Failure ??= FailureIn(status, reply);
        bool isDue = _order is null || (reply == Reply.Refused && vehicle.Now - _signedAt >= TryPeriod);
        if (Failure is not null || !isDue)
        {
            return null;
        }

        (_order, _signedAt) = (vehicle.Sign(status, OrderKind.Start, key, fleetStartUnixUs), vehicle.Now);
        _tries++;
        return _order.Order;
    }

    public void Repeat((int Place, int Of) turn) => _order?.Repeat(vehicle, turn);

    private Reply ReplyIn(in VehicleStatus status)
    {
        if (status.FleetStartUnixUs == fleetStartUnixUs && status.PlanId == vehicle.PlanId)
        {
            return Reply.Accepted;
        }

        return _order?.IsAnsweredBy(status) == true ? Reply.Refused : Reply.NotYet;
    }

    /// <summary>The first rule that fits decides.</summary>
    private string? FailureIn(in VehicleStatus status, Reply reply) => reply switch
    {
        _ when _order is not null && _order.Order.Challenge != status.Challenge =>
            "now reports from another run of its service, which does not have the start",
        Reply.Accepted when status.Cause != Cause.None => $"has stood down: {Readiness.Words(status.Cause)}",
        Reply.Accepted when IsOnlyAutopilotHeard => "counts as dropped out: its autopilot is heard, and its service is silent",
        Reply.Accepted when status.Outcome == FlightOutcome.Refused => "has stood down. \"safepath status\" shows any check that fails",
        not Reply.Accepted when HasConfirmed => "has dropped the start",
        Reply.Refused when status.StartRefusal == Blocker.None || status.LastOrderUs > _order?.Order.StampUs =>
            "has taken an order that this command did not send",
        Reply.Refused when _tries == MostTries => Unconfirmed,
        _ => null,
    };
}
