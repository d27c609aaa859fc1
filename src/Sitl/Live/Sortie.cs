using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Fleet;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Live;

/// <summary>One vehicle from one of the operator's starts until the fleet is down: its wind, and what the judge will need.</summary>
internal sealed class Sortie
{
    /// <summary>How long a vehicle is followed on the ground if its service does not say that it is done.</summary>
    private const double WatchS = 10;

    private const double NearGroundM = 0.3;

    private readonly LiveVehicle _vehicle;
    private readonly long _startUnixUs;
    private readonly Wind _wind;
    private readonly Claims _claims = new();
    private readonly PlanClock _clock = new();
    private readonly List<TimedPosition> _truth = [];
    private readonly List<(double TimeS, string Text)> _events = [];
    private VehicleStatus? _said;
    private double _busyAtS;
    private bool _armed;

    /// <param name="held">The plan that the vehicle holds.</param>
    public Sortie(LiveVehicle vehicle, PlannedMulticopter held, long startUnixUs, SitlOptions options)
    {
        MulticopterPlan plan = held.Plan;
        (_vehicle, Held, _startUnixUs, _busyAtS) = (vehicle, held, startUnixUs, plan.DepartS);

        // The same wind as a run with this seed, whatever notice the operator gave.
        double windMps = options.WindSpeedMps ?? held.Task.Profile.WindMps;
        _wind = new Wind(options.Winds[0], windMps, options.Seed, plan.FleetStartS - FleetFlight.StartLeadS);
        vehicle.Simulated.Truth.Clear();
        vehicle.Simulated.TieClock(startUnixUs, plan.FleetStartS);
        vehicle.Announced += Note;
    }

    public bool HasFlown { get; private set; }

    public PlannedMulticopter Held { get; }

    public bool IsDone => IsDown && (_vehicle.Status is { Phase: FlightPhase.Idle } || PlanS - _busyAtS > WatchS);

    private double? PlanS => _truth is [.., var last] ? last.TimeS : null;

    private bool IsAirborne => _truth is [.., { PositionM.Up: > NearGroundM }];

    private bool IsDown => !_armed && !IsAirborne;

    public void Update(TimeSpan now)
    {
        ISimulatedVehicle simulated = _vehicle.Simulated;
        _truth.AddRange(simulated.Truth);
        _armed = simulated.Armed;
        _said = _vehicle.Status is { } status && status.FleetStartUnixUs == _startUnixUs ? status : _said;
        HasFlown |= IsAirborne;
        if (PlanS is not { } planS)
        {
            return;
        }

        Enu airMps = _wind.At(planS, simulated.TrueVelocityMps - Held.Plan.Trajectory.At(planS).VelocityMps);
        simulated.SetWind(_vehicle.Faults?.Blow(airMps) ?? airMps);
        _busyAtS = IsDown ? _busyAtS : Math.Max(_busyAtS, planS);
        if (HasFlown && IsDown)
        {
            EndFault();
        }

        if (_said is { } said)
        {
            _clock.Follow(said, planS, simulated.PlanMinusBootS!.Value);
            TimeSpan goodFor = said is { Phase: FlightPhase.Idle, Stop: not null } ? VehicleClient.SilentAfter : VehicleStatus.GoodFor;
            _claims.Show(planS, _vehicle.Status == said && now - _vehicle.StatusAt <= goodFor, said);
        }
    }

    public void Close()
    {
        _vehicle.Announced -= Note;
        _vehicle.Simulated.SetWind(default);
        EndFault();

        // One that has not struck waits for the next start.
        _vehicle.Simulated.Link?.Script.PlanMinusBootS = FaultScript.BeforeStartS;
    }

    /// <summary>Stops the onboard service.</summary>
    public FlightRecord Record()
    {
        List<TimedPosition> estimates = _vehicle.Simulated.Finish().InPlanFrame(Held.Plan.Origin, _clock.PlanS);
        estimates.RemoveAll(row => _said is null || _truth is [] || row.TimeS < _truth[0].TimeS || row.TimeS > PlanS);

        // A plan whose pads were measured puts the ground where the receiver saw it.
        var groundM = new Enu(0, 0, _vehicle.Planned.Plan.Origin.AmslM - Held.Plan.Origin.AmslM);
        List<TimedPosition> truth = _truth.ConvertAll(row => row with { PositionM = row.PositionM + groundM });
        return new FlightRecord(truth, !_armed, FlightRecord.OutcomeOf(_said, HasFlown), _claims.Held, estimates, _events)
        {
            Claims = _claims,
            GroundM = groundM.Up,
            MaxClockErrorS = _clock.MaxErrorS,
        };
    }

    /// <summary>Ends a fault that has struck, so that the service can recover and give up its logs.</summary>
    private void EndFault()
    {
        if (_vehicle.Simulated.Link?.Script is { All: [var fault, ..] } script
            && (script.NowS >= fault.AtS || fault.Kind == FaultKind.NoStart))
        {
            _events.Add((fault.AtS, $"Simulator: {fault.Kind.Name()}, {fault.Detail}"));
            script.End();
        }
    }

    private void Note(string text) => _events.AddRange(PlanS is { } timeS ? [(timeS, text)] : []);
}
