using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Tracking;

namespace SafePath.Onboard.Flight.Multicopters;

/// <summary>Turns estimates into setpoints along one plan, or its stop. It decides no phase.</summary>
internal sealed class Guidance(MulticopterMission mission, GeoPoint localOrigin, StateSample onPad)
{
    /// <summary>An autopilot takes off at any setpoint above its estimate, so a waiting vehicle is held well below it.</summary>
    private const double WaitingDepthM = 1;

    private readonly LocalFrame _frame = new(mission.Plan.Origin, localOrigin, onPad.PositionM);
    private readonly MismatchObserver _observer = new();
    private readonly Tracker _tracker = new(mission.Table, mission.Plan.Trajectory);
    private byte _resets = onPad.Resets;
    private Enu _velocityMps;
    private ReferenceState _reference;
    private Ned _estimateM = onPad.PositionM;
    private Enu _besidePadM;

    public double MinStepS => _tracker.MinStepS;

    /// <summary>The plan time of the last estimate.</summary>
    public PlanTime Time { get; private set; }

    public Enu PositionM { get; private set; }

    public PlannedStop? Stop => _tracker.Stop;

    /// <summary>When the table hands back.</summary>
    public PlanTime TrackUntil { get; private set; } = new(mission.Plan.TrackUntilS);

    public PlanTime Arrival { get; private set; } = mission.Arrival;

    public Enu ErrorM => PositionM - _reference.PositionM;

    public Enu ErrorMps => _velocityMps - _reference.VelocityMps;

    /// <summary>
    /// The tube allows a whole navigation error for the altitude on the pad, and that altitude is known. What it did not use up
    /// leaves this much more room above the plan.
    /// </summary>
    public double SpareAboveM => Math.Max(0, mission.Table.Profile.NavigationErrorM - _frame.GroundOffsetM);

    public void Observe(PlanTime time, in StateSample sample)
    {
        if (sample.Resets != _resets)
        {
            _resets = sample.Resets;
            _observer.SkipStep();
        }

        (Time, _estimateM) = (time, sample.PositionM);
        _reference = _tracker.ReferenceAt(time.Seconds);
        PositionM = _frame.PositionToPlan(sample.PositionM);
        _velocityMps = _observer.CorrectedVelocityMps(time.Seconds, PositionM, _frame.VectorToPlan(sample.VelocityMps));
    }

    /// <summary>Takes the first stop that fits after all that has been commanded. False if there is none soon enough.</summary>
    public bool TryStop()
    {
        if (mission.Stops.First(Time.Seconds + StopRules.LeadS(mission.Table.Profile)) is not { } stop)
        {
            return false;
        }

        (_tracker.Stop, TrackUntil, Arrival) = (stop, new PlanTime(stop.TrackUntilS), new PlanTime(stop.ArriveS));
        return true;
    }

    /// <summary>While the motors give no lift, whatever the estimate does is its own wander. The flight begins where that ends.</summary>
    public Setpoint Wait()
    {
        var profile = mission.Table.Profile;
        if (profile.Wanders && Math.Abs(_frame.AltitudeM(_estimateM)) <= profile.NavigationErrorM)
        {
            _frame.CountHeightsFrom(_estimateM);
            PositionM = PositionM.Horizontal;
        }

        Enu offM = ErrorM.Horizontal;
        _besidePadM = offM.Length > mission.Glide.ReachM ? offM * (mission.Glide.ReachM / offM.Length) : offM;
        return Make(SetpointKind.Position, PositionM with { Up = PositionM.Up - WaitingDepthM }, default, default);
    }

    /// <summary>Just above the estimate: enough to start the take-off ramp, too little to climb.</summary>
    public Setpoint Lift() => Make(SetpointKind.Position, PositionM with { Up = PositionM.Up + 0.05 }, default, default);

    /// <summary>A vehicle that stood beside its pad rises where it is, and then glides over. Errors still count from the plan.</summary>
    public Setpoint ByAutopilot()
    {
        var (left, leftPerS, leftPerS2) = GlideLeft();
        return Make(
            SetpointKind.Position,
            _reference.PositionM + (left * _besidePadM),
            _reference.VelocityMps + (leftPerS * _besidePadM),
            _tracker.FeedForwardMps2(Time.Seconds) + ((leftPerS2 + (mission.Table.Profile.DragPerS * leftPerS)) * _besidePadM));
    }

    /// <summary>At most once for each observation, and the setpoint must be sent.</summary>
    public (Setpoint Setpoint, TrackingCommand Command) ByTable()
    {
        TrackingCommand command = _tracker.Step(Time.Seconds, PositionM, _velocityMps);
        return (Make(SetpointKind.Acceleration, _reference.PositionM, _reference.VelocityMps, command.AccelMps2), command);
    }

    public Setpoint Sink() => Make(
        SetpointKind.Sink, _reference.PositionM + (GlideLeft().Share * _besidePadM), new Enu(0, 0, -GroundRules.TouchdownMps), default);

    public Setpoint Brake() => new(SetpointKind.Velocity, default, new Ned(0, 0, GroundRules.TouchdownMps), default, onPad.YawRad);

    /// <summary>A stop ends the glide where it is, so that the vehicle does not meet the ground sideways.</summary>
    private (double Share, double PerS, double PerS2) GlideLeft() => Stop is { FromS: var fromS } && Time.Seconds > fromS
        ? (mission.Glide.LeftAt(fromS).Share, 0, 0)
        : mission.Glide.LeftAt(Time.Seconds);

    private Setpoint Make(SetpointKind kind, Enu positionM, Enu velocityMps, Enu horizontalMps2) => new(
        kind,
        _frame.PositionToLocal(positionM),
        _frame.VectorToLocal(velocityMps),
        _frame.VectorToLocal(horizontalMps2 with { Up = _reference.AccelMps2.Up }),
        onPad.YawRad);
}
