using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>Acts on what is addressed to the autopilot, and forwards the rest by PX4's rules.</summary>
internal sealed class Receiver(Release release, SimulatedClock clock, Parameters parameters, Commander commander, Telemetry telemetry)
{
    private const float ForceDisarm = 21196;

    public void Drain(AutopilotPort port, AutopilotPort other)
    {
        if (!port.HasData)
        {
            return;
        }

        var self = port.Endpoint.Self;
        while (port.Endpoint.TryReceive(out var frame))
        {
            if (clock.IsBooting)
            {
                continue;
            }

            port.Hear(frame.Sender);
            var target = TargetOf(frame);
            if (self.Accepts(target.System, target.Component))
            {
                Handle(frame, port, other);
            }

            if (target != self && other.HasHeard(target))
            {
                other.Forward(frame);
            }
        }
    }

    // A message with no target is a broadcast, and so here is one that the codec does not know.
    private static Address TargetOf(Frame frame) =>
        frame.TryRead(out SetPositionTargetLocalNed setpoint) ? new(setpoint.TargetSystem, setpoint.TargetComponent)
        : frame.TryRead(out Timesync sync) ? new(sync.TargetSystem, sync.TargetComponent)
        : frame.TryRead(out FileTransferProtocol ftp) ? new(ftp.TargetSystem, ftp.TargetComponent)
        : frame.TryRead(out Tunnel tunnel) ? new(tunnel.TargetSystem, tunnel.TargetComponent)
        : frame.TryRead(out CommandLong command) ? new(command.TargetSystem, command.TargetComponent)
        : frame.TryRead(out CommandAck ack) ? new(ack.TargetSystem, ack.TargetComponent)
        : frame.TryRead(out ParamRequestRead read) ? new(read.TargetSystem, read.TargetComponent)
        : frame.TryRead(out ParamSet set) ? new(set.TargetSystem, set.TargetComponent)
        : default;

    private static Px4Mode ModeOf(in CommandLong command)
    {
        // Only the automatic modes have a sub-mode.
        const byte Auto = 4;
        var (custom, main, sub) = (((byte)command.Param1 & 1) != 0, (byte)command.Param2, (byte)command.Param3);
        return custom ? (Px4Mode)(((uint)main << 16) | (main == Auto ? (uint)sub << 24 : 0)) : Px4Mode.None;
    }

    // An answer goes out on every link where the asker has been heard.
    private static void Acknowledge(MavCommand command, MavResult result, Address asker, AutopilotPort port, AutopilotPort other)
    {
        var ack = new CommandAck(command, result, TargetSystem: asker.System, TargetComponent: asker.Component);
        port.Endpoint.Send(ack);
        if (other.HasHeard(asker))
        {
            other.Endpoint.Send(ack);
        }
    }

    private void Handle(Frame frame, AutopilotPort port, AutopilotPort other)
    {
        if (frame.TryRead(out SetPositionTargetLocalNed setpoint))
        {
            commander.Receive(setpoint);
        }
        else if (frame.TryRead(out ManualControl sticks))
        {
            commander.Receive(sticks);
        }
        else if (frame.TryRead(out Timesync sync) && sync.ResponderNs == 0)
        {
            Address target = release.AddressesTimesync ? frame.Sender : new((byte)(0x55 ^ clock.StampMs), (byte)(0x7F ^ frame.Sequence));
            port.Endpoint.Send(new Timesync(clock.StampUs * 1000, sync.RequesterNs, target.System, target.Component));
        }
        else if (frame.TryRead(out CommandLong command))
        {
            if (command.Command == MavCommand.SetMode && release.AnswersModeTwice)
            {
                // PX4's receiver accepts before its commander has looked.
                Acknowledge(command.Command, MavResult.Accepted, frame.Sender, port, other);
            }

            Acknowledge(command.Command, Execute(command, port), frame.Sender, port, other);
        }
        else if (frame.TryRead(out ParamRequestRead read))
        {
            Report(read.Index < 0 ? parameters.Find(read.Name) : parameters.All.ElementAtOrDefault(read.Index), port);
        }
        else if (frame.TryRead(out ParamSet set) && parameters.Find(set.Name) is { } parameter && parameter.Stored.Type == set.Type)
        {
            parameter.Set(set.Value);
            Report(parameter, port);
            Report(parameter, other);
        }
    }

    private MavResult Execute(in CommandLong command, AutopilotPort port) => command.Command switch
    {
        MavCommand.SetMode => commander.SetMode(ModeOf(command)),
        MavCommand.Land => commander.SetMode(Px4Mode.Land),
        MavCommand.ReturnToLaunch => commander.SetMode(Px4Mode.Return),
        MavCommand.ArmDisarm when command.Param1 == 1 => commander.Arm(),
        MavCommand.ArmDisarm when command.Param1 == 0 => commander.Disarm(command.Param2 == ForceDisarm),
        MavCommand.SetMessageInterval =>
            port.SetInterval((uint)command.Param1, (long)command.Param2) ? MavResult.Accepted : MavResult.Failed,
        MavCommand.RequestMessage => telemetry.Send((uint)command.Param1, port.Endpoint) ? MavResult.Accepted : MavResult.Denied,
        _ => MavResult.Unsupported,
    };

    private void Report(Parameter? parameter, AutopilotPort port)
    {
        if (parameter is { Stored: var value })
        {
            port.Endpoint.Send(new ParamValue(value.Bits, (ushort)parameters.All.Count, parameter.Index, parameter.Name, value.Type));
        }
    }
}
