using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>Sends the flight core's commands to PX4.</summary>
internal sealed class Px4Commander(IMessageSender sender, Address autopilot)
{
    private readonly GuardedCommand _client = new(sender, autopilot);

    public void Handle(Frame frame, TimeSpan now) => _client.Handle(frame, now);

    public void Send(in FlightCommand command, OriginAnchor origin, TimeSpan now)
    {
        if (command.Setpoint is { } setpoint)
        {
            sender.Send(ToMessage(origin.ToOwn(setpoint), now));
        }

        CommandLong? request = command.Request switch
        {
            AutopilotRequest.Guided => Commands.SetMode(Px4Mode.Offboard),
            AutopilotRequest.Arm => Commands.Arm,
            AutopilotRequest.Land => Commands.SetMode(Px4Mode.Land),
            AutopilotRequest.Hold => Commands.SetMode(Px4Mode.Hold),
            AutopilotRequest.Disarm => Commands.Disarm,
            _ => null,
        };
        if (request is not null)
        {
            _client.Start(request.Value, now);
        }
        else if (command.Request == AutopilotRequest.Withdraw)
        {
            _client.Cancel();
        }

        _client.Update(now);
    }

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
