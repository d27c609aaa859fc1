using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>What the ground has heard of one vehicle, and the way to it. Whatever comes late or twice is dropped.</summary>
internal sealed class VehicleClient : IMessageSender
{
    private const int MostMessages = 50;

    private readonly IReadOnlyList<GroundLink> _links;
    private readonly SortedList<Check, CheckResult> _checks = [];
    private readonly Queue<Message> _messages = new();
    private ServiceClock _clock = new();
    private int _checkTotal;
    private (ulong Challenge, TimeSpan At)? _replaced;
    private TimeSpan? _linkHeardAt;
    private TimeSpan? _twinAt;
    private long _signedUs;

    public VehicleClient(byte systemId, PlannedVehicle? planned, IReadOnlyList<GroundLink> links, GeoPoint? planOrigin)
    {
        (Companion, Planned, _links) = (Address.Companion(systemId), planned, links);
        PlanId = planned is null ? null : StartOrder.IdOf(FlightPlanFile.Encode(planned.Plan));
        Autopilot = new AutopilotWatch(planOrigin);
        Ftp = new FtpUpload(this, Companion, RoundTrip);
    }

    public event Action<string>? Announced;

    /// <summary>Three statuses in a row may be lost on the ground.</summary>
    public static TimeSpan SilentAfter { get; } = TimeSpan.FromSeconds(4.5);

    public Address Self => GroundLink.Own;

    public Address Companion { get; }

    public int Id => Planned?.Task.Id ?? Companion.System;

    public PlannedVehicle? Planned { get; }

    public UInt128? PlanId { get; }

    public AutopilotWatch Autopilot { get; }

    public RoundTrip RoundTrip { get; } = new();

    public FtpUpload Ftp { get; }

    /// <summary>Where it is heard. While there is none, what is sent to it goes out on all.</summary>
    public GroundLink? Link { get; private set; }

    public TimeSpan Now { get; private set; }

    public VehicleStatus? Status { get; private set; }

    /// <summary>Its arrival.</summary>
    public TimeSpan? StatusAt { get; private set; }

    /// <summary>The newest, from the run that the status is of.</summary>
    public HelloReply? Reply { get; private set; }

    /// <summary>When it was made: halfway through its round trip.</summary>
    public TimeSpan ReplyAt { get; private set; }

    public IReadOnlyList<CheckResult> Checks => [.. _checks.Values];

    public bool HasAllChecks => _checks.Count > 0 && _checks.Count >= _checkTotal;

    public IReadOnlyList<Message> Messages => [.. _messages];

    public bool IsHeard => Now - StatusAt <= SilentAfter;

    /// <summary>The uplink works too. Without it a start could not be stood down.</summary>
    public bool IsAnswering => Reply is not null && Now - ReplyAt <= 2 * SilentAfter;

    public bool? HoldsPlan => PlanId is null || Status is null ? null : Status.Value.PlanId == PlanId;

    /// <summary>A run that another has replaced goes on speaking.</summary>
    public bool HasTwin => Now - _twinAt <= 2 * SilentAfter;

    public double? StatusAgeS => Status is { } status ? AgeS(status) : null;

    /// <summary>Whether its status speaks for the present. Silence is no, and so is a status of unknown age.</summary>
    public bool IsFresh => StatusAgeS <= VehicleStatus.GoodFor.TotalSeconds && !HasTwin;

    /// <summary>Whether the vehicle vouches for its tube now.</summary>
    public bool IsGuaranteed => Status is { GuaranteeHeld: true } && IsFresh;

    /// <summary>The fleet's time by this vehicle, to within half a round trip.</summary>
    public long? UnixUs => Reply is { UnixUs: > 0 and < long.MaxValue / 2 } reply
        ? reply.UnixUs + (long)(Now - ReplyAt).TotalMicroseconds
        : null;

    /// <summary>The most that a status of its present run can have aged. Null until a round trip has been measured.</summary>
    public double? AgeS(in VehicleStatus status) =>
        status.Challenge == Status?.Challenge && _clock.AgeS(status.StampUs, Now) is { } ageS ? Math.Max(0, ageS) : null;

    public void Update(TimeSpan now)
    {
        Now = now;
        Link = now - _linkHeardAt <= SilentAfter && Link?.Fault is null ? Link : null;
    }

    public void Handle(Frame frame, GroundLink link)
    {
        Ftp.Handle(frame, Now);
        _linkHeardAt = (Link ??= link) == link ? Now : _linkHeardAt;
        if (frame.TryRead(out StatusText text) && !_messages.Any(old => old.Text == text.Text && Now - old.At < TimeSpan.FromSeconds(1)))
        {
            _messages.Enqueue(new Message(Now, text.Severity, text.Text));
            _ = _messages.Count > MostMessages && _messages.TryDequeue(out _);
            Announced?.Invoke(text.Text);
        }
    }

    public void Take(in VehicleStatus status)
    {
        if (status.Challenge == _replaced?.Challenge && Now - _replaced?.At is { } since && since < 2 * SilentAfter)
        {
            _twinAt = since > SilentAfter ? Now : _twinAt;
            return;
        }

        if (Status is { } last && last.Challenge != status.Challenge)
        {
            (_replaced, _clock, Reply, _signedUs) = ((last.Challenge, Now), new ServiceClock(), null, 0);
        }
        else if (status.StampUs <= Status?.StampUs)
        {
            return;
        }

        if ((status.Challenge, status.PlanId) != (Status?.Challenge, Status?.PlanId))
        {
            _checks.Clear();
        }

        _clock.Hear(status, Now);
        (Status, StatusAt) = (status, Now);
    }

    public void Take(in HelloReply reply, TimeSpan helloAt)
    {
        if (reply.Challenge == Status?.Challenge && !(reply.StampUs <= Reply?.StampUs))
        {
            RoundTrip.Add(Now - helloAt);
            _clock.Hear(reply, helloAt);
            (Reply, ReplyAt) = (reply, helloAt + ((Now - helloAt) / 2));
        }
    }

    public void Take(CheckPage page)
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

    /// <summary>Stamps and signs an order that outranks every one that the ground knows of.</summary>
    public SignedOrder Sign(in VehicleStatus status, OrderKind kind, SigningKey key, long fleetStartUnixUs = 0)
    {
        _signedUs = Math.Max(status.StampUs, Math.Max(status.LastOrderUs, _signedUs) + 1);
        return new SignedOrder(new Order(kind, Companion.System, status.Challenge, _signedUs, PlanId ?? 0, fleetStartUnixUs), key);
    }

    public bool Send<T>(in T message)
        where T : struct, IMessage<T> => Link?.Send(message) ?? SendOnEveryLink(message);

    /// <summary>For orders, since the link on which it is heard may work in only that direction.</summary>
    public bool SendOnEveryLink<T>(in T message)
        where T : struct, IMessage<T>
    {
        bool sent = false;
        foreach (GroundLink link in _links)
        {
            sent |= link.Send(message);
        }

        return sent;
    }
}
