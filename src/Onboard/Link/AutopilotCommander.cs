using SafePath.Core.Unicycles;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Link;

/// <summary>Sends the flight core's commands to the autopilot.</summary>
internal sealed class AutopilotCommander(IMessageSender sender, Address autopilot)
{
    private readonly GuardedCommand _client = new(sender, autopilot);

    public void Handle(Frame frame, TimeSpan now) => _client.Handle(frame, now);

    public void Send(in FlightCommand command, TimeSpan now)
    {
        if (command.Setpoint is { } setpoint)
        {
            sender.Send(ToMessage(setpoint, now));
        }

        if (command.Steering is { } steering)
        {
            sender.Send(ToMessage(steering, now));
        }

        CommandLong? request = command.Request switch
        {
            AutopilotRequest.Offboard => Commands.SetMode(Px4Mode.Offboard),
            AutopilotRequest.Arm => Commands.Arm,
            AutopilotRequest.Land => Commands.SetMode(Px4Mode.Land),
            AutopilotRequest.Hold => Commands.SetMode(Px4Mode.Hold),
            AutopilotRequest.Disarm => Commands.Disarm,
            _ => null,
        };
        if (command.Request == AutopilotRequest.LeaveAir)
        {
            sender.Send(Commands.SetMode(Px4Mode.Land) with { TargetSystem = autopilot.System, TargetComponent = autopilot.Component });
        }
        else if (request is not null)
        {
            _client.Start(request.Value, now);
        }
        else if (command.Request == AutopilotRequest.Withdraw)
        {
            _client.Cancel();
        }

        _client.Update(now);
    }

    /// <summary>In the body's frame north is forward, and a positive yaw rate turns right.</summary>
    private SetPositionTargetLocalNed ToMessage(Steering steering, TimeSpan now) => new(
        unchecked((uint)(long)now.TotalMilliseconds),
        NorthMps: (float)steering.SpeedMps,
        YawRateRadPerS: (float)-steering.TurnRateRadS,
        Ignore: SetpointFields.Position | SetpointFields.Acceleration | SetpointFields.Yaw,
        TargetSystem: autopilot.System,
        TargetComponent: autopilot.Component,
        CoordinateFrame: MavFrame.BodyNed);

    private SetPositionTargetLocalNed ToMessage(in Setpoint setpoint, TimeSpan now)
    {
        var (kind, position, velocity, accel, yawRad) = setpoint;
        SetpointFields ignored = kind switch
        {
            SetpointKind.Acceleration => SetpointFields.HorizontalPosition | SetpointFields.HorizontalVelocity,
            SetpointKind.Sink => SetpointFields.Down | SetpointFields.Acceleration,
            SetpointKind.Velocity => SetpointFields.Position | SetpointFields.Acceleration,
            _ => SetpointFields.None,
        };
        return new SetPositionTargetLocalNed(
            unchecked((uint)(long)now.TotalMilliseconds),
            (float)position.North,
            (float)position.East,
            (float)position.Down,
            (float)velocity.North,
            (float)velocity.East,
            (float)velocity.Down,
            (float)accel.North,
            (float)accel.East,
            (float)accel.Down,
            (float)yawRad,
            0,
            ignored | SetpointFields.YawRate,
            autopilot.System,
            autopilot.Component,
            MavFrame.LocalNed);
    }
}
