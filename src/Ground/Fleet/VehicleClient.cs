using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>The ground's side of one vehicle's onboard service: upload, start and status. It has no thread or clock of its own.</summary>
internal sealed class VehicleClient
{
    private const int StartAttempts = 10;

    private static readonly TimeSpan StartRetry = TimeSpan.FromSeconds(0.3);

    private readonly IMessageSender _sender;
    private readonly Address _companion;
    private readonly FtpUpload _upload;
    private readonly Queue<(string Name, ReadOnlyMemory<byte> Content)> _files = new();
    private readonly SortedList<Check, CheckResult> _checks = [];
    private int _checkTotal;
    private TimeSpan? _statusAt;
    private StartOrder? _order;
    private int _startsSent;
    private TimeSpan _startAgainAt;

    public VehicleClient(IMessageSender sender, PlannedVehicle vehicle)
    {
        (_sender, _companion) = (sender, Address.Companion(SystemIds.Of(vehicle.Task.Id)));
        _upload = new FtpUpload(sender, _companion);
        byte[] plan = FlightPlanFile.Encode(vehicle.Plan);
        PlanId = StartOrder.IdOf(plan);
        if (vehicle.Table is { } table)
        {
            _files.Enqueue((Path.GetFileName(PlanFolder.TablePath(".", table.Id)), table.Bytes));
        }

        _files.Enqueue((Path.GetFileName(PlanFolder.PlanPath(".", vehicle.Task.Id)), plan));
    }

    public event Action<string>? Announced;

    public UInt128 PlanId { get; }

    public VehicleStatus? Status { get; private set; }

    /// <summary>The preflight checks heard so far. On the ground the whole list is renewed every two seconds.</summary>
    public IReadOnlyList<CheckResult> Checks => [.. _checks.Values];

    public bool IsReady =>
        _files.Count == 0
        && _upload.State == RequestState.Succeeded
        && Status is { Blocker: Blocker.None } status
        && status.PlanId == PlanId;

    /// <summary>It stays true, so that a service which restarts, and has forgotten the start, is not given it again.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>Why the upload or the start has failed for good.</summary>
    public string? Failure => _upload.State switch
    {
        RequestState.Refused => $"refused the upload: {_upload.Refusal?.Reason}",
        RequestState.TimedOut => "stopped answering during the upload.",
        _ when HasStarted || _startsSent <= StartAttempts => null,
        _ when Status is { StartRefusal: not Blocker.None and var refusal } => $"refused the start: {refusal.Describe()}.",
        _ => "did not confirm the start.",
    };

    /// <summary>What stands between now and <see cref="IsReady"/>, with a line for each check that does not pass.</summary>
    public string Waiting => Status is not { } status ? "its onboard service is silent"
        : _files.Count > 0 || _upload.State == RequestState.Pending ? "the upload is unfinished"
        : string.Join(".\n  ", (object[])[status.Blocker.Describe(), .. Checks.Where(check => check.State != CheckState.Pass)]);

    /// <summary>Whether the vehicle vouches for its tube now. Silence is no.</summary>
    public bool IsGuaranteed(TimeSpan now) => Status is { GuaranteeHeld: true } && now - _statusAt <= VehicleStatus.GoodFor;

    public void Start(long fleetStartUnixUs, TimeSpan now) =>
        (_order, _startsSent, _startAgainAt, HasStarted) = (new StartOrder(PlanId, fleetStartUnixUs), 0, now, false);

    public void Handle(Frame frame, TimeSpan now)
    {
        if (frame.Sender != _companion)
        {
            return;
        }

        _upload.Handle(frame, now);
        if (frame.TryRead(out Tunnel tunnel))
        {
            Bytes128 payload = tunnel.Payload;
            Take(tunnel.PayloadType, payload[..Math.Min(128, (int)tunnel.PayloadLength)], now);
        }
        else if (frame.TryRead(out StatusText text))
        {
            Announced?.Invoke(text.Text);
        }
    }

    /// <summary>Uploads the table and then the plan, once the service is heard, and repeats a start until it is confirmed.</summary>
    public void Update(TimeSpan now)
    {
        _upload.Update(now);
        if (Status is not null && _upload.State is RequestState.Idle or RequestState.Succeeded && _files.TryDequeue(out var file))
        {
            _upload.Start(file.Name, file.Content, now);
        }

        if (_order is { } order && !HasStarted && now >= _startAgainAt && _startsSent++ < StartAttempts)
        {
            _startAgainAt = now + StartRetry;
            Bytes128 payload = default;
            order.Write(payload);
            _sender.Send(new Tunnel(StartOrder.PayloadType, _companion.System, _companion.Component, StartOrder.Length, payload));
        }
    }

    private void Take(ushort type, ReadOnlySpan<byte> payload, TimeSpan now)
    {
        if (type == VehicleStatus.PayloadType && VehicleStatus.Read(payload) is { } status)
        {
            (Status, _statusAt) = (status, now);
            HasStarted |= status.FleetStartUnixUs == _order?.FleetStartUnixUs;
        }
        else if (type == CheckPage.PayloadType && CheckPage.Read(payload) is { } page)
        {
            // The list changes once the service knows what kind of vehicle it is on.
            if (page.Total != _checkTotal)
            {
                _checkTotal = page.Total;
                _checks.Clear();
            }

            foreach (CheckResult result in page.Results)
            {
                _checks[result.Check] = result;
            }
        }
    }
}
