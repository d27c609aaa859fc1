using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Identification;
using SafePath.Onboard.Link;
using SafePath.Onboard.Storage;

namespace SafePath.Onboard;

/// <summary>
/// The flight core wired to a MAVLink endpoint and a store, as component 191. It has no thread and no clock:
/// the hosted service polls it in real time, and the simulator in virtual time.
/// </summary>
internal sealed class Companion
{
    private const int MaxUploadBytes = 1 << 20;

    /// <summary>Keeps a flood of frames from starving the control step.</summary>
    private const int MaxFramesPerPoll = 1000;

    /// <summary>The rate asked for until a table says otherwise.</summary>
    private const double DefaultControlPeriodS = 0.02;

    private static readonly TimeSpan HeartbeatPeriod = TimeSpan.FromSeconds(1);

    private readonly MavlinkEndpoint _endpoint;
    private readonly Action<bool, string> _log;
    private readonly FlightCore _core;
    private readonly AutopilotMonitor _monitor;
    private readonly AutopilotCommander _commander;
    private readonly StreamSetup _streams;
    private readonly GroundReporter _reporter;
    private readonly FtpServer _ftp;
    private readonly IdentificationFlight? _identification;
    private readonly Queue<FlightEvent> _events = new(32);
    private TimeSpan _heartbeatAt = TimeSpan.MinValue;
    private bool _toldLogFailing;

    /// <param name="log">Given whether it is an alarm, and the text.</param>
    /// <param name="vehicleId">The vehicle whose plans are taken, if its id is too large to be the system id.</param>
    /// <param name="pattern">Flies the identification pattern, and no plan.</param>
    public Companion(
        MavlinkEndpoint endpoint,
        IFileStore store,
        Controller controller,
        Action<bool, string> log,
        int? vehicleId = null,
        ClockSource clock = ClockSource.Gps,
        PatternLimits? pattern = null)
    {
        (_endpoint, _log) = (endpoint, log);
        var autopilot = Address.Autopilot(endpoint.Self.System);
        _core = new FlightCore(controller, _events.Enqueue, clock);
        _monitor = new AutopilotMonitor(endpoint, autopilot);
        _commander = new AutopilotCommander(endpoint, autopilot);
        _streams = new StreamSetup(endpoint, autopilot);
        _reporter = new GroundReporter(endpoint);
        var inbox = new MissionInbox(store, _core, vehicleId ?? endpoint.Self.System, text => log(true, text));
        _ftp = new FtpServer(endpoint, inbox, MaxUploadBytes);
        inbox.Restore();
        _identification = pattern is null ? null : new IdentificationFlight(pattern, Say);
    }

    /// <summary>Set by whoever keeps the flight log. The ground is told of each change, and the flight goes on.</summary>
    public bool LogFailing { get; set; }

    /// <summary>Set before the last poll, which then gives up the guarantee and brakes.</summary>
    public bool IsStopping { get; set; }

    /// <summary>Disarmed, with no flight ahead.</summary>
    public bool IsIdle => _core.CanLoad;

    /// <summary>Call when bytes arrive, and at least every 20 ms.</summary>
    /// <param name="now">Monotonic time.</param>
    public void Poll(TimeSpan now)
    {
        StartOrder? start = null;
        for (int count = 0; count < MaxFramesPerPoll && _endpoint.TryReceive(out Frame frame); count++)
        {
            _monitor.Handle(frame, now);
            _commander.Handle(frame, now);
            _streams.Handle(frame, now);
            _ftp.Handle(frame, now);
            start = ReadStart(frame) ?? start;
        }

        Observation seen = _monitor.Observe(now, _identification is null ? start : null) with { IsLast = IsStopping };
        FlightCommand command = _core.Step(seen);
        _commander.Send(_identification?.Step(seen) ?? command, now);

        _monitor.Update(now);
        _streams.Update(now, seen.Autopilot, _core.Mission?.Table.Profile.ControlPeriodS ?? DefaultControlPeriodS);
        Report(now, promptly: start is not null || _events.Count > 0);
    }

    private StartOrder? ReadStart(Frame frame)
    {
        if (!frame.TryRead(out Tunnel tunnel) || tunnel.PayloadType != StartOrder.PayloadType
            || new Address(tunnel.TargetSystem, tunnel.TargetComponent) != _endpoint.Self)
        {
            return null;
        }

        Bytes128 payload = tunnel.Payload;
        return StartOrder.Read(payload[..Math.Min(128, (int)tunnel.PayloadLength)]);
    }

    private void Say(bool alarm, string text)
    {
        _endpoint.Send(new StatusText(alarm ? MavSeverity.Critical : MavSeverity.Info, text));
        _log(alarm, text);
    }

    private void Report(TimeSpan now, bool promptly)
    {
        // PX4 routes nothing to a component that it has not heard.
        if (now >= _heartbeatAt)
        {
            _heartbeatAt = now + HeartbeatPeriod;
            _endpoint.Send(new Heartbeat(Type: MavType.OnboardController, Autopilot: MavAutopilot.Invalid, SystemStatus: MavState.Active));
        }

        if (LogFailing != _toldLogFailing)
        {
            _toldLogFailing = LogFailing;
            Say(LogFailing, LogFailing ? "Flight log: cannot be written" : "Flight log: written again");
        }

        while (_events.TryDequeue(out FlightEvent happened))
        {
            string text = happened.ToString();
            MavSeverity severity = happened.IsAlarm ? MavSeverity.Critical
                : happened.Kind == EventKind.Warning ? MavSeverity.Warning
                : MavSeverity.Info;
            _endpoint.Send(new StatusText(severity, text));
            _log(happened.IsAlarm, text);
        }

        if (promptly || now >= _reporter.DueAt)
        {
            VehicleStatus status = _core.Status(now);
            Warnings warnings = status.Warnings | (LogFailing ? Warnings.LogFailing : Warnings.None);
            _reporter.Send(now, status with { Warnings = warnings }, _core.Preflight(now));
        }
    }
}
