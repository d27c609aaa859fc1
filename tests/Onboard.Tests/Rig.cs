using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Storage;
using SafePath.Sitl;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Harness;

namespace SafePath.Onboard.Tests;

/// <summary>
/// The whole service on the built-in autopilot, with a cable between them that a test can meddle with. The ground has
/// a link of its own. Every step asserts that the true vehicle is in its tube, or its stop's, while the ground is told so.
/// </summary>
internal sealed class Rig
{
    private static readonly Address Self = Address.Companion(1);

    private readonly MulticopterPlan _plan;
    private readonly PlannedStops _stops;
    private readonly MemoryStore _store = new();
    private readonly MavlinkEndpoint _fromAutopilot;
    private readonly long _zeroUnixUs;
    private MavlinkEndpoint _fromService;
    private double? _planMinusNowS;

    public Rig(
        int seed = 1, ClockSource clock = ClockSource.Gps, bool upload = true, BuiltInFirmware firmware = default,
        PlannedMulticopter planned = null)
    {
        planned ??= Crossing.First;
        (_plan, _stops) = (planned.Plan, new PlannedStops(planned.Plan, planned.Table.Profile));
        var settings = new AutopilotSettings(1, _plan.Origin, planned.Task.StartM)
        {
            HeightErrorM = 0.7,
            Release = Release.Of(firmware),
            Parameters = OperatorParameters.For(planned.Table.Profile),
        };
        Autopilot = new SimulatedAutopilot(settings, seed);
        Settings = new CompanionSettings(Controller.Table, Clock: clock) { Keys = SimulatorKey.Trusted };
        _zeroUnixUs = 1000 * settings.StartUtc.ToUnixTimeMilliseconds();
        _fromAutopilot = new MavlinkEndpoint(Autopilot.CompanionLink, Self);
        var (ground, radio) = MemoryLink.CreatePair();
        Radio = new MavlinkEndpoint(radio, Self);
        Fleet = new FleetClient([ground], [planned], SimulatorKey.Key);
        if (upload)
        {
            Fleet.Upload(DateTimeOffset.UnixEpoch);
        }

        Ground.Announced += text => Texts.Add((PlanS, text));
        Restart();
    }

    public static MulticopterPlan Plan => Crossing.First.Plan;

    public SimulatedAutopilot Autopilot { get; }

    public Companion Service { get; private set; }

    public FleetClient Fleet { get; }

    public VehicleClient Ground => Fleet[1];

    public CompanionSettings Settings { get; set; }

    public Cable Down { get; } = new();

    public Cable Up { get; } = new();

    public bool IsStalled { get; set; }

    public Enu WindMps { get; set; }

    public List<(double PlanS, SetPositionTargetLocalNed Message)> Setpoints { get; } = [];

    /// <summary>Those that set the mode, arm or disarm.</summary>
    public List<(double PlanS, CommandLong Message)> Commands { get; } = [];

    public List<(double PlanS, string Text)> Texts { get; } = [];

    public List<(double PlanS, VehicleStatus Status)> Statuses { get; } = [];

    public long BytesAllocated { get; set; }

    public VehicleStatus Status => Ground.Status.Value;

    /// <summary>The reference of the stop that the ground has been told of.</summary>
    public PlannedStop? Stop => field ??= Ground.Status?.Stop is { } told ? _stops.From(told.FromS) : null;

    public double PlanS => Autopilot.Elapsed.TotalSeconds + _planMinusNowS ?? double.NaN;

    public long UnixUs => _zeroUnixUs + (long)Autopilot.Elapsed.TotalMicroseconds;

    private MavlinkEndpoint Radio { get; }

    public CheckResult this[Check check] => Ground.Checks.Single(result => result.Check == check);

    public void Restart()
    {
        var (near, far) = MemoryLink.CreatePair();
        _fromService = new MavlinkEndpoint(far, Address.Autopilot(1));
        Service = Settings.Create(new MavlinkEndpoint(near, Self), _store, (_, _) => { });
    }

    /// <summary>Lets the upload and the checks finish, and then orders the start.</summary>
    public Rig Start(double inS = 9)
    {
        Run(8);
        _planMinusNowS = _plan.FleetStartS - inS - Autopilot.Elapsed.TotalSeconds;
        return Send(Order(OrderKind.Start, inS)).Run(0.1);
    }

    /// <summary>As the ground would make it now, but with none of the ground's own checks.</summary>
    public Order Order(OrderKind kind, double inS = 9) =>
        Ground.Sign(Status, kind, SimulatorKey.Key, UnixUs + (long)(1e6 * inS)).Order;

    public Rig Send(Order order) => Send(order.Kind, order.Sign(SimulatorKey.Key));

    public Rig Send(OrderKind kind, byte[] payload)
    {
        Hear(Tunnels.Of((ushort)kind, payload, Self), GroundLink.Own);
        return this;
    }

    public Rig Run(double seconds)
    {
        for (int i = 0; i < Math.Round(seconds / SimulatedClock.StepS); i++)
        {
            Step();
        }

        return this;
    }

    public Rig RunUntil(double planS) => Run(planS - PlanS);

    public Rig RunToEnd()
    {
        RunUntil(_plan.DepartS + 1);
        while (Autopilot.Armed && PlanS < _plan.ArriveS + 60)
        {
            Step();
        }

        return Run(3.5);
    }

    public void Hear<T>(T message, Address from)
        where T : struct, IMessage<T> => _fromService.Link.Send(Frame.Pack(new byte[Frame.MaxLength], message, from, 0).Bytes);

    /// <summary>The pilot flicks the mode switch.</summary>
    public void Switch(Px4Mode mode) => new MavlinkEndpoint(Autopilot.GroundLink, Address.GroundStation)
        .Send(Mavlink.Commands.SetMode(mode) with { TargetSystem = 1, TargetComponent = 1 });

    private void Step()
    {
        Autopilot.Step(WindMps);
        TimeSpan now = Autopilot.Elapsed;
        while (_fromAutopilot.TryReceive(out Frame frame))
        {
            Down.Take(frame, now);
        }

        Down.Deliver(_fromService.Link, now);
        while (Radio.TryReceive(out Frame frame))
        {
            _fromService.Link.Send(frame.Bytes);
        }

        long allocated = GC.GetAllocatedBytesForCurrentThread();
        if (!IsStalled)
        {
            Service.Poll(now);
        }

        BytesAllocated += GC.GetAllocatedBytesForCurrentThread() - allocated;
        while (_fromService.TryReceive(out Frame frame))
        {
            Note(frame);
            Up.Take(frame, now);
        }

        Up.Deliver(Autopilot.CompanionLink, now);
        Fleet.Update(now);
        Enu errorM = Autopilot.PositionM - _plan.PositionAtM(double.IsNaN(PlanS) ? _plan.DepartS : PlanS);
        bool inside = errorM.HorizontalLength <= _plan.RadiusAtM(PlanS) && Math.Abs(errorM.Up) <= _plan.Tube.HalfHeightM;
        if (!inside && Ground.IsGuaranteed)
        {
            Assert.Fail($"Off by {errorM} at {PlanS} s with the guarantee held.");
        }

        if (Readiness.Stop(Ground) is StopState.Stopping or StopState.Stopped && Stop is { } stop)
        {
            errorM = Autopilot.PositionM - stop.At(PlanS).PositionM;
            if (errorM.HorizontalLength > stop.RadiusAtM(PlanS) || Math.Abs(errorM.Up) > _plan.Tube.HalfHeightM)
            {
                Assert.Fail($"Off its stop by {errorM} at {PlanS} s while it is said to be in its reserve.");
            }
        }
    }

    private void Note(Frame frame)
    {
        Radio.Link.Send(frame.Bytes);
        Assert.NotEqual(ParamSet.Info.Id, frame.MessageId);
        if (frame.TryRead(out SetPositionTargetLocalNed setpoint))
        {
            Setpoints.Add((PlanS, setpoint));
        }
        else if (frame.TryRead(out CommandLong command) && command.Command is MavCommand.SetMode or MavCommand.ArmDisarm)
        {
            Commands.Add((PlanS, command with { TargetSystem = 0, TargetComponent = 0, Confirmation = 0 }));
        }
        else if (frame.TryRead(out Tunnel tunnel) && tunnel.PayloadType == VehicleStatus.PayloadType)
        {
            Bytes128 payload = tunnel.Payload;
            Statuses.Add((PlanS, VehicleStatus.Read(payload).Value));
        }
    }
}
