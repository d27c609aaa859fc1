using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl.Live;

/// <summary>Joins one simulated vehicle to the radio, and overhears its status. It gives no orders: the operator does.</summary>
internal sealed class LiveVehicle
{
    private static readonly TimeSpan KnockPeriod = TimeSpan.FromSeconds(0.5);

    private readonly MavlinkEndpoint _endpoint;
    private readonly Address _companion;
    private TimeSpan _knockAt;

    public LiveVehicle(PlannedMulticopter planned, ISimulatedVehicle simulated)
    {
        (Planned, Simulated, _companion) = (planned, simulated, Address.Companion((byte)planned.Task.Id));
        _endpoint = new MavlinkEndpoint(simulated.GroundLink, Address.GroundStation);
        Faults = simulated.Link is { } link ? new GroundFaults(_endpoint, _companion.System, link.Script) : null;
    }

    public event Action<string>? Announced;

    /// <summary>As the simulator was given it. The operator may upload another plan.</summary>
    public PlannedMulticopter Planned { get; }

    public ISimulatedVehicle Simulated { get; }

    public GroundFaults? Faults { get; }

    public VehicleStatus? Status { get; private set; }

    public TimeSpan StatusAt { get; private set; }

    public void Hear(Frame frame)
    {
        if (Simulated.Link?.Script.Find(FaultKind.NoStart) is null || !Witness.IsStart(frame))
        {
            Simulated.GroundLink.Send(frame.Bytes);
        }
    }

    public void Speak(Radio radio, TimeSpan now)
    {
        while (_endpoint.TryReceive(out Frame frame))
        {
            radio.ToGround(frame);
            Faults?.Handle(frame, now);
            if (frame.Sender == _companion)
            {
                Overhear(frame, now);
            }
        }

        // PX4 forwards nothing to a link on which it has heard nobody. This is no ground station's heartbeat, which it would miss.
        if (Status is null && now >= _knockAt)
        {
            _knockAt = now + KnockPeriod;
            _endpoint.Send(new Heartbeat(Autopilot: MavAutopilot.Invalid));
        }

        Faults?.Update(now);
    }

    private void Overhear(Frame frame, TimeSpan now)
    {
        if (frame.TryRead(out Tunnel tunnel) && tunnel.PayloadType == VehicleStatus.PayloadType)
        {
            Bytes128 payload = tunnel.Payload;
            (Status, StatusAt) = (VehicleStatus.Read(payload), now);
        }
        else if (frame.TryRead(out StatusText text))
        {
            Announced?.Invoke(text.Text);
        }
    }
}
