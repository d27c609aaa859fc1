using SafePath.Core.Profiles;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots;
using SafePath.Onboard.Flight;

namespace SafePath.Sitl.Unicycles.Service;

/// <summary>The simulator's unicycle. It sends all that is needed unasked, on a link with no delay and no loss.</summary>
internal sealed class KinematicAdapter(IMessageSender sender, Address autopilot) : IAutopilot
{
    private readonly StateReader _states = new();
    private AutopilotState _state = new() { HasExactClock = true };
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
            UnicycleModel? model = KinematicHeartbeat.Matches(heartbeat) ? UnicycleModel.Instance : null;
            (_state, _heardAt) = (_state with { Model = model, Armed = heartbeat.IsArmed }, now);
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
        if (command.Setpoint is { Kind: SetpointKind.BodyVelocity } setpoint)
        {
            sender.Send(new SetPositionTargetLocalNed(
                unchecked((uint)(long)now.TotalMilliseconds),
                NorthMps: (float)setpoint.VelocityMps.North,
                YawRateRadPerS: (float)setpoint.YawRateRadS,
                Ignore: SetpointFields.Position | SetpointFields.Acceleration | SetpointFields.Yaw,
                TargetSystem: autopilot.System,
                TargetComponent: autopilot.Component,
                CoordinateFrame: MavFrame.BodyNed));
        }

        // There is no pilot to overrule, so it needs no guard.
        if (command.Request == AutopilotRequest.Land)
        {
            sender.Send(Commands.SetMode(Px4Mode.Land) with { TargetSystem = autopilot.System, TargetComponent = autopilot.Component });
        }
    }

    public void Update(TimeSpan now, in AutopilotState state, VehicleProfile? profile)
    {
    }
}
