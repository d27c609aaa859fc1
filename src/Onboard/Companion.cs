using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots;
using SafePath.Onboard.Board;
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
    /// <summary>Keeps a flood of frames from starving the control step.</summary>
    private const int MaxFramesPerPoll = 1000;

    /// <summary>The rate asked for until a table says otherwise.</summary>
    public const double DefaultControlPeriodS = 0.02;

    private static readonly TimeSpan HeartbeatPeriod = TimeSpan.FromSeconds(1);

    private readonly MavlinkEndpoint _endpoint;
    private readonly Action<bool, string> _log;
    private readonly FlightCore _core;
    private readonly AutopilotSelector _autopilot;
    private readonly GroundReporter _reporter;
    private readonly TrustedKeys _keys;
    private readonly ulong _challenge;
    private readonly OrderGate _orders;
    private readonly MissionInbox _inbox;
    private readonly FtpServer _ftp;
    private readonly Queue<FlightEvent> _events = new(32);
    private TimeSpan _heartbeatAt = TimeSpan.MinValue;
    private bool _toldLogFailing;

    /// <param name="log">Given whether it is an alarm, and the text.</param>
    public Companion(MavlinkEndpoint endpoint, IFileStore store, CompanionSettings settings, Action<bool, string> log)
    {
        (_endpoint, _log, _keys, _challenge) = (endpoint, log, settings.Keys, settings.Challenge ?? CompanionSettings.NewChallenge());
        _core = new FlightCore(settings.Controller, _events.Enqueue, settings.Clock)
        {
            Standing = settings.Standing,
            Unplanned = settings.Pattern is { } pattern ? new IdentificationSortie(pattern, Say) : null,
            OtherModel = settings.SimulatedModel,
        };
        _autopilot = new AutopilotSelector(
            endpoint, Address.Autopilot(endpoint.Self.System), settings.OwnsLink, settings.SimulatedModel, Say);
        _reporter = new GroundReporter(endpoint, _events.Enqueue);
        _orders = new OrderGate(endpoint.Self.System, _challenge, _keys, _events.Enqueue);
        _inbox = new MissionInbox(store, _core, settings.VehicleId ?? endpoint.Self.System, _keys, reason =>
        {
            log(true, reason);
            _events.Enqueue(new FlightEvent(EventKind.FileRefused));
        });
        _ftp = new FtpServer(endpoint, _inbox, SignedFile.MostBytes);
        _inbox.Restore();
    }

    /// <summary>Set by whoever keeps the flight log. The ground is told of each change, and the flight goes on.</summary>
    public bool LogFailing { get; set; }

    /// <summary>Set before each poll by whoever reads the hardware.</summary>
    public BoardState Board { get; set; }

    /// <summary>For the LED and the buzzer, as of the last status.</summary>
    public Signal Signal { get; private set; }

    /// <summary>Set before the last poll, which then gives up the guarantee and brakes.</summary>
    public bool IsStopping { get; set; }

    /// <summary>For whoever times the flight core: called with true before its step, and with false after.</summary>
    public Action<bool>? CoreProbe { get; set; }

    /// <summary>For whoever has a clock: called with the time after which nothing more of this step may be sent.</summary>
    public Action<TimeSpan>? SendBy { get; set; }

    /// <summary>Disarmed, with no flight ahead.</summary>
    public bool IsIdle => _core.CanLoad;

    /// <summary>Call when bytes arrive, and at least every 20 ms.</summary>
    /// <param name="now">Monotonic time.</param>
    public void Poll(TimeSpan now)
    {
        Hello? hello = null;
        for (int count = 0; count < MaxFramesPerPoll && _endpoint.TryReceive(out Frame frame); count++)
        {
            _autopilot.Handle(frame, now);
            _ftp.Handle(frame, now);
            hello = HearGround(frame, now) ?? hello;
        }

        var (start, abortUs) = _orders.Take();
        IAutopilot adapter = _autopilot.Adapter;
        Observation seen = adapter.Observe(now) with { Start = start, IsLast = IsStopping, AbortUs = abortUs, Board = Board };
        CoreProbe?.Invoke(true);
        FlightCommand command = _core.Step(seen);
        CoreProbe?.Invoke(false);
        if (command.SendBy is { } deadline)
        {
            SendBy?.Invoke(deadline);
        }

        adapter.Send(command, now);

        adapter.Update(now, seen.Autopilot, _core.Mission?.Table.Profile);
        Report(now, promptly: start is not null || abortUs is not null || _events.Count > 0);
        if (hello is { } asked)
        {
            _reporter.Answer(now, asked, new HelloReply(
                asked.Token, _keys.Find(asked.KeyId) is not null, _challenge, GroundReporter.StampUs(now), _core.Time(now)?.UnixUs ?? 0,
                _inbox.PlanSerial, _inbox.TableId, _inbox.SpareTableId));
        }
    }

    /// <summary>Hands an order to the gate, and gives a hello back.</summary>
    private Hello? HearGround(Frame frame, TimeSpan now)
    {
        if (!frame.TryRead(out Tunnel tunnel) || !_endpoint.Self.Accepts(tunnel.TargetSystem, tunnel.TargetComponent))
        {
            return null;
        }

        Bytes128 bytes = tunnel.Payload;
        ReadOnlySpan<byte> payload = bytes[..Math.Min(128, (int)tunnel.PayloadLength)];
        if ((OrderKind)tunnel.PayloadType is (OrderKind.Start or OrderKind.Abort) and var kind)
        {
            _orders.Handle(kind, payload, now);
        }

        return tunnel.PayloadType == Hello.PayloadType ? Hello.Read(payload) : null;
    }

    private void Say(bool alarm, string text)
    {
        _endpoint.Send(new StatusText(alarm ? MavSeverity.Critical : MavSeverity.Info, text));
        _log(alarm, text);
    }

    private void Report(TimeSpan now, bool promptly)
    {
        // An autopilot routes nothing to a component that it has not heard.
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
            Warnings warnings = status.Warnings | (LogFailing ? Warnings.LogFailing : Warnings.None)
                | (Board.IndicatorFailing ? Warnings.IndicatorFailing : Warnings.None);
            Signal = Signals.Of(status);
            status = status with { Warnings = warnings, Challenge = _challenge, LastOrderUs = _orders.LastOrderUs };
            _reporter.Send(now, status, _core.Preflight(now));
        }
    }
}
