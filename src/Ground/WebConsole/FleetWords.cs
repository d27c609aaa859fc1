using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;

namespace SafePath.Ground.WebConsole;

/// <summary>Puts the fleet into words: one headline, the alerts, and what can be done next.</summary>
/// <param name="isFailSafe">As the check has found.</param>
internal sealed class FleetWords(FleetPlan plans, bool isFailSafe)
{
    private const int MostMessages = 40;

    private DateTimeOffset? _zero;

    public ConsoleState Of(FleetSnapshot snapshot)
    {
        VehicleSnapshot[] fleet = [.. snapshot.Vehicles.Where(vehicle => vehicle.IsPlanned)];
        VehicleCard[] cards = [.. fleet.Zip(plans.Vehicles, (vehicle, planned) => CardWords.Of(vehicle, planned.Plan))];
        bool free = snapshot.Operation is not { State: OperationState.Running } && !fleet.Any(CardWords.IsStarted);
        bool canUpload = free && fleet.Any(vehicle => vehicle is { IsHeard: true, HoldsPlan: not true });
        bool canStart = free && fleet.All(vehicle => vehicle is { IsHeard: true, IsReady: true });
        _zero ??= DateTimeOffset.Now - snapshot.Now;
        return new ConsoleState(
            snapshot.Now.Ticks,
            Headline(snapshot.Operation, fleet, cards),
            [.. Banners(snapshot).DistinctBy(banner => banner.Text).OrderBy(banner => banner.Tone != Tone.Bad)],
            canUpload,
            canStart,
            Hint: canUpload ? "Next: upload the plans." : free && !canStart ? "A start needs every vehicle ready." : "",
            Question: $"Start {Named(fleet)}? Motors will turn within seconds. Is everyone clear of the pads?",
            UnderWay: fleet.Any(CardWords.IsStarted),
            snapshot.Vehicles.All(CardWords.IsOnGround),
            cards,
            [
                .. snapshot.Vehicles.SelectMany(vehicle => vehicle.Messages.Select(message => (message.At, vehicle.Id, message.Text)))
                    .OrderBy(message => message.At).TakeLast(MostMessages).Reverse()
                    .Select(message => $"{_zero + message.At:HH:mm:ss} · {message.Id}: {message.Text}"),
            ]);
    }

    private static string Named(IEnumerable<VehicleSnapshot> vehicles) => Named([.. vehicles.Select(vehicle => vehicle.Id)]);

    private static string Named(IReadOnlyList<int> ids) =>
        ids.Count > 5 ? $"{ids.Count} vehicles" : $"{(ids.Count == 1 ? "vehicle" : "vehicles")} {string.Join(", ", ids)}";

    private static IEnumerable<Banner> Banners(FleetSnapshot snapshot) =>
    [
        .. snapshot.Faults.Select(fault => new Banner(Tone.Bad, fault)),
        .. snapshot.Warnings.Select(warning => new Banner(Tone.Warn, warning)),
        .. snapshot.Operation switch
        {
            { State: OperationState.Failed } failed => failed.Problems.Prepend(failed.Text).Select(text => new Banner(Tone.Bad, text)),
            { State: OperationState.Running } running => running.Problems.Select(text => new Banner(Tone.Bad, text)),
            _ => [],
        },
        .. snapshot.Vehicles
            .SelectMany(vehicle => vehicle.Alerts, (vehicle, alert) => (vehicle.Id, Alert: alert))
            .GroupBy(each => each.Alert, each => each.Id)
            .Select(ids => new Banner(
                ids.Key.IsAlarm ? Tone.Bad : Tone.Warn,
                CardWords.Capital($"{Named([.. ids])}: {ids.Key.Text.Replace("Warning: ", "", StringComparison.Ordinal)}"))),
        .. snapshot.Vehicles.Where(vehicle => vehicle is { IsPlanned: false, IsHeard: true })
            .Select(vehicle => new Banner(Tone.Warn, $"Vehicle {vehicle.Id} is on the link but not in this plan, and is not on the map.")),
    ];

    /// <summary>By its last word, however old.</summary>
    private static bool IsInReserve(VehicleSnapshot vehicle) => vehicle.Status?.Stop is { InReserve: true };

    private static Headline AtRest(VehicleSnapshot[] fleet, VehicleCard[] cards)
    {
        string endings = string.Join(", ", fleet.Select(CardWords.Ending).OfType<string>().CountBy(ending => ending)
            .Select(count => $"{count.Value} {count.Key}"));
        string last = endings == "" ? "" : $"Last start: {endings}";
        VehicleSnapshot[] silent = [.. fleet.Where(vehicle => !vehicle.IsHeard)], unready = [.. fleet.Where(vehicle => !vehicle.IsReady)];
        return silent.Length > 0 ? new(Tone.Stale, "No contact", $"With {Named(silent)}")
            : unready.Length == 0 ? new(cards.All(card => card.Tone == Tone.Good) ? Tone.Good : Tone.Warn, "Ready to start", last)
            : last != "" && fleet.All(CardWords.IsOnGround) ? new(Tone.Idle, "All on the ground", last)
            : new(Tone.Warn, "Not ready", $"{fleet.Length - unready.Length} of {fleet.Length} ready");
    }

    private Headline Headline(OperationSnapshot? operation, VehicleSnapshot[] fleet, VehicleCard[] cards) => operation switch
    {
        { Unconfirmed: [_, ..] ids } => new(Tone.Bad, "Stop NOT confirmed", $"Take over {Named(ids)}"),
        { State: OperationState.Running, Kind: OperationKind.Abort } => new(Tone.Warn, "Aborting", operation.Text),
        { State: OperationState.Running, Problems: [_, ..], Kind: OperationKind.Start } => new(Tone.Bad, "Standing down", operation.Text),
        _ when fleet.Any(CardWords.IsStarted) => UnderWay(operation, fleet, cards),
        { State: OperationState.Running, Kind: OperationKind.Upload } => new(Tone.Busy, "Uploading", operation.Text),
        { State: OperationState.Running } => new(Tone.Busy, "Starting", operation.Text),
        _ => AtRest(fleet, cards),
    };

    /// <summary>A fail-safe plan keeps a stop clear of those that fly on, and of stops that begin at much the same time.</summary>
    private Headline Stopping(VehicleSnapshot[] fleet, VehicleSnapshot[] stopping, bool othersGoOn)
    {
        string verb = stopping.All(vehicle => vehicle.Stop == StopState.Stopped) ? "stopped" : "stopping";
        string text = CardWords.Capital($"{Named(stopping)} {verb}");
        string inside = stopping.Length == 1 ? "Inside its reserve" : "Inside their reserves";
        if (stopping.Where(vehicle => vehicle.Stop == StopState.Unknown).ToArray() is [_, ..] late)
        {
            return new(isFailSafe ? Tone.Stale : Tone.Bad, text, $"Word from {Named(late)} is late");
        }

        if (!isFailSafe && plans.Vehicles.Count > 1)
        {
            return new(Tone.Bad, text, $"{inside}, but the plan is not fail-safe{(othersGoOn ? ". The rest will not give way" : "")}");
        }

        // A vehicle that stays on its pad leaves its plan at its departure, and is in the way only of what stops after that.
        double? spreadS = stopping.Max(vehicle => vehicle.Status?.Stop?.FromS) - fleet.Min(vehicle => vehicle.Status?.Stop?.FromS);
        return spreadS > plans.Scenario.AbortSpreadS
            ? new(Tone.Bad, text, $"{inside}, but stops that do not begin together may not stay apart")
            : new(Tone.Warn, text, othersGoOn ? $"{inside}, which the rest keep clear of" : inside);
    }

    private Headline UnderWay(OperationSnapshot? operation, VehicleSnapshot[] fleet, VehicleCard[] cards)
    {
        double? planS = cards.Max(card => card.PlanS);
        double? departsInS = operation?.DepartsInS ?? (plans.Vehicles[0].Plan.FleetStartS - planS);
        double? landsInS = plans.Vehicles.Max(vehicle => vehicle.Plan.ArriveS) - planS;
        VehicleSnapshot[] lost = [.. fleet.Where(vehicle => vehicle.Guarantee == GuaranteeState.Lost && !IsInReserve(vehicle))];
        VehicleSnapshot[] stopping = [.. fleet.Where(vehicle => vehicle.Guarantee == GuaranteeState.Lost && IsInReserve(vehicle))];
        string loss = lost.All(vehicle => vehicle.Status?.Cause == Cause.Aborted) ? "aborted" : "without guarantee";
        bool othersGoOn = fleet.Except(lost).Any(CardWords.IsOnPlan);
        VehicleSnapshot[] Toned(Tone tone) => [.. fleet.Where((_, index) => cards[index].Tone == tone)];
        return fleet.Where(vehicle => !vehicle.IsHeard).ToArray() is [_, ..] silent ? new(Tone.Bad, "No contact", $"With {Named(silent)}")
            : departsInS > 0 ? new(Tone.Warn, $"Take-off in {CardWords.Span(departsInS.Value)}", "Keep clear of the pads")
            : lost.Length > 0 ? new(Tone.Bad, CardWords.Capital($"{Named(lost)} {loss}"), othersGoOn ? "The rest will not give way" : "")
            : Toned(Tone.Bad) is [_, ..] bad ? new(Tone.Bad, "Alarm", $"See {Named(bad)}")
            : stopping.Length > 0 ? Stopping(fleet, stopping, othersGoOn)
            : fleet.All(CardWords.IsOnGround) ? new(Tone.Warn, "About to take off", "Keep clear of the pads")
            : Toned(Tone.Stale) is [_, ..] late ? new(Tone.Stale, "Flying, guarantee unknown", $"Word from {Named(late)} is late")
            : Toned(Tone.Warn) is [_, ..] warned ? new(Tone.Warn, "Flying, with a warning", $"See {Named(warned)}")
            : new(Tone.Good, "Flying", landsInS > 0 ? $"The last lands in {CardWords.Span(landsInS.Value)}" : "");
    }
}
