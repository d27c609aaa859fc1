using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl.Faults;

/// <summary>What a frame that is handed to the service means to the judge.</summary>
/// <param name="StampUs">A state's time stamp.</param>
/// <param name="TrueAtS">The plan time that the state is true of; null if it was made up or spoilt.</param>
internal readonly record struct Delivery(ulong? StampUs = null, double? TrueAtS = null, bool IsStart = false);

/// <summary>A message from the service, and what the service had been given by then.</summary>
/// <param name="StateS">The plan time of the newest true state.</param>
internal readonly record struct Sent<T>(double TimeS, T Message, double StateS = double.NegativeInfinity);

/// <summary>The autopilot's true condition from one time on.</summary>
internal readonly record struct Condition(double TimeS, bool Armed, Px4Mode Mode, bool Airborne);

/// <summary>Keeps, in plan time, what passed between one autopilot and its service. It believes nothing that the service says.</summary>
internal sealed class Witness(byte systemId, FaultScript script)
{
    private double _stateS = double.NegativeInfinity;
    private ulong _stampUs;

    public EstimateLog Estimates { get; } = new(systemId);

    public List<Sent<SetPositionTargetLocalNed>> Setpoints { get; } = [];

    /// <summary>Those that change the mode or the arming.</summary>
    public List<Sent<CommandLong>> Commands { get; } = [];

    public List<Sent<VehicleStatus>> Statuses { get; } = [];

    /// <summary>When the service was handed a start order.</summary>
    public List<double> StartsS { get; } = [];

    /// <summary>The plan time of each state that the autopilot sent.</summary>
    public List<double> StatesS { get; } = [];

    /// <summary>When the service was handed a state with a new time stamp.</summary>
    public List<double> NewStatesS { get; } = [];

    /// <summary>The autopilot's reports of its battery, where they changed.</summary>
    public List<(double TimeS, int Percent)> Battery { get; } = [];

    public List<Condition> Conditions { get; } = [];

    /// <summary>When the last setpoint that was no brake was let through to the autopilot.</summary>
    public double SteeredUntilS { get; set; } = double.NegativeInfinity;

    /// <summary>The exception that ended the service in virtual time.</summary>
    public Exception? Thrown { get; set; }

    public static bool IsStart(Frame frame) => frame.TryRead(out Tunnel tunnel) && tunnel.PayloadType == (ushort)OrderKind.Start;

    /// <summary>A standstill, which needs no state.</summary>
    public static bool IsBrake(in SetPositionTargetLocalNed setpoint) =>
        setpoint.Ignore.HasFlag(SetpointFields.Position | SetpointFields.Acceleration) && setpoint is { NorthMps: 0, EastMps: 0 };

    public void FromAutopilot(Frame frame)
    {
        Estimates.Handle(frame);
        if (frame.TryRead(out Odometry state))
        {
            StatesS.Add(script.PlanS(state.TimeUs));
        }
        else if (frame.TryRead(out SysStatus status) && (Battery.Count == 0 || Battery[^1].Percent != status.BatteryPercent))
        {
            Battery.Add((script.NowS, status.BatteryPercent));
        }
    }

    public void Delivered(in Delivery what)
    {
        _stateS = what.TrueAtS ?? _stateS;
        if (what.StampUs is { } stampUs && stampUs != _stampUs)
        {
            _stampUs = stampUs;
            NewStatesS.Add(script.NowS);
        }

        if (what.IsStart)
        {
            StartsS.Add(script.NowS);
        }
    }

    /// <param name="isLost">The link drops it.</param>
    public void FromService(Frame frame, bool isLost)
    {
        double nowS = script.NowS;
        if (frame.TryRead(out SetPositionTargetLocalNed setpoint))
        {
            Setpoints.Add(new(nowS, setpoint, _stateS));
            SteeredUntilS = isLost || IsBrake(setpoint) ? SteeredUntilS : nowS;
        }
        else if (frame.TryRead(out CommandLong command)
            && command.Command is not (MavCommand.SetMessageInterval or MavCommand.RequestMessage))
        {
            Commands.Add(new(nowS, command, _stateS));
        }
        else if (frame.TryRead(out Tunnel tunnel) && tunnel.PayloadType == VehicleStatus.PayloadType)
        {
            Bytes128 payload = tunnel.Payload;
            if (VehicleStatus.Read(payload[..Math.Min(128, (int)tunnel.PayloadLength)]) is { } status)
            {
                Statuses.Add(new(nowS, status, _stateS));
            }
        }
    }

    public void Observe(Condition now)
    {
        if (Conditions.Count == 0 || Conditions[^1] with { TimeS = now.TimeS } != now)
        {
            Conditions.Add(now);
        }
    }
}
