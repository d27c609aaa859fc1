using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Onboard;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Storage;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Judging;
using SafePath.Sitl.Unicycles.Service;

namespace SafePath.Sitl.Unicycles;

/// <summary>
/// One tracking unicycle with the onboard service's own code and a ground station, joined by MAVLink bytes, in virtual time.
/// It can fly again without another upload, and an earlier flight has no effect on a later one.
/// </summary>
internal sealed class OnboardFlight
{
    /// <summary>While it waits the vehicle reports only this often, which the service still takes as fresh.</summary>
    private const double IdleStepS = 0.25;

    private const int MostIdleSteps = 40;

    private readonly PlannedUnicycle _planned;
    private readonly KinematicAutopilot _autopilot;
    private readonly VirtualService _service;
    private readonly FleetClient _ground;
    private readonly VehicleClient _client;
    private List<(double TimeS, string Text)>? _events;
    private long _bootUs;
    private double _planS;

    /// <param name="log">Gets the service's log, which the first flight ends.</param>
    public OnboardFlight(PlannedUnicycle planned, Stream? log = null)
    {
        _planned = planned;
        byte systemId = SystemIds.Of(planned.Task.Id);
        var startM = planned.Task.StartM with { Up = planned.Task.CruiseHeightM };
        _autopilot = new KinematicAutopilot(systemId, planned.Plan.Origin, startM, UnixUs);
        var endpoint = new MavlinkEndpoint(_autopilot.CompanionLink, Address.Companion(systemId));
        var settings = new CompanionSettings(Controller.Table, planned.Task.Id)
        {
            Keys = SimulatorKey.Trusted,
            SimulatedModel = UnicycleModel.Instance,
        };
        _service = new VirtualService(endpoint, new MemoryStore(), settings, log);
        _ground = new FleetClient([_autopilot.GroundLink], [planned], SimulatorKey.Key);
        _ground.Upload(DateTimeOffset.UnixEpoch);
        _client = _ground[planned.Task.Id];
        _client.Announced += text => _events?.Add((_planS, text));
    }

    private TimeSpan Now => TimeSpan.FromMicroseconds(_bootUs);

    private long UnixUs => BuiltInBackEnd.UnixUsAt(Now);

    /// <exception cref="RefusalException">The service refused the upload or the start.</exception>
    public FlightRecord Fly(Body body)
    {
        UnicyclePlan plan = _planned.Plan;
        WaitUntilReady(body);

        // The vehicle has a world to itself, so the order can come just before its own departure, however late in the fleet's that is.
        long ToUs(double planS) => (long)Math.Round(1e6 * (planS - plan.FleetStartS));
        long fleetStartBootUs = _bootUs - ToUs(plan.DepartS - FleetFlight.StartLeadS);
        _ground.StartAt(UnixUs - _bootUs + fleetStartBootUs);
        List<(double TimeS, string Text)> events = _events = [];

        // The steps are laid out so that one begins at the departure. The last is cut short by the arrival.
        double periodS = _planned.Task.Profile.ControlPeriodS;
        double TimeS(long step) => Math.Min(plan.ArriveS, plan.DepartS + (step * (step < 0 ? IdleStepS : periodS)));
        for (long step = 1 - (long)(FleetFlight.StartLeadS / IdleStepS); ; step++)
        {
            _planS = TimeS(step);
            Exchange(fleetStartBootUs + ToUs(_planS), body);
            bool abandoned = _ground.HasStarted && _client.Status is { Phase: FlightPhase.Idle } && _autopilot.Command is null;
            if (_planS == plan.ArriveS || abandoned)
            {
                break;
            }

            if (_autopilot.Command is { } command)
            {
                body.Fly(command, _planS, TimeS(step + 1));
            }
        }

        _autopilot.LeaveAir();
        _service.Stop();
        _events = null;
        VehicleStatus status = _client.Status ?? default;
        return new FlightRecord(body.Truth, Disarmed: true, status.Outcome, status.GuaranteeHeld, Estimates: [], events);
    }

    private void WaitUntilReady(Body body)
    {
        for (int step = 0; step == 0 || !_ground.IsReady(); step++)
        {
            Exchange(_bootUs + (long)(1e6 * IdleStepS), body);
            if (step == MostIdleSteps)
            {
                throw new RefusalException($"Vehicle {_planned.Task.Id} is not ready: {_ground.Waiting()}.");
            }
        }
    }

    /// <summary>Reports the state, and lets everyone answer until no one has more to say. No time passes meanwhile.</summary>
    private void Exchange(long bootUs, Body body)
    {
        _bootUs = bootUs;
        _autopilot.Report(bootUs, body.PositionM, body.Pose.AngleRad);
        do
        {
            _service.Poll(Now);
            _autopilot.Receive();
            _ground.Update(Now);
        }
        while (_autopilot.Receive());

        if (!_ground.HasStarted)
        {
            _ground.ThrowIfFailed();
        }
    }
}
