using SafePath.Core.Flights;
using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Mavlink;

namespace SafePath.Onboard.Logging.Records;

/// <summary>Follows one MAVLink system through a tlog, and begins a flight wherever its service names a new start.</summary>
internal sealed class FollowedVehicle(byte system)
{
    /// <summary>MAV_MODE_FLAG_HIL_ENABLED.</summary>
    private const BaseMode InSimulation = (BaseMode)32;

    private readonly List<FollowedFlight> _flights = [];
    private FollowedFlight? _flight;
    private (int BootMs, long UnixUs)? _clock;
    private (int BootMs, string Text)? _lastText;
    private GeoPoint? _origin;
    private Heartbeat? _heartbeat;
    private bool _wasArmed;
    private bool _hasService;
    private bool _isSitl;

    public IEnumerable<RecordedFlight> Flights => _flights.Select(flight => flight.Finish());

    /// <summary>Why it has no flight. Null for a system that is no vehicle.</summary>
    public string? Lack => (_hasService, _heartbeat?.Autopilot) switch
    {
        (true, _) when _clock is null => $"vehicle {system}'s autopilot tells no position in it",
        (true, _) => $"vehicle {system} accepted no start in it, and was {Arming}",
        (_, null) => null,
        (_, MavAutopilot.Px4) => $"system {system} (PX4, {Arming}) has no safepath-onboard that is heard in it",
        (_, var other) => $"system {system} ({(other == MavAutopilot.ArduPilot ? "ArduPilot" : "not PX4")}, {Arming}) "
            + "has no safepath-onboard that is heard in it",
    };

    private string Arming => _wasArmed ? "armed" : "never armed";

    public void Hear(Frame frame, long unixUs)
    {
        if (frame.TryRead(out Heartbeat heartbeat) && heartbeat.Autopilot != MavAutopilot.Invalid)
        {
            (_heartbeat, _wasArmed) = (heartbeat, _wasArmed || heartbeat.IsArmed);
        }
        else if (frame.Sender == Address.Autopilot(system))
        {
            HearAutopilot(frame, unixUs);
        }
        else if (frame.Sender == Address.Companion(system))
        {
            HearService(frame, unixUs);
        }
    }

    private void HearAutopilot(Frame frame, long unixUs)
    {
        if (frame.TryRead(out Odometry odometry) && odometry is { FrameId: MavFrame.LocalNed, TimeUs: < int.MaxValue * 999UL })
        {
            _clock = ((int)((odometry.TimeUs + 500) / 1000), unixUs);
            if (_origin is { } origin)
            {
                _flight?.Local?.Add(_flight.Slewed(_clock.Value.BootMs), origin, new Ned(odometry.XM, odometry.YM, odometry.ZM));
            }
        }
        else if (frame.TryRead(out GlobalPositionInt global)
            && global is { TimeBootMs: < int.MaxValue } and not { LatDegE7: 0, LonDegE7: 0 })
        {
            _clock = ((int)global.TimeBootMs, unixUs);
            var place = new GeoPoint(global.LatDegE7 / 1e7, global.LonDegE7 / 1e7, global.AltMm / 1e3);
            _flight?.Global?.Add(_flight.Slewed(_clock.Value.BootMs), place, default);
        }
        else if (frame.TryRead(out AutopilotVersion version))
        {
            _isSitl = version.IsSimulated;
        }
        else if (frame.TryRead(out GpsGlobalOrigin told))
        {
            _origin = new GeoPoint(told.LatDegE7 / 1e7, told.LonDegE7 / 1e7, told.AltMm / 1e3);
        }
        else if (frame.TryRead(out StatusText text) && BootMs(unixUs) is { } bootMs)
        {
            _flight?.Note(bootMs, $"Autopilot: {text.Text.Trim()}");
        }
    }

    private void HearService(Frame frame, long unixUs)
    {
        _hasService |= frame.TryRead(out Tunnel tunnel) && tunnel.PayloadType == VehicleStatus.PayloadType;
        if (BootMs(unixUs) is not { } bootMs)
        {
            return;
        }

        Bytes128 payload = tunnel.Payload;
        if (frame.TryRead(out StatusText text))
        {
            _lastText = (bootMs, text.Text);
            _flight?.Note(bootMs, text.Text);
        }
        else if (tunnel.PayloadType == VehicleStatus.PayloadType
            && VehicleStatus.Read(payload[..Math.Min(128, (int)tunnel.PayloadLength)]) is { } status
            && Math.Abs(status.PlanMinusBootS) < 1e9)
        {
            Take(status, bootMs);
        }
    }

    private void Take(in VehicleStatus status, int bootMs)
    {
        if (_flight?.IsOf(status) != true && status.FleetStartUnixUs != 0)
        {
            _flights.Add(_flight = new FollowedFlight(status));

            // The start is announced just before the status that names it.
            if (_lastText is var (textMs, text) && Math.Abs((long)bootMs - textMs) < 100)
            {
                _flight.Note(textMs, text);
            }
        }

        bool simulated = _isSitl || (_heartbeat?.BaseMode & InSimulation) > 0;
        _flight = _flight?.Take(status, bootMs, simulated) == true ? _flight : null;
    }

    /// <summary>Statuses and texts bear no time, so they are dated from the position before them.</summary>
    private int? BootMs(long unixUs) => _clock is var (bootMs, heardUnixUs)
        ? (int)Math.Min(bootMs + Math.Max(0, (unixUs - heardUnixUs) / 1000), int.MaxValue)
        : null;
}
