using SafePath.Core.Protocol;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>
/// Measures what one link brings to the ground, and shares what is left of it among the services on it. It never bears on how young a
/// status must be: on a link that is too slow, a guarantee is unknown between two statuses.
/// </summary>
/// <param name="bytesPerS">What the link carries towards the ground. With null it is taken to carry all.</param>
internal sealed class LinkLoad(string name, double? bytesPerS)
{
    /// <summary>The rest is for bursts, such as all vehicles' answers to one hello or one order.</summary>
    private const double UsableShare = 0.8;

    /// <summary>Of <see cref="VehicleStatus.GoodFor"/>, for the statuses that take longer than the mean.</summary>
    private const double JitterS = 0.05;

    /// <summary>A reply to each hello. It is not measured, since hellos come oftener while a command begins or uploads.</summary>
    private const double ReplyBytesPerS = (StatusPace.FramingBytes + HelloReply.Length) / Roster.HelloPeriodS;

    private const double MemoryS = 4;

    /// <summary>Every heartbeat has come by then.</summary>
    private const double SettledS = 1.5;

    /// <summary>A burst of orders, or a first round trip that happened to be slow, is over by then.</summary>
    private const double ConfirmedS = 3;

    private const double JudgePeriodS = 0.25;

    private readonly Dictionary<byte, double> _serviceHeardAtS = [];
    private double? _firstHeardAtS;
    private double _transferAtS = double.NegativeInfinity;
    private double? _slowSinceS;
    private double _judgeAtS;
    private double _nowS;

    // Sums in which the past fades.
    private double _otherBytes;
    private double _listenedS;
    private double _delaysS;
    private double _delays;

    public int Vehicles => _serviceHeardAtS.Values.Count(atS => _nowS - atS <= 2 * VehicleClient.SilentAfter.TotalSeconds);

    /// <summary>Listening on would not change the verdict.</summary>
    public bool IsMeasured => Vehicles == 0 || (PeriodS is not null && (IsTooSlow || !SeemsTooSlow));

    /// <summary>For <see cref="Hello.AllowanceBytesPerS"/>.</summary>
    public ushort Allowance
    {
        get
        {
            if (bytesPerS is not { } carried)
            {
                return StatusPace.Unlimited;
            }

            if (OtherBytesPerS is not { } taken || Vehicles == 0)
            {
                return StatusPace.Unchanged;
            }

            return (ushort)Math.Clamp(((UsableShare * carried) - taken) / Vehicles, 1, StatusPace.Unchanged - 1);
        }
    }

    /// <summary>All but statuses, check pages and file transfers: the autopilots' own streams, heartbeats, texts and replies.</summary>
    private double? OtherBytesPerS => _nowS - _firstHeardAtS >= SettledS ? (_otherBytes / _listenedS) + (Vehicles * ReplyBytesPerS) : null;

    private double? PeriodS => Allowance == StatusPace.Unchanged ? null : new StatusPace(Allowance).InFlight.TotalSeconds;

    private double? DelayS => _delays >= 1 ? _delaysS / _delays : null;

    private bool SeemsTooSlow => Vehicles > 0 && PeriodS + (DelayS ?? 0) + JitterS > VehicleStatus.GoodFor.TotalSeconds;

    private bool IsTooSlow => _nowS - _slowSinceS >= ConfirmedS;

    public void Update(TimeSpan now)
    {
        double stepS = _firstHeardAtS is null ? 0 : now.TotalSeconds - _nowS, kept = Math.Exp(-stepS / MemoryS);
        (_otherBytes, _delaysS, _delays) = (kept * _otherBytes, kept * _delaysS, kept * _delays);
        (_listenedS, _nowS) = ((kept * _listenedS) + (MemoryS * (1 - kept)), now.TotalSeconds);
        if (_nowS >= _judgeAtS)
        {
            (_judgeAtS, _slowSinceS) = (_nowS + JudgePeriodS, SeemsTooSlow ? _slowSinceS ?? _nowS : null);
        }
    }

    public void Hear(Frame frame)
    {
        _firstHeardAtS ??= _nowS;
        if (frame.MessageId == FileTransferProtocol.Info.Id)
        {
            // A transfer takes whatever room there is, and its queue says nothing about a flight.
            _transferAtS = _nowS;
        }
        else if (frame.TryRead(out Tunnel tunnel) && tunnel.PayloadType is VehicleStatus.PayloadType or CheckPage.PayloadType)
        {
            _serviceHeardAtS[frame.Sender.System] = _nowS;
        }
        else if (tunnel.PayloadType != HelloReply.PayloadType)
        {
            _otherBytes += frame.Bytes.Length;
        }
    }

    /// <param name="ageS">The most that a status had aged when it arrived on this link.</param>
    public void HearDelay(double ageS)
    {
        if (_nowS - _transferAtS > MemoryS)
        {
            (_delaysS, _delays) = (_delaysS + ageS, _delays + 1);
        }
    }

    public LinkSnapshot Snapshot() => new(name, Vehicles, bytesPerS, OtherBytesPerS, PeriodS, DelayS, IsTooSlow ? Warning() : null);

    /// <summary>It holds no measured figure, so that it is the same line from one moment to the next.</summary>
    private string Warning()
    {
        string head = $"{name} is too slow to show the guarantee of {Vehicles} {(Vehicles == 1 ? "vehicle" : "vehicles")} throughout";
        return PeriodS > default(StatusPace).InFlight.TotalSeconds
            ? $"{head}: its {bytesPerS} bytes a second leave too little room for statuses. "
                + "Lower MAV_0_RATE on each vehicle, or use more links or a faster one."
            : $"{head}: statuses arrive too late. If a slow radio lies behind it, give the radio's rate as ?bytesPerS=N, "
                + "and lower MAV_0_RATE on each vehicle.";
    }
}
