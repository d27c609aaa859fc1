using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Tests.BuiltIn;

/// <summary>A simulated autopilot with a bare companion and ground station, which reach it only through MAVLink.</summary>
internal sealed class Bench
{
    public const SetpointFields PositionOnly = (SetpointFields)2552;
    public const SetpointFields VelocityOnly = (SetpointFields)2503;
    public const SetpointFields AccelerationAndHeight = (SetpointFields)2363;

    private readonly CommandClient _commands;
    private int _steps;

    public Bench(AutopilotSettings settings = null, int seed = 1)
    {
        Sim = new SimulatedAutopilot(settings ?? Ideal, seed);
        Companion = new MavlinkEndpoint(Sim.CompanionLink, Address.Companion(3));
        Ground = new MavlinkEndpoint(Sim.GroundLink, Address.GroundStation);
        _commands = new CommandClient(Companion, Autopilot);
        Run(0.1);
        Pad = Latest;
    }

    public delegate void FrameHandler(Frame frame);

    public static Address Autopilot => Address.Autopilot(3);

    public static AutopilotSettings Default { get; } = new(3, new GeoPoint(47.4, 8.5, 490), new Enu(30, -40));

    /// <summary>With a perfect estimate, so that closed forms apply.</summary>
    public static AutopilotSettings Ideal { get; } = Default with { NavigationErrorM = 0, HeightErrorM = 0 };

    public SimulatedAutopilot Sim { get; }

    public MavlinkEndpoint Companion { get; }

    public MavlinkEndpoint Ground { get; }

    public Odometry Pad { get; }

    public Odometry Latest { get; private set; }

    public Enu WindMps { get; set; }

    /// <summary>Streamed at 50 Hz while it is set.</summary>
    public SetPositionTargetLocalNed? Setpoint { get; set; }

    /// <summary>Sent from the ground at 10 Hz while it is set.</summary>
    public ManualControl? Sticks { get; set; }

    public FrameHandler OnCompanion { get; set; }

    public FrameHandler OnGround { get; set; }

    public Action OnStep { get; set; }

    public SetPositionTargetLocalNed Above(double heightM, SetpointFields ignore = PositionOnly) => new(
        NorthM: Pad.XM, EastM: Pad.YM, DownM: Pad.ZM - (float)heightM, Ignore: ignore,
        TargetSystem: 3, TargetComponent: 1, CoordinateFrame: MavFrame.LocalNed);

    public void Run(double seconds)
    {
        for (var end = Sim.Elapsed + TimeSpan.FromSeconds(seconds); Sim.Elapsed < end;)
        {
            Step();
        }
    }

    /// <summary>Returns the seconds that it took.</summary>
    public double RunUntil(Func<bool> done, double limitS = 120)
    {
        var start = Sim.Elapsed;
        while (!done())
        {
            Assert.True((Sim.Elapsed - start).TotalSeconds < limitS, $"Still waiting after {limitS} s.");
            Step();
        }

        return (Sim.Elapsed - start).TotalSeconds;
    }

    public MavResult? Command(CommandLong command)
    {
        _commands.Start(command, Sim.Elapsed);
        RunUntil(() => _commands.State != RequestState.Pending);
        return _commands.Result;
    }

    public ParameterClient Parameter(string name, ParameterValue? value = null)
    {
        var client = new ParameterClient(Companion, Autopilot);
        if (value is { } wanted)
        {
            client.StartSet(name, wanted, Sim.Elapsed);
        }
        else
        {
            client.StartRead(name, Sim.Elapsed);
        }

        OnCompanion += client.Handle;
        RunUntil(() =>
        {
            client.Update(Sim.Elapsed);
            return client.State != RequestState.Pending;
        });
        return client;
    }

    /// <summary>A list that fills with what the companion, or the ground, receives from now on.</summary>
    public List<T> Collect<T>(bool onGround = false)
        where T : struct, IMessage<T>
    {
        List<T> messages = [];
        void Keep(Frame frame)
        {
            if (frame.TryRead(out T message))
            {
                messages.Add(message);
            }
        }

        OnGround += onGround ? Keep : null;
        OnCompanion += onGround ? null : Keep;
        return messages;
    }

    public Bench ArmInOffboard(double heightM)
    {
        Setpoint = Above(heightM);
        Run(0.3);
        Assert.Equal(MavResult.Accepted, Command(Commands.SetMode(Px4Mode.Offboard)));
        Assert.Equal(MavResult.Accepted, Command(Commands.Arm));
        return this;
    }

    public Bench Hover(double heightM = 10)
    {
        ArmInOffboard(heightM).Run(20);
        return this;
    }

    public void Step()
    {
        if (_steps % 25 == 0 && Sticks is { } sticks)
        {
            Ground.Send(sticks);
        }

        if (_steps++ % 5 == 0 && Setpoint is { } setpoint)
        {
            Companion.Send(setpoint);
        }

        Sim.Step(WindMps);
        while (Companion.TryReceive(out var frame))
        {
            Latest = frame.TryRead(out Odometry odometry) ? odometry : Latest;
            _commands.Handle(frame, Sim.Elapsed);
            OnCompanion?.Invoke(frame);
        }

        while (Ground.TryReceive(out var frame))
        {
            OnGround?.Invoke(frame);
        }

        _commands.Update(Sim.Elapsed);
        OnStep?.Invoke();
    }
}
