using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Flight;

/// <summary>
/// A multicopter's flight, which ends with disarming. In each step the watches speak first, and a contingency overrules the plan.
/// A setpoint is made only from a fresh estimate, and none follows a silence: it could end the autopilot's failsafe.
/// </summary>
internal sealed class MulticopterSortie : ISortie
{
    private readonly MulticopterMission _mission;
    private readonly Controller _controller;
    private readonly Action<FlightEvent> _announce;
    private readonly Countdown _countdown;
    private readonly Arming _arming;
    private readonly Journey _journey;
    private readonly HealthWatch _health;
    private readonly EstimateWatch _estimate;
    private Live? _live;
    private StandDown? _standDown;
    private bool _hasFallenSilent;

    public MulticopterSortie(MulticopterMission mission, AcceptedStart start, Controller controller, Action<FlightEvent> announce)
    {
        (_mission, Start, _controller, _announce) = (mission, start, controller, announce);
        Guarantee = new Guarantee(announce);
        _countdown = new Countdown(mission, start);
        _arming = new Arming(mission, start, announce);
        _journey = new Journey(mission, controller, Guarantee, announce);
        _health = new HealthWatch(Guarantee, mission.Table.Profile, start);
        _estimate = new EstimateWatch(Guarantee, mission.Table.SwerveMps2, start.Sample);
    }

    public AcceptedStart Start { get; }

    public Guarantee Guarantee { get; }

    public FlightPhase Phase { get; private set; } = FlightPhase.Countdown;

    public FlightOutcome Outcome { get; private set; }

    public bool GuaranteeHeld => _controller == Controller.Table && Guarantee.Held && Outcome != FlightOutcome.Refused;

    public Margins Margins => _journey.Tube.Margins;

    private bool MayFlyOn => Guarantee.Reaction == Reaction.FlyOn;

    public void Abort()
    {
        if (Phase is not (FlightPhase.Idle or FlightPhase.Aborting or FlightPhase.HandedOver))
        {
            Guarantee.Lose(Cause.Aborted);
        }
    }

    public FlightCommand Step(in Observation seen)
    {
        FlightCommand command = (Phase, _live) switch
        {
            (FlightPhase.Idle, _) => Rest(seen),
            (_, null) => CountDown(seen),
            (FlightPhase.Arming, { } live) => Arm(seen, live),
            _ when _standDown is not null => _standDown.Step(seen) ?? Finish(Outcome),
            (FlightPhase.Aborting or FlightPhase.HandedOver, { } live) => AwaitLanding(seen, live),
            (_, { } live) => Fly(seen, live),
        };
        _live?.Link.Stepped(seen.Now, command.Setpoint is not null);
        return command;
    }

    private FlightCommand CountDown(in Observation seen)
    {
        if (seen.IsLast || _arming.IsOverruled(seen.Autopilot))
        {
            Guarantee.Lose(seen.IsLast ? Cause.Stopped : Cause.TakenOver);
        }

        // The pad's check allows for a misplaced vehicle, so it would take a small jump for one.
        if (seen.Sample is { } waiting && seen.Autopilot.Reboots == Start.Autopilot.Reboots)
        {
            _estimate.Watch(waiting, seen.Now, Phase, touchingDown: false);
        }

        _health.Watch(seen);
        if (!Guarantee.Held)
        {
            return Finish(FlightOutcome.Refused);
        }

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
        _live = new Live(guidance, new LinkWatch(Guarantee, seen));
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

        (Phase, Outcome) = (FlightPhase.Aborting, FlightOutcome.Refused);
        _standDown = new StandDown(seen.Now, mayDisarm: _arming.AskedToArm && Guarantee.Reaction != Reaction.LetGo);
        return FlightCommand.Withdraw;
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

        // On the ground at the end, the autopilot may change mode before its heartbeat shows that it has disarmed.
        _hasFallenSilent |= down && (!autopilot.Guided || live.Link.Find(seen).Cause != Cause.None);
        if (down && _hasFallenSilent)
        {
            return FlightCommand.Withdraw;
        }

        double? stepS = Watch(seen, live, takenOver: !autopilot.Guided || !autopilot.Armed || _hasFallenSilent);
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

        _estimate.Watch(sample, seen.Now, Phase, _journey.MayTouchDown(live.Guidance));
        double planS = sample.BootS + Start.PlanMinusBootS, stepS = planS - live.Guidance.PlanS;
        if (!MayFlyOn || stepS < live.Guidance.MinStepS)
        {
            return null;
        }

        live.Guidance.Observe(planS, sample);
        return stepS;
    }

    /// <summary>Braking needs no estimate of ours, and replaces an acceleration that would otherwise go on acting.</summary>
    private FlightCommand GiveUp(in Observation seen, Live live)
    {
        bool brakes = Guarantee.Reaction != Reaction.LetGo && live.Link.MayStillSend(seen);
        bool lands = brakes && Guarantee.Reaction == Reaction.Land && LinkWatch.IsCurrent(seen);
        (Phase, Outcome) = lands ? (FlightPhase.Aborting, FlightOutcome.LandedEarly) : (FlightPhase.HandedOver, FlightOutcome.HandedOver);
        return new FlightCommand(brakes ? live.Guidance.Brake() : null, lands ? AutopilotRequest.Land : AutopilotRequest.Withdraw);
    }

    /// <summary>Land is repeated only while it cannot overrule anyone. If it never arrives, the failsafe lands.</summary>
    private FlightCommand AwaitLanding(in Observation seen, Live live)
    {
        if (seen.Autopilot.Armed)
        {
            if (Phase == FlightPhase.Aborting && seen.Autopilot is { ChosenMode.Kind: ModeKind.Other, Landed: false })
            {
                Guarantee.Lose(Cause.TakenOver);
                (Phase, Outcome) = (FlightPhase.HandedOver, FlightOutcome.HandedOver);
            }

            bool ours = seen.Autopilot.Guided && LinkWatch.IsCurrent(seen) && live.Link.MayStillSend(seen);
            return ours ? default : FlightCommand.Withdraw;
        }

        if (Phase == FlightPhase.Aborting)
        {
            _announce(new FlightEvent(EventKind.Landed));
        }

        return Finish(Outcome);
    }

    /// <summary>A landed vehicle keeps its place only while it is seen to stay disarmed.</summary>
    private FlightCommand Rest(in Observation seen)
    {
        if (GuaranteeHeld && seen.Autopilot is not { Heard: true, Armed: false })
        {
            double silentS = (seen.Now - seen.Autopilot.ConfirmedAt)?.TotalSeconds ?? 0;
            Guarantee.Lose(seen.Autopilot.Heard ? Cause.TakenOver : Cause.LinkLost, silentS);
        }

        return default;
    }

    private FlightCommand Finish(FlightOutcome outcome)
    {
        (Phase, Outcome) = (FlightPhase.Idle, outcome);
        return FlightCommand.Withdraw;
    }

    /// <summary>What exists from the first setpoint on.</summary>
    private sealed record Live(Guidance Guidance, LinkWatch Link);
}
