using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>
/// The ground station, for one thread and with no clock of its own. It sends no heartbeat: PX4 would take that for a ground station's, and
/// either miss the loss of the real one or start its failsafe when this program ends.
/// </summary>
internal sealed class FleetClient
{
    /// <summary>Time to hear from a vehicle that no one has named.</summary>
    private static readonly TimeSpan Discovery = TimeSpan.FromSeconds(4);

    private readonly Roster _roster;
    private readonly SigningKey? _key;
    private readonly StartRecords? _records;
    private Func<TimeSpan, IOperation>? _next;
    private OperationKind _nextKind;
    private IOperation? _operation;
    private FleetUpload? _upload;

    /// <param name="links">The caller disposes them.</param>
    /// <param name="plan">One that has passed the check. Without it there is no upload and no start.</param>
    /// <param name="key">Without it the client only watches.</param>
    /// <param name="urls">One for each link, with its rate. Without them the links are taken to carry all.</param>
    public FleetClient(
        IReadOnlyList<ILink> links, FleetPlan? plan, SigningKey? key, StartRecords? records = null, IReadOnlyList<LinkUrl>? urls = null)
        : this(links, plan?.Vehicles ?? [], key, records, urls) => AbortSpreadS = plan?.Scenario.AbortSpreadS;

    /// <param name="planned">The part of a fleet that these links reach.</param>
    public FleetClient(
        IReadOnlyList<ILink> links,
        IReadOnlyList<PlannedVehicle> planned,
        SigningKey? key,
        StartRecords? records = null,
        IReadOnlyList<LinkUrl>? urls = null) =>
        (_roster, _key, _records) = (new Roster(links, urls, planned, key?.Public.Id ?? 0), key, records);

    /// <summary>Sees every frame received, for protocols that share the links.</summary>
    public FrameTap? Tap { get; set; }

    /// <summary>Turn it off to leave the radio to a download. It is off during an upload anyway.</summary>
    public bool WantsChecks { get; set; } = true;

    /// <summary>Each autopilot is then asked for its version once, while no operation needs the link.</summary>
    public bool WantsFirmware { get; set; }

    /// <summary>What the plans allow for in an abort of all, if they are known.</summary>
    public double? AbortSpreadS { get; init; }

    public bool IsBusy => _next is not null || _operation is { State: OperationState.Running };

    /// <summary>Whether every vehicle has confirmed the last start, whatever became of it.</summary>
    public bool HasStarted => _next is null && _operation is FleetStart { AllConfirmed: true };

    /// <summary>Whether every vehicle that is known has told all that a snapshot shows.</summary>
    public bool HasHeardAll => _roster.Vehicles.Any()
        && _roster.Vehicles.All(vehicle => Readiness.IsHeardOut(vehicle) && !(WantsFirmware && vehicle.Autopilot.OwesFirmware))
        && _roster.Links.All(link => link.Load.IsMeasured);

    public bool HasNoLinkLeft => _roster.Links.All(link => link.Fault is not null);

    public OperationSnapshot? Operation => _next is null
        ? _operation?.Snapshot(_roster.Now)
        : new OperationSnapshot(_nextKind, OperationState.Running, "Beginning", [], []);

    /// <summary>What was heard of one vehicle, for callers on this thread that look at every step.</summary>
    public VehicleClient this[int vehicleId] => _roster.Add(SystemIds.Of(vehicleId));

    private SigningKey Key => _key ?? throw new RefusalException("There is no key to sign with. Make one with \"safepath keygen\".");

    public IMessageSender SenderTo(int vehicleId) => this[vehicleId];

    /// <summary>Call when bytes arrive, and at least every 20 ms.</summary>
    /// <param name="now">Monotonic time.</param>
    public void Update(TimeSpan now)
    {
        _roster.Receive(now, Tap);
        bool begins = _next is not null;
        (_operation, _next) = (_next?.Invoke(now) ?? _operation, null);
        if (IsBusy)
        {
            _operation?.Update(now);
        }

        bool uploading = IsBusy && _operation is FleetUpload;
        _roster.SayHello(WantsChecks && !uploading, atOnce: begins, eagerly: uploading && _upload is { IsSending: false });
        if (WantsFirmware && !IsBusy)
        {
            foreach (VehicleClient vehicle in _roster.Vehicles)
            {
                vehicle.Autopilot.AskFirmware(vehicle, Address.Autopilot(vehicle.Companion.System), now);
            }
        }
    }

    public FleetSnapshot Snapshot()
    {
        OperationSnapshot? operation = Operation;
        return new FleetSnapshot(
            _roster.Now,
            [.. _roster.Vehicles.Select(vehicle => Describe(vehicle, operation?.Unconfirmed.Contains(vehicle.Id) ?? false))],
            operation,
            [.. _roster.Links.Select(link => link.Fault).Append(_records?.Fault).OfType<string>()])
        {
            Links = [.. _roster.Links.Select(link => link.Load.Snapshot())],
        };
    }

    /// <param name="signedAt">Any date will do. It only ranks these plans above any signed earlier for another client.</param>
    /// <param name="only">Vehicle ids. Null is the whole fleet.</param>
    public void Upload(DateTimeOffset signedAt, IReadOnlyCollection<int>? only = null)
    {
        var (vehicles, key, serial) = (Planned(only), Key, SignedFiles.Serial(signedAt));
        Begin(OperationKind.Upload, now => _upload = new FleetUpload(
            [.. vehicles.Select(vehicle => new VehicleUpload(vehicle, vehicle.Planned!, key, serial, now))]));
    }

    /// <summary>The time is the vehicles', so the ground's clock plays no part. It runs until just before the departure.</summary>
    /// <param name="noticeS">Until the first departure. Null takes the least that the link needs.</param>
    public void Start(double? noticeS = null) => Start(noticeS, null);

    /// <summary>For a simulator, which has tied its world to this time already.</summary>
    public void StartAt(long fleetStartUnixUs) => Start(null, fleetStartUnixUs);

    /// <summary>Takes the place of whatever runs. If that is a start, all of its vehicles are stood down too.</summary>
    /// <param name="only">Vehicle ids. Null is the plan's vehicles, or with no plan all that are heard or were started from here.</param>
    public void Abort(IReadOnlyCollection<int>? only = null)
    {
        SigningKey key = Key;
        (_nextKind, Func<TimeSpan, IOperation>? before) = (OperationKind.Abort, _nextKind == OperationKind.Abort ? _next : null);
        _next = now =>
        {
            IOperation? running = before?.Invoke(now) ?? (_operation is { State: OperationState.Running } ? _operation : null);
            running?.Cancel(now);
            return BeginAbort(only, key, running, now);
        };
    }

    /// <summary>Ends an upload, or stands down a start that is under way. Keep updating while <see cref="IsBusy"/>.</summary>
    public void Cancel()
    {
        _next = _nextKind == OperationKind.Abort ? _next : null;
        if (_operation is { State: OperationState.Running })
        {
            _operation.Cancel(_roster.Now);
        }
    }

    private FleetAbort BeginAbort(IReadOnlyCollection<int>? only, SigningKey key, IOperation? running, TimeSpan now)
    {
        IReadOnlyList<Order> blind = _records?.Aborts() ?? [];
        bool everyone = only is null && _roster.Planned.Count == 0;
        VehicleClient[] named =
        [
            .. only?.Select(id => this[id]) ?? (everyone ? blind.Select(order => _roster.Add(order.SystemId)) : _roster.Planned),
            .. running?.Ordered ?? [],
        ];
        TimeSpan giveUpAt = now + FleetAbort.Patience;
        return new FleetAbort(
            () => named.Concat(_roster.Vehicles.Where(each => everyone && (each.Status is not null || each.Autopilot.IsArmed))),
            blind,
            key,
            _records,
            now,
            everyone ? now + Discovery : now,
            running?.PressUntil > giveUpAt ? running.PressUntil : giveUpAt)
        {
            CoveredSpreadS = AbortSpreadS,
        };
    }

    private void Start(double? noticeS, long? unixUs)
    {
        var (vehicles, key) = (Planned(null), Key);
        Begin(OperationKind.Start, now => new FleetStart(vehicles, key, _records, now, noticeS, unixUs));
    }

    private void Begin(OperationKind kind, Func<TimeSpan, IOperation> make) => (_nextKind, _next) = IsBusy
        ? throw new RefusalException($"Another operation is under way: {Operation?.Text}. Wait for it, or abort.")
        : (kind, make);

    private VehicleClient[] Planned(IReadOnlyCollection<int>? only) =>
        _roster.Planned.Count == 0 ? throw new RefusalException("There is no plan. Name a folder written by \"safepath plan\".")
        : only?.Except(_roster.Planned.Select(vehicle => vehicle.Id)).ToArray() is [var stray, ..]
            ? throw new InputException($"The plan has no vehicle {stray}.")
            : [.. _roster.Planned.Where(vehicle => only?.Contains(vehicle.Id) ?? true)];

    private VehicleSnapshot Describe(VehicleClient vehicle, bool isUnconfirmed) => new(
        vehicle.Id,
        vehicle.Planned is not null,
        vehicle.IsHeard,
        vehicle.Status,
        vehicle.StatusAgeS,
        vehicle.RoundTrip.Mean?.TotalSeconds,
        Readiness.Guarantee(vehicle),
        vehicle.HoldsPlan,
        Readiness.Reasons(vehicle, _key),
        vehicle.Checks,
        vehicle.Autopilot.Snapshot(_roster.Now),
        vehicle.Autopilot.Position(_roster.Now, vehicle.Status is { FleetStartUnixUs: not 0 } status ? status.PlanMinusBootS : null),
        _upload?.ProgressOf(vehicle),
        Readiness.Alerts(vehicle, isUnconfirmed),
        vehicle.Messages)
    {
        Stop = Readiness.Stop(vehicle),
    };
}
