using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Onboard.Flight;

namespace SafePath.Sitl.Unicycles.Service;

/// <summary>A unicycle's flight: one command for each state, from the departure to the arrival. The first command launches it.</summary>
internal sealed class UnicycleSortie(UnicycleMission mission, AcceptedStart start, Action<FlightEvent> announce)
    : PlannedSortie(start, announce)
{
    /// <summary>States are stamped in whole microseconds, and plans are not.</summary>
    private const double StampS = 1e-6;

    private readonly PathPlan _plan = mission.Plan;
    private readonly UnicycleTracker _tracker = new(mission.Table, mission.Plan.Path);
    private readonly double _fleetStartBootUs = Math.Round(1e6 * (mission.Plan.FleetStartS - start.Clock.PlanMinusBootS));
    private FlatFrame? _frame;
    private double _lastPlanS = start.Clock.First.Seconds;
    private double _lastErrorM;
    private TimeSpan? _lastSampleAt;
    private FlightPhase _phase = FlightPhase.Countdown;

    protected override FlightPhase Phase => _phase;

    protected override FlightCommand Advance(in Observation seen)
    {
        if (Phase == FlightPhase.Idle)
        {
            return FlightCommand.Nothing;
        }

        if (Guarantee.Cause == Cause.Aborted)
        {
            return _frame is null ? Finish(FlightOutcome.Refused, AutopilotRequest.None) : GiveUp(Cause.Aborted);
        }

        if (seen.Sample is not { } sample)
        {
            _lastSampleAt ??= seen.Now;
            return BearSilence((seen.Now - _lastSampleAt.Value).TotalSeconds);
        }

        return _frame is { } frame ? Track(seen, sample, frame) : CountDown(seen, sample);
    }

    /// <summary>A turn rate is positive to the left, and a yaw rate to the right.</summary>
    private static FlightCommand Steer(Steering steering) => new(
        new Setpoint(SetpointKind.BodyVelocity, default, new Ned(steering.SpeedMps, 0, 0), default, 0)
        {
            YawRateRadS = -steering.TurnRateRadS,
        });

    /// <summary>Counted in whole microseconds, so that a flight does not depend on how long ago the vehicle booted.</summary>
    private double PlanS(in StateSample sample) => _plan.FleetStartS + ((Math.Round(1e6 * sample.Time.Seconds) - _fleetStartBootUs) / 1e6);

    private FlightCommand BearSilence(double silentS) => Phase switch
    {
        FlightPhase.Countdown when _lastPlanS + silentS > _plan.DepartS + _tracker.MaxStepS => Refuse(Blocker.NoState),
        FlightPhase.Tracking when silentS > _tracker.MaxStepS + StateSample.LongestSilence.TotalSeconds =>
            GiveUp(Cause.StateLost, silentS),
        _ => FlightCommand.Nothing,
    };

    private FlightCommand CountDown(in Observation seen, in StateSample sample)
    {
        double planS = PlanS(sample);
        bool rebooted = planS < _lastPlanS - StampS;
        (_lastPlanS, _lastSampleAt) = (planS, seen.Now);
        if (!rebooted && !seen.Board.LacksConsent && planS < _plan.DepartS - StampS)
        {
            return FlightCommand.Nothing;
        }

        Blocker blocker = seen switch
        {
            _ when rebooted => Blocker.NoClock,
            { Board.LacksConsent: true } => Blocker.NoConsent,
            _ when planS > _plan.DepartS + _tracker.MaxStepS => Blocker.TooLate,
            _ => Start.FirstBlocker(mission, seen),
        };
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

        _phase = FlightPhase.Tracking;
        Announce(new FlightEvent(EventKind.Departed));
        return Steer(command.Steering);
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
            return FlightCommand.Nothing;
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
            return Steer(command.Steering);
        }

        Announce(new FlightEvent(EventKind.Arrived));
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
        Announce(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
        return Finish(FlightOutcome.Refused, AutopilotRequest.None);
    }

    private FlightCommand GiveUp(Cause cause, double value = 0)
    {
        Guarantee.Lose(cause, value);
        return Finish(FlightOutcome.LandedEarly, AutopilotRequest.Land);
    }

    private FlightCommand Finish(FlightOutcome outcome, AutopilotRequest request)
    {
        (_phase, Outcome) = (FlightPhase.Idle, outcome);
        return new FlightCommand(Request: request);
    }
}
