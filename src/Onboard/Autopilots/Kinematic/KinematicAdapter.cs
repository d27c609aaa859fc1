using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Kinematic;

/// <summary>The simulator's unicycle. It sends all that is needed unasked, on a link with no delay and no loss.</summary>
internal sealed class KinematicAdapter(IMessageSender sender, Address autopilot) : IAutopilot
{
    private readonly StateReader _states = new();
    private AutopilotState _state = new() { Kind = VehicleKind.Kinematic };
    private TimeSpan? _heardAt;
    private (bool Healthy, TimeSpan At)? _estimator;

    public void Handle(Frame frame, TimeSpan now)
    {
        if (frame.Sender != autopilot)
        {
            return;
        }

        if (frame.TryRead(out Odometry odometry))
        {
            _states.Read(odometry, now, clock: null);
            if (_states.Reboots != _state.Reboots)
            {
                _state = _state with { Reboots = _states.Reboots, Origin = null, UnixMinusBootUs = null };
            }
        }
        else if (frame.TryRead(out Heartbeat heartbeat))
        {
            VehicleKind kind = KinematicHeartbeat.Matches(heartbeat) ? VehicleKind.Kinematic : VehicleKind.Other;
            (_state, _heardAt) = (_state with { Kind = kind, Armed = heartbeat.IsArmed }, now);
        }
        else if (frame.TryRead(out EstimatorStatus status))
        {
            _estimator = (Reports.IsHealthy(status), now);
        }
        else if (frame.TryRead(out GpsGlobalOrigin origin))
        {
            _state = _state with { Origin = Reports.Place(origin) };
        }
        else if (frame.TryRead(out SystemTime time) && Reports.UnixMinusBootUs(time) is { } offsetUs)
        {
            _state = _state with { UnixMinusBootUs = offsetUs };
        }
    }

    public Observation Observe(TimeSpan now)
    {
        AutopilotState state = _state with
        {
            Heard = now - _heardAt <= Reports.HeartbeatTimeout,
            EstimatorReady = now - _estimator?.At <= Reports.Timeout ? _estimator?.Healthy : null,
        };
        var (sample, sawBad) = _states.Take();
        return new Observation(now, state, sample, BadState: sawBad);
    }

    public void Send(in FlightCommand command, TimeSpan now)
    {
        // In the body's frame north is forward, and a positive yaw rate turns right.
        if (command.Steering is { } steering)
        {
            sender.Send(new SetPositionTargetLocalNed(
                unchecked((uint)(long)now.TotalMilliseconds),
                NorthMps: (float)steering.SpeedMps,
                YawRateRadPerS: (float)-steering.TurnRateRadS,
                Ignore: SetpointFields.Position | SetpointFields.Acceleration | SetpointFields.Yaw,
                TargetSystem: autopilot.System,
                TargetComponent: autopilot.Component,
                CoordinateFrame: MavFrame.BodyNed));
        }

        if (command.Request == AutopilotRequest.LeaveAir)
        {
            sender.Send(Commands.SetMode(Px4Mode.Land) with { TargetSystem = autopilot.System, TargetComponent = autopilot.Component });
        }
    }

    public void Update(TimeSpan now, in AutopilotState state, double controlPeriodS)
    {
    }
}
