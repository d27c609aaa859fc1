using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;

namespace SafePath.Onboard.Flight;

/// <summary>
/// A multicopter's flight, which ends with disarming. Phases only move forwards, so Offboard and arming are each requested once.
/// A setpoint is made only from a fresh estimate, and none follows a silence: PX4 would take it as a reason to return to Offboard.
/// </summary>
/// <param name="acceptedS">The plan time now.</param>
internal sealed class MulticopterSortie(
    MulticopterMission mission,
    StartOrder order,
    double acceptedS,
    double planMinusBootS,
    Controller controller,
    Action<FlightEvent> announce) : ISortie
{
    // Seconds before departure. PX4 wants a second of setpoints before Offboard, confirms at 1 Hz, and spools up for a second.
    private const double StreamLeadS = 6.5;
    private const double OffboardLeadS = 5.3;
    private const double ArmLeadS = 3.5;
    private const double LastArmLeadS = 2.2;

    /// <summary>
    /// PX4's take-off ramp reaches hover thrust after 1.35 s, so it is started this long before the plan leaves the ground.
    /// </summary>
    private const double RampLeadS = 1.2;

    /// <summary>PX4 can take ten seconds to detect a landing.</summary>
    private const double LandDetectionS = 20;

    /// <summary>After PX4's default COM_OF_LOSS_T of 1 s a failsafe may be flying, and a mode command would cancel it.</summary>
    private static readonly TimeSpan LatestLandRequest = TimeSpan.FromSeconds(0.6);

    /// <summary>How long a stood-down vehicle is watched, in case an arming command already sent takes effect late.</summary>
    private static readonly TimeSpan StandDownWatch = TimeSpan.FromSeconds(3);

    private readonly MulticopterPlan _plan = mission.Plan;
    private readonly GuaranteeMonitor _monitor = new(mission, announce);
    private Guidance? _guidance;
    private AutopilotRequest _requested;
    private TimeSpan _lastSetpointAt;
    private TimeSpan _abortedAt;
    private double _lastPlanS = acceptedS;
    private TimeSpan? _lastSampleAt;
    private bool _sawOffboard;
    private double _settledFromS;
    private double? _insideFromS;

    public StartOrder Order => order;

    public double PlanMinusBootS => planMinusBootS;

    public FlightPhase Phase { get; private set; } = FlightPhase.Countdown;

    public FlightOutcome Outcome { get; private set; }

    public bool GuaranteeHeld => controller == Controller.Table && _monitor.Held && Outcome != FlightOutcome.Refused;

    private bool IsOverdue => _lastPlanS > _plan.ArriveS + GroundRules.ArrivalSlackS(mission.Table.Profile) + LandDetectionS;

    public FlightCommand Step(in Observation seen)
    {
        FlightCommand command = (Phase, _guidance) switch
        {
            (FlightPhase.Idle, _) => default,
            (_, null) => CountDown(seen),
            (FlightPhase.Arming, { } guidance) => Arm(seen, guidance),
            (FlightPhase.Aborting, { } guidance) => WindDown(seen, guidance),
            (FlightPhase.HandedOver, _) => seen.Autopilot.Armed ? default : Finish(Outcome),
            (_, { } guidance) => Supervise(seen, guidance),
        };
        _lastSetpointAt = command.Setpoint is null ? _lastSetpointAt : seen.Now;
        return command;
    }

    private FlightCommand CountDown(in Observation seen)
    {
        if (seen.Sample is not { } sample)
        {
            _lastSampleAt ??= seen.Now;
            bool missed = (seen.Now - _lastSampleAt.Value).TotalSeconds > _plan.DepartS - _lastPlanS;
            return missed ? Refuse(Blocker.NoState) : default;
        }

        _lastSampleAt = seen.Now;

        // Time that runs backwards is a rebooted autopilot, whose clock no longer gives plan time.
        double planS = sample.BootS + planMinusBootS;
        bool rebooted = planS < _lastPlanS - 1e-6;
        _lastPlanS = planS;
        if (!rebooted && planS < _plan.DepartS - StreamLeadS)
        {
            return default;
        }

        Blocker blocker = rebooted ? Blocker.NoClock
            : planS > _plan.DepartS - OffboardLeadS ? Blocker.TooLate
            : Preflight.FirstBlocker(mission, seen.Autopilot, sample);
        if (blocker != Blocker.None || seen.Autopilot.Origin is not { } origin)
        {
            return Refuse(blocker);
        }

        _guidance = new Guidance(mission, origin, sample);
        _guidance.Observe(planS, sample);
        Phase = FlightPhase.Arming;
        return new FlightCommand(_guidance.Wait());
    }

    private FlightCommand Arm(in Observation seen, Guidance guidance)
    {
        AutopilotState autopilot = seen.Autopilot;
        bool overruled = _sawOffboard && !autopilot.Offboard;
        _sawOffboard |= autopilot.Offboard && _requested != AutopilotRequest.None;
        if (overruled || seen.Now - _lastSetpointAt > StateSample.LongestSilence || autopilot.Origin != guidance.LocalOrigin)
        {
            return StandDown(seen);
        }

        if (NextStepS(seen, guidance) is null)
        {
            return default;
        }

        double leadS = _plan.DepartS - _lastPlanS;
        if (leadS <= (_requested == AutopilotRequest.Arm ? 0 : LastArmLeadS))
        {
            return StandDown(seen);
        }

        if (leadS <= RampLeadS && _requested == AutopilotRequest.Arm && autopilot.Armed)
        {
            Phase = FlightPhase.TakingOff;
            announce(new FlightEvent(EventKind.TookOff));
            return new FlightCommand(guidance.Lift(), AutopilotRequest.Withdraw);
        }

        AutopilotRequest next = _requested switch
        {
            AutopilotRequest.None when leadS <= OffboardLeadS && !autopilot.Armed => AutopilotRequest.Offboard,
            AutopilotRequest.Offboard when leadS <= ArmLeadS && autopilot.Offboard => AutopilotRequest.Arm,
            _ => _requested,
        };
        return new FlightCommand(guidance.Wait(), Once(next));
    }

    private FlightCommand Supervise(in Observation seen, Guidance guidance)
    {
        AutopilotState autopilot = seen.Autopilot;
        bool down = _requested == AutopilotRequest.Disarm && autopilot.Landed;
        if (down && !autopilot.Armed)
        {
            announce(new FlightEvent(EventKind.Landed));
            return Finish(FlightOutcome.Arrived);
        }

        // On the ground at the end, PX4 may change mode before its heartbeat shows that it has disarmed.
        TimeSpan silence = seen.Now - _lastSetpointAt;
        if (down && (!autopilot.Offboard || silence > StateSample.LongestSilence))
        {
            return default;
        }

        if (!autopilot.Offboard || !autopilot.Armed || silence > LatestLandRequest)
        {
            _monitor.Lose(silence > LatestLandRequest ? EventKind.StateLost : EventKind.AutopilotTookOver, silence.TotalSeconds);
            (Phase, Outcome) = (FlightPhase.HandedOver, FlightOutcome.HandedOver);
            return new FlightCommand(Request: AutopilotRequest.Withdraw);
        }

        return silence > StateSample.LongestSilence ? Abort(seen, EventKind.StateLost, silence.TotalSeconds)
            : autopilot.Origin != guidance.LocalOrigin ? Abort(seen, EventKind.OriginMoved)
            : NextStepS(seen, guidance) is { } stepS ? Fly(seen, guidance, stepS)
            : default;
    }

    private FlightCommand Fly(in Observation seen, Guidance guidance, double stepS)
    {
        AdvancePhase(guidance);
        _monitor.WatchEstimator(seen, Phase == FlightPhase.Tracking);
        _monitor.WatchHeight(guidance.PositionM, guidance.ErrorM);
        if (Phase == FlightPhase.Tracking && controller == Controller.Autopilot)
        {
            return new FlightCommand(guidance.ByAutopilot());
        }

        if (Phase != FlightPhase.Tracking)
        {
            _monitor.WatchColumn(guidance.ErrorM);
        }

        return Phase switch
        {
            FlightPhase.TakingOff when _lastPlanS >= _plan.TrackFromS => Abort(seen, EventKind.NotCaptured),
            FlightPhase.TakingOff => new FlightCommand(_lastPlanS < _plan.DepartS ? guidance.Lift() : guidance.ByAutopilot()),
            FlightPhase.Landing when IsOverdue && !seen.Autopilot.Landed => Abort(seen, EventKind.NotDown),
            FlightPhase.Landing => new FlightCommand(
                _lastPlanS < _plan.ArriveS ? guidance.ByAutopilot() : guidance.Sink(),
                seen.Autopilot.Landed ? Once(AutopilotRequest.Disarm) : AutopilotRequest.None),
            _ => Track(seen, guidance, stepS),
        };
    }

    private void AdvancePhase(Guidance guidance)
    {
        bool hovering = _lastPlanS >= _plan.TrackFromS - GroundRules.HandOverHoldS(mission.Table.Profile);
        if (Phase == FlightPhase.TakingOff && hovering && guidance.PositionM.Up > GroundRules.HandOverHeightM / 2)
        {
            Phase = controller == Controller.Table ? FlightPhase.Capturing : FlightPhase.Tracking;

            // The law knows the vehicle's acceleration only from its own commands, so the autopilot's must first die away.
            _settledFromS = _lastPlanS + mission.Table.Profile.DelayS + (5 * mission.Table.Profile.LagS);
        }
        else if (Phase == FlightPhase.Tracking && _lastPlanS > _plan.TrackUntilS)
        {
            Phase = FlightPhase.Landing;
        }
    }

    private FlightCommand Track(in Observation seen, Guidance guidance, double stepS)
    {
        var (setpoint, membership) = guidance.ByTable();
        if (Phase == FlightPhase.Tracking)
        {
            _monitor.WatchTracking(guidance.ErrorM, membership, stepS, guidance.MaxStepS);
            return membership == SetMembership.OffTable ? Abort(seen, EventKind.LeftTable) : new FlightCommand(setpoint);
        }

        // The column holds the vehicle for the whole hover, so only its end counts. The set speaks of the error one delay later.
        _insideFromS = membership == SetMembership.Inside && _lastPlanS >= _settledFromS ? _insideFromS ?? _lastPlanS : null;
        if (_lastPlanS < _plan.TrackFromS)
        {
            return new FlightCommand(setpoint);
        }

        if (!(_insideFromS + mission.Table.Profile.DelayS <= _plan.TrackFromS))
        {
            return Abort(seen, EventKind.NotCaptured);
        }

        Phase = FlightPhase.Tracking;
        announce(new FlightEvent(EventKind.TableEngaged, guidance.ErrorM.HorizontalLength));
        return new FlightCommand(setpoint);
    }

    /// <summary>Takes in a new estimate and gives the time since the last, or null if there is none to act on.</summary>
    private double? NextStepS(in Observation seen, Guidance guidance)
    {
        if (seen.Sample is not { } sample || sample.BootS + planMinusBootS - _lastPlanS is var stepS && stepS < guidance.MinStepS)
        {
            return null;
        }

        _lastPlanS = sample.BootS + planMinusBootS;
        guidance.Observe(_lastPlanS, sample);
        return stepS;
    }

    private FlightCommand Refuse(Blocker blocker)
    {
        announce(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
        return Finish(FlightOutcome.Refused);
    }

    private FlightCommand StandDown(in Observation seen)
    {
        announce(new FlightEvent(EventKind.NotArmedInTime));
        (Phase, Outcome, _abortedAt) = (FlightPhase.Aborting, FlightOutcome.Refused, seen.Now);
        return new FlightCommand(Request: AutopilotRequest.Withdraw);
    }

    private FlightCommand Abort(in Observation seen, EventKind cause, double value = 0)
    {
        _monitor.Lose(cause, value);
        (Phase, Outcome, _abortedAt) = (FlightPhase.Aborting, FlightOutcome.LandedEarly, seen.Now);

        // Braking needs no estimate of ours, and replaces an acceleration that PX4 would otherwise go on applying.
        return new FlightCommand(_guidance?.Brake(), Once(AutopilotRequest.Land));
    }

    private FlightCommand WindDown(in Observation seen, Guidance guidance)
    {
        AutopilotState autopilot = seen.Autopilot;
        if (Outcome == FlightOutcome.Refused)
        {
            // Undo only our own arming, and only while no one else has taken the vehicle.
            bool ours = _requested == AutopilotRequest.Arm && autopilot is { Armed: true, Landed: true, Offboard: true };
            return ours ? new FlightCommand(Request: Once(AutopilotRequest.Disarm))
                : !autopilot.Armed && seen.Now - _abortedAt > StandDownWatch ? Finish(Outcome)
                : default;
        }

        if (!autopilot.Armed)
        {
            announce(new FlightEvent(EventKind.Landed));
            return Finish(Outcome);
        }

        bool streaming = _requested == AutopilotRequest.Land && seen.Now - _lastSetpointAt <= StateSample.LongestSilence;
        return !autopilot.Offboard ? new FlightCommand(Request: Once(AutopilotRequest.Withdraw))
            : streaming && seen.Sample is not null ? new FlightCommand(guidance.Brake())
            : default;
    }

    private FlightCommand Finish(FlightOutcome outcome)
    {
        (Phase, Outcome) = (FlightPhase.Idle, outcome);
        return new FlightCommand(Request: AutopilotRequest.Withdraw);
    }

    private AutopilotRequest Once(AutopilotRequest request)
    {
        (AutopilotRequest before, _requested) = (_requested, request);
        return before == request ? AutopilotRequest.None : request;
    }
}
