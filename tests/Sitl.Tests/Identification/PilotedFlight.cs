using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Onboard;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Identification;
using SafePath.Onboard.Storage;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Tests.BuiltIn;

namespace SafePath.Sitl.Tests.Identification;

/// <summary>The built-in autopilot, the service in its identification mode, and a pilot on the ground link.</summary>
internal sealed class PilotedFlight
{
    private readonly PatternLimits _limits;
    private readonly MavlinkEndpoint _ground;
    private VirtualService _service;
    private Odometry _estimate;
    private SetPositionTargetLocalNed? _pilotsSetpoint;
    private int _steps;

    public PilotedFlight(
        PatternLimits limits = null, AutopilotSettings settings = null, int seed = 1, double overrides = 3, double onLoss = 4)
    {
        _limits = limits ?? new PatternLimits();
        Sim = new SimulatedAutopilot(
            (settings ?? Bench.Default) with
            {
                Parameters = [("COM_OF_LOSS_T", 0.5), ("COM_RC_OVERRIDE", overrides), ("COM_OBL_RC_ACT", onLoss)],
            },
            seed);
        _ground = new MavlinkEndpoint(Sim.GroundLink, Address.GroundStation);
        StartService();
    }

    public SimulatedAutopilot Sim { get; }

    public MemoryStream Log { get; } = new();

    public Enu WindMps { get; set; }

    public bool Stalled { get; set; }

    public ManualControl? Sticks { get; set; }

    public List<(double TimeS, SetPositionTargetLocalNed Setpoint)> Setpoints { get; } = [];

    /// <summary>The service's commands to arm or to change mode.</summary>
    public List<CommandLong> Orders { get; } = [];

    public List<string> Texts { get; } = [];

    /// <summary>The truth since the pilot selected Offboard.</summary>
    public List<(Enu PositionM, Enu VelocityMps)> Track { get; } = [];

    public double NowS => Sim.Elapsed.TotalSeconds;

    public void StartService()
    {
        var endpoint = new MavlinkEndpoint(Sim.CompanionLink, Address.Companion(3)) { Tap = Hear };
        _service = new VirtualService(endpoint, new MemoryStore(), new CompanionSettings(Controller.Table, Pattern: _limits), Log);
    }

    /// <summary>The built-in autopilot's sticks steer nothing, so the pilot climbs by setpoints of their own.</summary>
    public PilotedFlight Hover(double heightM = 15, bool thenHold = true)
    {
        Run(5);
        _pilotsSetpoint = new SetPositionTargetLocalNed(
            0, _estimate.XM, _estimate.YM, _estimate.ZM - (float)heightM, Ignore: Bench.PositionOnly, CoordinateFrame: MavFrame.LocalNed);
        Run(0.5).Command(Commands.SetMode(Px4Mode.Offboard)).Command(Commands.Arm).Run(15);
        _pilotsSetpoint = null;
        return thenHold ? Command(Commands.SetMode(Px4Mode.Hold)).Run(3) : this;
    }

    /// <summary>A rate applies to the link on which it is asked for.</summary>
    public void StopOdometry() => new MavlinkEndpoint(Sim.CompanionLink, Address.Companion(3))
        .Send(Commands.StopMessage(Odometry.Info.Id) with { TargetSystem = 3, TargetComponent = 1 });

    public PilotedFlight SelectOffboard()
    {
        Track.Clear();
        return Command(Commands.SetMode(Px4Mode.Offboard));
    }

    public PilotedFlight Command(CommandLong command)
    {
        _ground.Send(command with { TargetSystem = 3, TargetComponent = 1 });
        return Run(0.2);
    }

    public PilotedFlight Run(double durationS)
    {
        for (double untilS = NowS + durationS; NowS < untilS; _steps++)
        {
            if (_steps % 10 == 0)
            {
                _ = _pilotsSetpoint is { } setpoint && _ground.Send(setpoint with { TargetSystem = 3, TargetComponent = 1 });
                _ = Sticks is { } sticks && _ground.Send(sticks);
                Track.Add((Sim.PositionM, Sim.VelocityMps));
            }

            Sim.Step(WindMps);
            if (!Stalled)
            {
                _service.Poll(Sim.Elapsed);
            }

            while (_ground.TryReceive(out _))
            {
            }
        }

        return this;
    }

    private void Hear(FrameDirection direction, Frame frame)
    {
        _estimate = frame.TryRead(out Odometry odometry) ? odometry : _estimate;
        if (direction == FrameDirection.Received)
        {
            return;
        }

        if (frame.TryRead(out SetPositionTargetLocalNed setpoint))
        {
            Setpoints.Add((NowS, setpoint));
        }
        else if (frame.TryRead(out CommandLong command)
            && command.Command is not (MavCommand.SetMessageInterval or MavCommand.RequestMessage))
        {
            Orders.Add(command);
        }
        else if (frame.TryRead(out StatusText text))
        {
            Texts.Add(text.Text);
        }
    }
}
