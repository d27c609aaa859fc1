using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Flight;

/// <summary>
/// A multicopter's flight, which ends with disarming. In each step the watches speak first, and a contingency overrules the plan.
/// A setpoint is made only from a fresh estimate, and none follows a silence: PX4 would take it as a reason to return to Offboard.
/// </summary>
internal sealed class MulticopterSortie : ISortie
{
    private const double TouchingDownM = 0.5;

    /// <summary>How long a stood-down vehicle is watched, in case an arming command already sent takes effect late.</summary>
    private static readonly TimeSpan StandDownWatch = TimeSpan.FromSeconds(3);

    private static readonly FlightCommand Withdraw = new(Request: AutopilotRequest.Withdraw);

    private readonly MulticopterMission _mission;
    private readonly Controller _controller;
    private readonly Action<FlightEvent> _announce;
    private readonly Countdown _countdown;
    private readonly Arming _arming;
    private readonly Journey _journey;
    private readonly HealthWatch _health;
    private Live? _live;
    private TimeSpan _stoodDownAt;
    private bool _mayUndoArming;
    private bool _hasFallenSilent;

    public MulticopterSortie(MulticopterMission mission, AcceptedStart start, Controller controller, Action<FlightEvent> announce)
    {
        (_mission, Start, _controller, _announce) = (mission, start, controller, announce);
        Guarantee = new Guarantee(announce);
        _countdown = new Countdown(mission, start);
        _arming = new Arming(mission, start, announce);
        _journey = new Journey(mission, controller, Guarantee, announce);
        _health = new HealthWatch(Guarantee, mission.Table.Profile, start.Time);
    }

    public AcceptedStart Start { get; }

    public Guarantee Guarantee { get; }

    public FlightPhase Phase { get; private set; } = FlightPhase.Countdown;

    public FlightOutcome Outcome { get; private set; }

    public bool GuaranteeHeld => _controller == Controller.Table && Guarantee.Held && Outcome != FlightOutcome.Refused;

    public Margins Margins => _journey.Tube.Margins;

    private bool MayFlyOn => Guarantee.Reaction == Reaction.FlyOn;

    public FlightCommand Step(in Observation seen)
    {
        FlightCommand command = (Phase, _live) switch
        {
            (FlightPhase.Idle, _) => default,
            (_, null) => CountDown(seen),
            (FlightPhase.Arming, { } live) => Arm(seen, live),
            (FlightPhase.Aborting, _) when Outcome == FlightOutcome.Refused => StayDown(seen),
            (FlightPhase.Aborting or FlightPhase.HandedOver, { } live) => AwaitLanding(seen, live),
            (_, { } live) => Fly(seen, live),
        };
        _live?.Link.Stepped(seen.Now, command.Setpoint is not null);
        return command;
    }

    private FlightCommand CountDown(in Observation seen)
    {
        if (_countdown.Step(seen) is not { } blocker)
        {
            return default;
        }

        if (blocker != Blocker.None || seen is not { Sample: { } sample, Autopilot.Origin: { } origin })
        {
            _announce(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
            return Finish(FlightOutcome.Refused);
        }

        var guidance = new Guidance(_mission, origin, sample);
        guidance.Observe(sample.BootS + Start.PlanMinusBootS, sample);
        _live = new Live(guidance, new LinkWatch(Guarantee, seen), new EstimateWatch(Guarantee, _mission.Table.SwerveMps2, sample));
        Phase = FlightPhase.Arming;
        return new FlightCommand(guidance.Wait());
    }

    private FlightCommand Arm(in Observation seen, Live live)
    {
        double? stepS = Watch(seen, live, takenOver: _arming.IsOverruled(seen.Autopilot));
        if ((!Guarantee.Held ? null : stepS is null ? default(FlightCommand) : _arming.Step(seen, live.Guidance)) is { } command)
        {
            Phase = _arming.IsDone ? FlightPhase.TakingOff : Phase;
            return command;
        }

        (Phase, Outcome, _stoodDownAt) = (FlightPhase.Aborting, FlightOutcome.Refused, seen.Now);
        _mayUndoArming = _arming.AskedToArm && Guarantee.Reaction != Reaction.LetGo;
        return Withdraw;
    }

    private FlightCommand Fly(in Observation seen, Live live)
    {
        AutopilotState autopilot = seen.Autopilot;
        bool down = _journey.AskedToDisarm && autopilot.Landed == true;
        if (down && !autopilot.Armed)
        {
            _announce(new FlightEvent(EventKind.Landed));
            return Finish(FlightOutcome.Arrived);
        }

        // On the ground at the end, PX4 may change mode before its heartbeat shows that it has disarmed.
        _hasFallenSilent |= down && (!autopilot.Offboard || live.Link.Find(seen).Cause != Cause.None);
        if (down && _hasFallenSilent)
        {
            return Withdraw;
        }

        double? stepS = Watch(seen, live, takenOver: !autopilot.Offboard || !autopilot.Armed || _hasFallenSilent);
        FlightCommand command = stepS is null ? default : _journey.Step(seen, live.Guidance, stepS.Value);
        _journey.Tube.WatchAge(seen.Now);
        Phase = _journey.Phase;
        return MayFlyOn ? command : GiveUp(seen, live);
    }

    /// <summary>Runs the watches. If they let a new estimate through, takes it in and gives the time since the last.</summary>
    private double? Watch(in Observation seen, Live live, bool takenOver)
    {
        // After a long silence the failsafe is only its consequence.
        live.Link.Watch(seen);
        if (takenOver && live.Link.MayStillSend(seen))
        {
            Guarantee.Lose(Cause.TakenOver);
        }

        bool landing = Phase == FlightPhase.Landing;
        if (MayFlyOn && !(landing && seen.Autopilot.Landed == true))
        {
            _health.Watch(seen);
        }

        // An estimate older than the whole delay that the table allows is stale, whenever it arrives.
        Guarantee.WarnIf(seen.BadState, Warnings.BadState, seen.Now);
        if (!MayFlyOn || seen.Sample is not { } sample || sample.AgeS > Math.Max(_mission.Table.Profile.DelayS, _mission.Table.MaxStepS))
        {
            return null;
        }

        live.Estimate.Watch(sample, seen.Now, Phase, touchingDown: landing && live.Guidance.PositionM.Up < TouchingDownM);
        double planS = sample.BootS + Start.PlanMinusBootS, stepS = planS - live.Guidance.PlanS;
        if (!MayFlyOn || stepS < live.Guidance.MinStepS)
        {
            return null;
        }

        live.Guidance.Observe(planS, sample);
        return stepS;
    }

    /// <summary>Braking needs no estimate of ours, and replaces an acceleration that PX4 would otherwise go on applying.</summary>
    private FlightCommand GiveUp(in Observation seen, Live live)
    {
        bool brakes = Guarantee.Reaction != Reaction.LetGo && live.Link.MayStillSend(seen);
        bool lands = brakes && Guarantee.Reaction == Reaction.Land && LinkWatch.IsCurrent(seen);
        (Phase, Outcome) = lands ? (FlightPhase.Aborting, FlightOutcome.LandedEarly) : (FlightPhase.HandedOver, FlightOutcome.HandedOver);
        return new FlightCommand(brakes ? live.Guidance.Brake() : null, lands ? AutopilotRequest.Land : AutopilotRequest.Withdraw);
    }

    /// <summary>Land is repeated only while it cannot overrule anyone. If it never arrives, the missing setpoints have PX4 land.</summary>
    private FlightCommand AwaitLanding(in Observation seen, Live live)
    {
        if (seen.Autopilot.Armed)
        {
            return seen.Autopilot.Offboard && LinkWatch.IsCurrent(seen) && live.Link.MayStillSend(seen) ? default : Withdraw;
        }

        if (Phase == FlightPhase.Aborting)
        {
            _announce(new FlightEvent(EventKind.Landed));
        }

        return Finish(Outcome);
    }

    /// <summary>Undoes only our own arming, and only while no one else has taken the vehicle.</summary>
    private FlightCommand StayDown(in Observation seen)
    {
        bool ours = seen.Autopilot.Offboard && LinkWatch.IsCurrent(seen);
        _mayUndoArming &= seen.Autopilot.Offboard;
        if (_mayUndoArming && ours && seen.Autopilot is { Armed: true, Landed: true })
        {
            _mayUndoArming = false;
            return new FlightCommand(Request: AutopilotRequest.Disarm);
        }

        return !seen.Autopilot.Armed && seen.Now - _stoodDownAt > StandDownWatch ? Finish(Outcome) : ours ? default : Withdraw;
    }

    private FlightCommand Finish(FlightOutcome outcome)
    {
        (Phase, Outcome) = (FlightPhase.Idle, outcome);
        return Withdraw;
    }

    /// <summary>What exists from the first setpoint on.</summary>
    private sealed record Live(Guidance Guidance, LinkWatch Link, EstimateWatch Estimate);
}
