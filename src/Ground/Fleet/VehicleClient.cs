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

    public bool IsReady =>
        _files.Count == 0
        && _upload.State == RequestState.Succeeded
        && Status is { Blocker: Blocker.None } status
        && status.PlanId == PlanId;

    public bool HasStarted => _order is { } order && Status?.FleetStartUnixUs == order.FleetStartUnixUs;

    /// <summary>Why the upload or the start has failed for good.</summary>
    public string? Failure => _upload.State switch
    {
        RequestState.Refused => $"refused the upload: {_upload.Refusal?.Reason}",
        RequestState.TimedOut => "stopped answering during the upload.",
        _ when HasStarted || _startsSent <= StartAttempts => null,
        _ when Status is { StartRefusal: not Blocker.None and var refusal } => $"refused the start: {refusal.Describe()}.",
        _ => "did not confirm the start.",
    };

    /// <summary>What stands between now and <see cref="IsReady"/>.</summary>
    public string Waiting => Status is not { } status ? "its onboard service is silent"
        : _files.Count > 0 || _upload.State == RequestState.Pending ? "the upload is unfinished"
        : status.Blocker.Describe();

    public void Start(long fleetStartUnixUs, TimeSpan now) =>
        (_order, _startsSent, _startAgainAt) = (new StartOrder(PlanId, fleetStartUnixUs), 0, now);

    public void Handle(Frame frame, TimeSpan now)
    {
        if (frame.Sender != _companion)
        {
            return;
        }

        _upload.Handle(frame, now);
        if (frame.TryRead(out Tunnel tunnel) && tunnel.PayloadType == VehicleStatus.PayloadType)
        {
            Bytes128 payload = tunnel.Payload;
            Status = VehicleStatus.Read(payload[..Math.Min(128, (int)tunnel.PayloadLength)]) ?? Status;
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
}
