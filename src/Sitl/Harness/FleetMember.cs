using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Harness;

/// <summary>One multicopter as the ground station, the weather and the judge meet it.</summary>
internal sealed class FleetMember
{
    /// <summary>How long a vehicle is followed under the pilot, or on the ground with a service that does not say it is done.</summary>
    private const double WatchS = 10;

    private const double NearGroundM = 0.3;

    private readonly MavlinkEndpoint _endpoint;
    private readonly GroundFaults? _faults;
    private readonly Claims _claims = new();
    private readonly List<(double TimeS, string Text)> _events = [];
    private readonly PlanClock _clock = new();
    private (Blocker Blocker, TimeSpan From) _blocked;
    private double _busyAtS = double.NegativeInfinity;
    private bool _hasFlown;
    private bool _hasAborted;
    private bool _isParked;

    public FleetMember(PlannedMulticopter planned, ISimulatedVehicle simulated)
    {
        (Planned, Simulated) = (planned, simulated);
        _endpoint = new MavlinkEndpoint(simulated.GroundLink, Address.GroundStation);
        _faults = simulated.Link is { } link ? new GroundFaults(_endpoint, (byte)planned.Task.Id, link.Script) : null;

        // A client for each, since ids may share a system id, and a fault in one countdown is to be flown and not stood down.
        Ground = new FleetClient([simulated.GroundLink], [planned], SimulatorKey.Key);
        Ground.Tap = _faults is null ? null : (_, frame) => _faults.Handle(frame, Client!.Now);
        Client = Ground[planned.Task.Id];
        Client.Announced += text => _events.AddRange(PlanS is { } timeS ? [(timeS, text)] : []);
    }

    public PlannedMulticopter Planned { get; }

    public ISimulatedVehicle Simulated { get; }

    public FleetClient Ground { get; }

    public VehicleClient Client { get; }

    public Wind? Wind { get; set; }

    /// <summary>It confirmed the start, whatever was ordered since.</summary>
    public bool HasStarted { get; private set; }

    public bool GetsStart => Simulated.Link?.Script.Find(FaultKind.NoStart) is null;

    /// <summary>How long the service has named one reason not to start that no waiting will take away.</summary>
    public TimeSpan BlockedForGood => Ground.IsBusy || MayClear(_blocked.Blocker) ? default : Client.Now - _blocked.From;

    /// <summary>The vehicle's warnings and alarms, each on a new line.</summary>
    public string Complaints => string.Concat(Client.Messages
        .Where(message => message.Severity <= MavSeverity.Warning)
        .Select(message => $"\n  It said: {message.Text}")
        .Distinct());

    public double? PlanS => Simulated.Truth.Count > 0 ? Simulated.Truth[^1].TimeS : null;

    /// <summary>A vehicle that stood down is watched until its departure, in case it arms after all.</summary>
    public bool IsDone =>
        PlanS > Planned.Plan.DepartS && ((IsDown && Client.Status is { Phase: FlightPhase.Idle }) || PlanS - _busyAtS > WatchS);

    private bool IsAirborne => Simulated.Truth is [.., { PositionM.Up: > NearGroundM }];

    private bool IsDown => !Simulated.Armed && !IsAirborne;

    public void Update(TimeSpan now, bool beat)
    {
        if (_isParked)
        {
            return;
        }

        Ground.Update(now);
        if (Client.Status is { Blocker: var blocker } && blocker != _blocked.Blocker)
        {
            _blocked = (blocker, Client.Now);
        }

        // As QGroundControl would, beside the ground station.
        if (beat)
        {
            _endpoint.Send(new Heartbeat(Type: MavType.GroundStation, Autopilot: MavAutopilot.Invalid, SystemStatus: MavState.Active));
        }

        _faults?.Update(now);
        if (Wind is not null && PlanS is { } planS)
        {
            Enu airMps = Wind.At(planS, Simulated.TrueVelocityMps - Planned.Plan.Trajectory.At(planS).VelocityMps);
            Simulated.SetWind(_faults?.Blow(airMps) ?? airMps);
            Watch(planS);
            AbortIfDue();
            _isParked = planS > Planned.Plan.ArriveS && Client.Status is { Phase: FlightPhase.Idle } && Simulated.TryPark();
        }
    }

    public FlightRecord Record()
    {
        bool disarmed = !Simulated.Armed;
        var estimates = Simulated.Finish().InPlanFrame(Planned.Plan.Origin, _clock.PlanS);
        FlightOutcome outcome = FlightRecord.OutcomeOf(Client.Status, _hasFlown);
        var faults = Simulated.Link?.Script.All.Select(fault => (fault.AtS, $"Simulator: {fault.Kind.Name()}, {fault.Detail}")) ?? [];
        return new FlightRecord(Simulated.Truth, disarmed, outcome, _claims.Held, estimates, [.. _events, .. faults])
        {
            Claims = _claims,
            MaxClockErrorS = _clock.MaxErrorS,
            Evidence = Simulated.Link is { } link ? new Evidence(Planned, link.Script.All, link.Witness, _claims, Simulated.Truth) : null,
        };
    }

    /// <summary>These pass as an autopilot starts and its estimator settles, or as a wandering estimate comes back.</summary>
    private bool MayClear(Blocker blocker) => blocker
        is Blocker.None or Blocker.Busy or Blocker.NoAutopilot or Blocker.NoState or Blocker.EstimatorNotReady or Blocker.NoOrigin
        or Blocker.NoGps or Blocker.Inaccurate
        || (Planned.Task.Profile.Wanders && blocker is Blocker.NotOnPad or Blocker.WrongAltitude);

    private void AbortIfDue()
    {
        if (!_hasAborted && (HasStarted || !GetsStart) && Simulated.Link?.Script is { } script
            && (script.Active(FaultKind.Abort) ?? script.Active(FaultKind.AbortAll)) is not null)
        {
            _hasAborted = true;
            Ground.Abort();
        }
    }

    private void Watch(double planS)
    {
        HasStarted |= Ground.HasStarted;
        if (HasStarted && Client.Status is { } status)
        {
            _clock.Follow(status, planS, Simulated.PlanMinusBootS!.Value);
            _claims.Show(planS, Client.IsFresh || Readiness.Stop(Client) == StopState.Stopped, status);
        }

        _hasFlown |= IsAirborne;
        Simulated.Link?.Witness.Observe(new Condition(planS, Simulated.Armed, Simulated.Mode, IsAirborne));
        bool withPilot = Simulated.Link?.Script.Active(FaultKind.PilotTakeover) is not null
            && Simulated.Armed && Evidence.IsPilots(Simulated.Mode);
        _busyAtS = IsDown || withPilot ? Math.Max(_busyAtS, Planned.Plan.DepartS) : planS;
    }
}
