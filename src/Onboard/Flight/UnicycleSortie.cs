using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Flight;

/// <summary>A unicycle's flight: one command for each state, from the departure to the arrival. The first command launches it.</summary>
internal sealed class UnicycleSortie(UnicycleMission mission, AcceptedStart start, Action<FlightEvent> announce) : ISortie
{
    /// <summary>States are stamped in whole microseconds, and plans are not.</summary>
    private const double StampS = 1e-6;

    private readonly PathPlan _plan = mission.Plan;
    private readonly UnicycleTracker _tracker = new(mission.Table, mission.Plan.Path);
    private readonly double _fleetStartBootUs = Math.Round(1e6 * (mission.Plan.FleetStartS - start.PlanMinusBootS));
    private FlatFrame? _frame;
    private double _lastPlanS = start.PlanS;
    private double _lastErrorM;
    private TimeSpan? _lastSampleAt;

    public AcceptedStart Start => start;

    public Guarantee Guarantee { get; } = new(announce);

    public Margins Margins => default;

    public FlightPhase Phase { get; private set; } = FlightPhase.Countdown;

    public FlightOutcome Outcome { get; private set; }

    public bool GuaranteeHeld => Guarantee.Held && Outcome != FlightOutcome.Refused;

    public void Abort()
    {
        if (Phase != FlightPhase.Idle)
        {
            Guarantee.Lose(Cause.Aborted);
        }
    }

    public FlightCommand Step(in Observation seen) =>
        Phase == FlightPhase.Idle ? default
        : Guarantee.Cause == Cause.Aborted ? (_frame is null ? Finish(FlightOutcome.Refused, AutopilotRequest.None) : GiveUp(Cause.Aborted))
        : seen.Sample is not { } sample ? BearSilence((seen.Now - (_lastSampleAt ??= seen.Now)).TotalSeconds)
        : _frame is { } frame ? Track(seen, sample, frame)
        : CountDown(seen, sample);

    /// <summary>Counted in whole microseconds, so that a flight does not depend on how long ago the vehicle booted.</summary>
    private double PlanS(in StateSample sample) => _plan.FleetStartS + ((Math.Round(1e6 * sample.BootS) - _fleetStartBootUs) / 1e6);

    private FlightCommand BearSilence(double silentS) => Phase switch
    {
        FlightPhase.Countdown when _lastPlanS + silentS > _plan.DepartS + _tracker.MaxStepS => Refuse(Blocker.NoState),
        FlightPhase.Tracking when silentS > _tracker.MaxStepS + StateSample.LongestSilence.TotalSeconds =>
            GiveUp(Cause.StateLost, silentS),
        _ => default,
    };

    private FlightCommand CountDown(in Observation seen, in StateSample sample)
    {
        double planS = PlanS(sample);
        bool rebooted = planS < _lastPlanS - StampS;
        (_lastPlanS, _lastSampleAt) = (planS, seen.Now);
        if (!rebooted && !seen.Board.LacksConsent && planS < _plan.DepartS - StampS)
        {
            return default;
        }

        Blocker blocker = rebooted ? Blocker.NoClock
            : seen.Board.LacksConsent ? Blocker.NoConsent
            : planS > _plan.DepartS + _tracker.MaxStepS ? Blocker.TooLate
            : start.FirstBlocker(mission, seen);
        if (blocker != Blocker.None || seen.Autopilot.Origin is not { } origin)
        {
            return Refuse(blocker);
        }

        _frame = new FlatFrame(_plan.Origin, origin);
        (Pose pose, _lastErrorM) = Locate(sample, _frame, planS);
        UnicycleCommand command = _tracker.Step(planS, pose);
        if (command.Membership != SetMembership.Inside)
        {
            return Refuse(Blocker.StartOutsideSet);
        }

        Phase = FlightPhase.Tracking;
        announce(new FlightEvent(EventKind.Departed));
        return new FlightCommand(Steering: command.Steering);
    }

    private FlightCommand Track(in Observation seen, in StateSample sample, FlatFrame frame)
    {
        double planS = PlanS(sample), stepS = planS - _lastPlanS;
        bool arrived = planS >= _plan.ArriveS - StampS;
        if (seen.Autopilot.Origin != frame.LocalOrigin)
        {
            return GiveUp(Cause.OriginMoved);
        }

        if (stepS < _tracker.MinStepS && !arrived)
        {
            return default;
        }

        var (pose, errorM) = Locate(sample, frame, planS);
        UnicycleCommand command = _tracker.Step(planS, pose);
        Watch(sample, command.Membership, errorM, stepS);
        (_lastPlanS, _lastErrorM, _lastSampleAt) = (planS, errorM, seen.Now);
        if (command.Membership == SetMembership.OffTable)
        {
            return GiveUp(Cause.LeftTable, errorM);
        }

        if (!arrived)
        {
            return new FlightCommand(Steering: command.Steering);
        }

        announce(new FlightEvent(EventKind.Arrived));
        return Finish(FlightOutcome.Arrived, AutopilotRequest.None);
    }

    private (Pose Pose, double ErrorM) Locate(in StateSample sample, FlatFrame frame, double planS)
    {
        Pose pose = frame.ToPose(sample);
        return (pose, (pose.PositionM - _plan.Path.At(planS).PositionM).Length);
    }

    private void Watch(in StateSample sample, SetMembership membership, double errorM, double stepS)
    {
        if (double.Hypot(sample.PositionM.East, sample.PositionM.North) > mission.Table.SinglePrecisionRangeM)
        {
            Guarantee.Lose(Cause.CoarsePosition);
        }

        if (membership != SetMembership.OffTable && (membership != SetMembership.Inside || errorM > mission.Table.BoundM))
        {
            Guarantee.Lose(Cause.LeftSet, errorM);
        }

        // A step longer than the table covers does no harm if it ends inside the set and cannot have passed the bound unseen.
        var profile = mission.Table.Profile;
        double partingMps = profile.Limits.MaxSpeedMps + profile.WindMps + profile.Plan.MaxSpeedMps;
        if (stepS > _tracker.MaxStepS && (_lastErrorM + errorM + (partingMps * stepS)) / 2 > mission.Table.BoundM)
        {
            Guarantee.Lose(Cause.LongStep, stepS);
        }
    }

    private FlightCommand Refuse(Blocker blocker)
    {
        announce(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
        return Finish(FlightOutcome.Refused, AutopilotRequest.None);
    }

    private FlightCommand GiveUp(Cause cause, double value = 0)
    {
        Guarantee.Lose(cause, value);
        return Finish(FlightOutcome.LandedEarly, AutopilotRequest.LeaveAir);
    }

    private FlightCommand Finish(FlightOutcome outcome, AutopilotRequest request)
    {
        (Phase, Outcome) = (FlightPhase.Idle, outcome);
        return new FlightCommand(Request: request);
    }
}
