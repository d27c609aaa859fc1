using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Flight.Multicopters;

/// <summary>
/// A multicopter's flight, which ends with disarming. In each step the watches speak first, and a contingency overrules the plan.
/// A setpoint is made only from a fresh estimate, and none follows a silence: it could end the autopilot's failsafe.
/// </summary>
internal sealed class MulticopterSortie : PlannedSortie
{
    private readonly MulticopterMission _mission;
    private readonly Controller _controller;
    private readonly Countdown _countdown;
    private readonly Arming _arming;
    private readonly Journey _journey;
    private readonly HealthWatch _health;
    private readonly EstimateWatch _estimate;
    private readonly RestWatch _rest;
    private State _state;
    private Guidance? _guidance;
    private LinkWatch? _link;
    private StandDown? _standDown;
    private bool _hasFallenSilent;

    public MulticopterSortie(MulticopterMission mission, AcceptedStart start, Controller controller, Action<FlightEvent> announce)
        : base(start, announce)
    {
        (_mission, _controller) = (mission, controller);
        _countdown = new Countdown(mission, start);
        _arming = new Arming(mission, start, announce);
        _journey = new Journey(mission, controller, Guarantee, announce);
        _health = new HealthWatch(Guarantee, mission.Table.Profile, start);
        _estimate = new EstimateWatch(Guarantee, mission.Table.SwerveMps2, start.Sample);
        _rest = new RestWatch(Guarantee, mission, start);
        Guarantee.TryStop = TryStop;
    }

    /// <summary>Each leads only to those below it.</summary>
    private enum State
    {
        /// <summary>To Arming, or Over if it is refused.</summary>
        Countdown,

        /// <summary>To Flying, or StandingDown.</summary>
        Arming,

        /// <summary>To Over.</summary>
        StandingDown,

        /// <summary>Through the <see cref="Journey"/>, with or without a stop, to Over. Or to LandingEarly or HandedOver.</summary>
        Flying,

        /// <summary>To Over, or HandedOver if a pilot steps in.</summary>
        LandingEarly,

        /// <summary>To Over.</summary>
        HandedOver,
        Over,
    }

    protected override FlightPhase Phase => _state switch
    {
        State.Countdown => FlightPhase.Countdown,
        State.Arming => FlightPhase.Arming,
        State.Flying => _journey.Phase,
        State.StandingDown or State.LandingEarly => FlightPhase.Aborting,
        State.HandedOver => FlightPhase.HandedOver,
        _ => FlightPhase.Idle,
    };

    protected override bool GuaranteeHeld => _controller == Controller.Table && base.GuaranteeHeld && !Stops;

    protected override Margins Margins => _journey.Tube.Margins;

    private bool Stops => Guarantee.StopCause != Cause.None;

    private bool IsInReserve => _controller == Controller.Table && Guarantee.Held && Stops;

    private bool MayFlyOn => Guarantee.Reaction == Reaction.FlyOn;

    private Guidance Guidance => _guidance ?? throw new InvalidOperationException("There is no guidance before arming.");

    private LinkWatch Link => _link ?? throw new InvalidOperationException("The link is not watched before arming.");

    public override VehicleStatus Report(in VehicleStatus idle, TimeSpan now)
    {
        VehicleStatus status = base.Report(idle, now);
        return !Stops ? status : status with
        {
            Phase = _state == State.Flying ? FlightPhase.Aborting : Phase,
            Cause = Guarantee.Held || Outcome == FlightOutcome.Refused ? Guarantee.StopCause : Guarantee.Cause,
            Stop = new StopStatus(Guarantee.StopCause, _guidance?.Stop?.FromS ?? _mission.Plan.DepartS, IsInReserve),
        };
    }

    protected override FlightCommand Advance(in Observation seen)
    {
        FlightCommand command = _state switch
        {
            State.Countdown => CountDown(seen),
            State.Arming => Arm(seen),
            State.StandingDown => AwaitStandDown(seen),
            State.Flying => Fly(seen),
            State.LandingEarly or State.HandedOver => AwaitLanding(seen),
            _ => Rest(seen),
        };
        return _link?.Stepped(seen, command) ?? command;
    }

    /// <summary>Before the take-off, the stop is to stay on the pad.</summary>
    private bool TryStop()
    {
        if (_state == State.Flying && Guidance.TryStop())
        {
            Outcome = FlightOutcome.LandedEarly;
            return true;
        }

        return _state is State.Countdown or State.Arming;
    }

    private FlightCommand CountDown(in Observation seen)
    {
        WatchCountdown(seen);
        if (!Guarantee.Held || Stops)
        {
            return Finish(FlightOutcome.Refused);
        }

        var (result, blocker) = _countdown.Step(seen);
        if (result == CountdownResult.Wait)
        {
            return FlightCommand.Nothing;
        }

        if (result == CountdownResult.Refuse || seen is not { Sample: { } sample, Autopilot.Origin: { } origin })
        {
            Announce(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
            return Finish(FlightOutcome.Refused);
        }

        (_state, _guidance, _link) = (State.Arming, new Guidance(_mission, origin, sample), new LinkWatch(Guarantee, seen));
        Guidance.Observe(Start.Clock.At(sample.Time), sample);
        return new FlightCommand(Guidance.Wait());
    }

    private FlightCommand Arm(in Observation seen)
    {
        Watch(seen, takenOver: _arming.IsOverruled(seen.Autopilot));
        bool hasEstimate = TryTakeEstimate(seen, out _);
        if (!Guarantee.Held || Stops)
        {
            return BeginStandDown(seen);
        }

        if (!hasEstimate)
        {
            return FlightCommand.Nothing;
        }

        var (result, command) = _arming.Step(seen, Guidance);
        if (result == ArmingResult.StandDown)
        {
            return BeginStandDown(seen);
        }

        if (result == ArmingResult.TakeOff)
        {
            _state = State.Flying;
        }

        return command;
    }

    private FlightCommand BeginStandDown(in Observation seen)
    {
        (_state, Outcome) = (State.StandingDown, FlightOutcome.Refused);
        _standDown = new StandDown(seen.Now, mayDisarm: _arming.AskedToArm && Guarantee.Reaction != Reaction.LetGo);
        return FlightCommand.Withdraw;
    }

    private FlightCommand AwaitStandDown(in Observation seen)
    {
        WatchRest(seen);
        return _standDown is null || _standDown.IsOver(seen) ? Finish(Outcome) : _standDown.Step(seen);
    }

    private FlightCommand Fly(in Observation seen)
    {
        AutopilotState autopilot = seen.Autopilot;
        bool down = _journey.AskedToDisarm && autopilot.Landed == true;
        if (down && !autopilot.Armed)
        {
            Announce(new FlightEvent(EventKind.Landed));
            return Finish(Stops ? FlightOutcome.LandedEarly : FlightOutcome.Arrived);
        }

        // On the ground at the end, the autopilot may change mode before its heartbeat shows that it has disarmed.
        _hasFallenSilent |= down && (!autopilot.Guided || Link.Find(seen).Cause != Cause.None);
        if (down && _hasFallenSilent)
        {
            return FlightCommand.Withdraw;
        }

        Watch(seen, takenOver: !autopilot.Guided || !autopilot.Armed || _hasFallenSilent);
        FlightCommand command = TryTakeEstimate(seen, out double stepS) ? _journey.Step(seen, Guidance, stepS) : FlightCommand.Nothing;
        _journey.Tube.WatchAge(seen.Now);
        return MayFlyOn ? command : GiveUp(seen);
    }

    /// <summary>Braking needs no estimate of ours, and replaces an acceleration that would otherwise go on acting.</summary>
    private FlightCommand GiveUp(in Observation seen)
    {
        bool brakes = Guarantee.Reaction != Reaction.LetGo && Link.MayStillSend(seen);
        if (brakes && Guarantee.Reaction == Reaction.Land && LinkWatch.IsCurrent(seen))
        {
            (_state, Outcome) = (State.LandingEarly, FlightOutcome.LandedEarly);
            return new FlightCommand(Guidance.Brake(), AutopilotRequest.Land);
        }

        (_state, Outcome) = (State.HandedOver, FlightOutcome.HandedOver);
        return new FlightCommand(brakes ? Guidance.Brake() : null, AutopilotRequest.Withdraw);
    }

    /// <summary>Land is repeated only while it cannot overrule anyone. If it never arrives, the failsafe lands.</summary>
    private FlightCommand AwaitLanding(in Observation seen)
    {
        if (!seen.Autopilot.Armed)
        {
            if (_state == State.LandingEarly)
            {
                Announce(new FlightEvent(EventKind.Landed));
            }

            return Finish(Outcome);
        }

        if (_state == State.LandingEarly && seen.Autopilot is { ChosenMode.Kind: ModeKind.Other, Landed: false })
        {
            Guarantee.Lose(Cause.TakenOver);
            (_state, Outcome) = (State.HandedOver, FlightOutcome.HandedOver);
        }

        bool ours = seen.Autopilot.Guided && LinkWatch.IsCurrent(seen) && Link.MayStillSend(seen);
        return ours ? FlightCommand.Nothing : FlightCommand.Withdraw;
    }

    private FlightCommand Rest(in Observation seen)
    {
        WatchRest(seen);
        return FlightCommand.Nothing;
    }

    private FlightCommand Finish(FlightOutcome outcome)
    {
        (_state, Outcome) = (State.Over, outcome);
        return FlightCommand.Withdraw;
    }

    private void WatchRest(in Observation seen)
    {
        if (GuaranteeHeld || IsInReserve)
        {
            Enu? stoppedAtM = Stops ? _guidance?.Stop?.EndM ?? _mission.Plan.Trajectory.StartM : null;
            _rest.Watch(seen, mayBeArmed: _state == State.StandingDown, stoppedAtM);
        }
    }

    private void WatchCountdown(in Observation seen)
    {
        if (seen.IsLast || _arming.IsOverruled(seen.Autopilot))
        {
            Guarantee.Lose(seen.IsLast ? Cause.Stopped : Cause.TakenOver);
        }

        // The pad's check allows for a misplaced vehicle, so it would take a small jump for one.
        if (seen.Sample is { } waiting && !Start.HasRebooted(seen))
        {
            _estimate.Watch(waiting, seen.Now, Phase, touchingDown: false);
        }

        _health.Watch(seen);
    }

    private void Watch(in Observation seen, bool takenOver)
    {
        // After a long silence the failsafe is only its consequence.
        Link.Watch(seen);
        if (takenOver && Link.MayStillSend(seen))
        {
            Guarantee.Lose(Cause.TakenOver);
        }

        if (MayFlyOn && !(Phase == FlightPhase.Landing && seen.Autopilot.Landed == true))
        {
            _health.Watch(seen);
        }

        Guarantee.WarnIf(seen.BadState, Warnings.BadState, seen.Now);
    }

    /// <summary>Hands a new estimate to the guidance, if there is one that may be flown by.</summary>
    /// <param name="stepS">The time since the one before.</param>
    private bool TryTakeEstimate(in Observation seen, out double stepS)
    {
        // An estimate older than the whole delay that the table allows is stale, whenever it arrives.
        stepS = 0;
        if (!MayFlyOn || seen.Sample is not { } sample || sample.AgeS > Math.Max(_mission.Table.Profile.DelayS, _mission.Table.MaxStepS))
        {
            return false;
        }

        _estimate.Watch(sample, seen.Now, Phase, _journey.MayTouchDown(Guidance));
        PlanTime now = Start.Clock.At(sample.Time);
        stepS = now - Guidance.Time;
        if (!MayFlyOn || stepS < Guidance.MinStepS)
        {
            return false;
        }

        Guidance.Observe(now, sample);
        return true;
    }
}
