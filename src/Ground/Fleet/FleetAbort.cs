using SafePath.Core.Protocol;
using SafePath.Core.Signing;

namespace SafePath.Ground.Fleet;

/// <summary>Tells vehicles to stand down or stop, until each has said that it no longer flies a plan.</summary>
/// <param name="targets">Asked at every step, since vehicles may be heard for the first time meanwhile.</param>
/// <param name="blind">Aborts for starts that were noted. They go to vehicles that are not heard.</param>
/// <param name="listenUntil">It does not end before this, even if all that are known have confirmed.</param>
internal sealed class FleetAbort(
    Func<IEnumerable<VehicleClient>> targets,
    IReadOnlyList<Order> blind,
    SigningKey key,
    StartRecords? records,
    TimeSpan from,
    TimeSpan listenUntil,
    TimeSpan giveUpAt) : IOperation
{
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan OverdueAfter = TimeSpan.FromSeconds(3);

    private readonly Dictionary<VehicleClient, Target> _targets = [];

    public OperationState State { get; private set; }

    /// <summary>The spread that the plans allow for, if they are known.</summary>
    public double? CoveredSpreadS { get; init; }

    public IEnumerable<VehicleClient> Ordered => targets();

    public TimeSpan PressUntil => giveUpAt;

    public void Update(TimeSpan now)
    {
        foreach (VehicleClient vehicle in targets().Where(vehicle => !_targets.ContainsKey(vehicle)))
        {
            _targets[vehicle] = new Target(
                [.. blind.Where(order => order.SystemId == vehicle.Companion.System).Select(order => new SignedOrder(order, key))]);
        }

        var waiting = _targets.Where(pair => pair.Value.Answer is null).ToList();
        foreach (var (place, (vehicle, target)) in waiting.Index())
        {
            Press(vehicle, target, (place, waiting.Count));
        }

        bool confirmed = _targets.Count > 0 && _targets.Values.All(target => target.Answer is not null);
        State = confirmed && now >= listenUntil ? OperationState.Succeeded : now >= giveUpAt ? OperationState.Failed : State;
        if (State != OperationState.Running)
        {
            // Only now, so that no abort waits for a disk.
            records?.Forget([.. _targets.Values.Where(each => each.Answer is not null).Select(each => each.Order!.Order)]);
        }
    }

    /// <summary>An abort is never the thing to cut short.</summary>
    public void Cancel(TimeSpan now)
    {
    }

    public OperationSnapshot Snapshot(TimeSpan now)
    {
        int confirmed = _targets.Values.Count(target => target.Answer is not null);
        var sorted = _targets.OrderBy(pair => pair.Key.Id).ToList();
        var overdue = sorted.Where(pair => pair.Value.Answer is null
            && (State == OperationState.Failed || now - from > OverdueAfter + (pair.Key.RoundTrip.Mean ?? default))).ToList();
        double? spreadS = SpreadS();
        return new OperationSnapshot(
            OperationKind.Abort,
            State,
            _targets.Count > 0 ? $"Abort confirmed by {confirmed} of {_targets.Count}"
                : State == OperationState.Running ? "Listening for vehicles"
                : "NO VEHICLE WAS HEARD, so none was told to abort. Check the link",
            [
                .. overdue.Select(pair => $"VEHICLE {pair.Key.Id} HAS NOT CONFIRMED THE ABORT AND MAY FLY: {Why(pair.Key)}. "
                    + "Keep clear of it, and take over with its transmitter."),
                .. sorted.Select(pair => Note(pair.Value.Answer) is { } note ? $"Vehicle {pair.Key.Id} {note}." : null).OfType<string>(),
            ],
            [.. overdue.Select(pair => pair.Key.Id)])
        {
            SpreadS = spreadS,
            Warning = spreadS > CoveredSpreadS
                ? $"The vehicles may have taken the abort up to {Math.Ceiling(10 * spreadS.Value) / 10:0.0} s apart, and the plans allow "
                    + $"for {CoveredSpreadS} s. Their stops may not stay apart, so watch them."
                : null,
        };
    }

    private static string Why(VehicleClient vehicle) =>
        !vehicle.IsHeard ? "its service is not heard"
        : vehicle.Reply is { TrustsKey: false } ? "it does not trust this key"
        : vehicle.Status is { Blocker: Blocker.Identifying } ? "an identification flight is its pilot's alone"
        : "it is heard, but its status does not show the order";

    private static string? Note(VehicleStatus? answer) => answer switch
    {
        { Outcome: FlightOutcome.LandedEarly, Phase: FlightPhase.Aborting, Stop.InReserve: true } => "is stopping, inside its reserve",
        { Outcome: FlightOutcome.LandedEarly, Phase: FlightPhase.Aborting } => "is landing where it is, with no guarantee",
        { Phase: FlightPhase.HandedOver } => "is with its pilot or a failsafe, and SafePath does not overrule them",
        { Phase: FlightPhase.Idle, Blocker: Blocker.Armed } => "is armed, but its service is not flying it, and leaves it alone",
        _ => null,
    };

    /// <summary>
    /// Each vehicle took the order between its first sending and the confirmation. Those that stop for it in the air tell the instant
    /// themselves, so a slow way back does not count. Null if none was in the air.
    /// </summary>
    private double? SpreadS()
    {
        Target[] confirmed = [.. _targets.Values.Where(target => target.Answer is not null)];
        bool anyFlew = confirmed.Any(target => target.Answer is { Phase: FlightPhase.Aborting, Outcome: FlightOutcome.LandedEarly });
        if (confirmed.Length < 2 || !anyFlew)
        {
            return null;
        }

        double heardS = (confirmed.Max(target => target.AnsweredAt) - from).TotalSeconds;
        double[] stopsS =
        [
            .. confirmed.Select(target => target.Answer is { Outcome: FlightOutcome.LandedEarly, Stop: { Cause: Cause.Aborted } stop }
                ? stop.FromS
                : (double?)null).OfType<double>(),
        ];
        return stopsS.Length == confirmed.Length ? Math.Min(heardS, stopsS.Max() - stopsS.Min()) : heardS;
    }

    private void Press(VehicleClient vehicle, Target target, (int Place, int Of) turn)
    {
        if (!vehicle.IsHeard)
        {
            Array.ForEach(target.Blind, order => order.Repeat(vehicle, turn));
        }

        if (vehicle.Status is not { } status)
        {
            return;
        }

        bool answered = target.Order?.IsAnsweredBy(status) ?? false;
        if (answered && status.Phase is FlightPhase.Idle or FlightPhase.Aborting or FlightPhase.HandedOver)
        {
            target.Answer = status.Blocker == Blocker.Identifying && vehicle.Autopilot.IsArmed ? null : status;
            target.AnsweredAt = vehicle.Now;
            return;
        }

        // Answered and still flying means that a later start overtook it.
        if (target.Order is null || answered || target.Order.Order.Challenge != status.Challenge)
        {
            target.Order = vehicle.Sign(status, OrderKind.Abort, key);
        }

        target.Order.Repeat(vehicle, turn);
    }

    private sealed record Target(SignedOrder[] Blind)
    {
        public SignedOrder? Order { get; set; }

        public VehicleStatus? Answer { get; set; }

        public TimeSpan AnsweredAt { get; set; }
    }
}
