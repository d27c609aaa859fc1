using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Checks;
using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Identification;

/// <summary>
/// Flies the identification pattern once, when a pilot selects the guided mode in a hover. It never arms, takes off or asks for that mode,
/// and the only mode that it asks for is Hold.
/// </summary>
/// <param name="say">Given whether it is an alarm, and a text that fits a MAVLink status text.</param>
internal sealed class IdentificationSortie(PatternLimits limits, Action<bool, string> say) : ISortie
{
    /// <summary>How far the height may stray. The pattern is offered only this far above the least height.</summary>
    private const double HeightSlackM = 2;

    private const double HoverMps = 1.5;
    private const double StoppedMps = 0.3;
    private const double LongestBrakingS = 3;
    private const double OldestS = 0.2;

    private readonly StepPattern _pattern = new(limits);

    /// <summary>The watches report to this. No guarantee is given here, so none is announced as lost.</summary>
    private readonly Guarantee _findings = new(_ => { });

    private Stage _stage;
    private string? _said;
    private (string Leave, string Select)? _texts;
    private double? _groundDownM;
    private Blocker _board;
    private (LinkWatch Link, EstimateWatch Estimate)? _watches;

    /// <summary>The estimate at which the stage began.</summary>
    private StateSample _from;

    private enum Stage
    {
        Waiting,

        /// <summary>The pilot can select the guided mode only while setpoints arrive. These ask for a standstill.</summary>
        Offering,
        Stepping,
        Braking,

        /// <summary>Hold has been asked for.</summary>
        Leaving,
        Over,
    }

    public StartOrder? Order => null;

    /// <summary>It flies only an armed vehicle, which takes no upload anyway, and no start is taken beside it.</summary>
    public bool IsUnderWay => false;

    private Setpoint Brake => new(SetpointKind.Velocity, default, default, default, _from.YawRad);

    /// <summary>The autopilot has forgotten the wind during the steps, and would drift with it if asked only for a standstill.</summary>
    private Setpoint Stay => new(SetpointKind.Position, _from.PositionM, default, default, _from.YawRad);

    public FlightCommand Step(in Observation seen)
    {
        FlightCommand command = (_stage, _watches) switch
        {
            (Stage.Over, _) => FlightCommand.Nothing,
            (Stage.Waiting, _) or (_, null) => Wait(seen),
            (Stage.Leaving, var (link, _)) => AwaitHold(seen, link),
            (_, var (link, estimate)) => Fly(seen, link, estimate),
        };
        return _watches?.Link.Stepped(seen, command) ?? command;
    }

    /// <summary>It gives no guarantee, and tells of itself in status texts.</summary>
    public VehicleStatus Report(in VehicleStatus idle, TimeSpan now) => idle;

    private static Enu ToEnu(Ned vector) => new(vector.East, vector.North, -vector.Down);

    private static double SpeedMps(in StateSample sample) => ToEnu(sample.VelocityMps).Length;

    private FlightCommand Wait(in Observation seen)
    {
        AutopilotState autopilot = seen.Autopilot;
        if (seen.Sample is not { } sample || !autopilot.Heard)
        {
            return FlightCommand.Nothing;
        }

        _groundDownM = autopilot is { Armed: false, Landed: true } ? sample.PositionM.Down : _groundDownM;

        // The pattern begins in the air, so the board is judged as it was at arming.
        _board = autopilot.Armed ? _board : BoardRules.FirstBlocker(seen.Board);

        var texts = _texts ??= ($"leave {autopilot.GuidedModeName} first", $"select {autopilot.GuidedModeName} in a hover");

        if (Obstacle(autopilot, texts.Leave) is { } obstacle)
        {
            Say(alarm: false, "waiting", obstacle);
        }
        else if (!autopilot.Armed || HeightM(sample) < limits.LeastHeightM + HeightSlackM || !LinkWatch.IsCurrent(seen))
        {
            Say(alarm: false, "ready", "climb and hover");
        }
        else
        {
            Say(alarm: false, "ready", texts.Select);
            _watches = (new LinkWatch(_findings, seen), new EstimateWatch(_findings, swerveMps2: 20, sample));
            return Enter(Stage.Offering, sample);
        }

        return FlightCommand.Nothing;
    }

    private string? Obstacle(in AutopilotState autopilot, string leaveGuided)
    {
        if (_groundDownM is null)
        {
            return "not yet seen on the ground";
        }

        if (_board != Blocker.None)
        {
            return _board.Describe();
        }

        // If the guided mode is intended already, a setpoint would end a failsafe, or fight whoever is flying.
        return Fitness.Unfit(autopilot) ?? autopilot switch
        {
            { GuidedIntended: null } => "no prompt report of the mode",
            { GuidedIntended: false, Guided: false } => null,
            _ => leaveGuided,
        };
    }

    private FlightCommand Fly(in Observation seen, LinkWatch link, EstimateWatch estimate)
    {
        bool flying = _stage != Stage.Offering;
        link.Watch(seen);
        if (flying && seen.Autopilot is not { Guided: true, Armed: true })
        {
            Say(alarm: true, "stopped", "taken over");
            return End(FlightCommand.Withdraw);
        }

        StateSample? fresh = seen.Sample is { AgeS: <= OldestS } ? seen.Sample : null;
        if (fresh is { } watched && seen.Autopilot.Guided)
        {
            estimate.Watch(watched, seen.Now, flying ? FlightPhase.Tracking : FlightPhase.TakingOff, touchingDown: false);
        }

        if (!_findings.Held)
        {
            return BreakOff(seen, link);
        }

        if (flying && Fitness.Unhealthy(seen.Autopilot) is { } ailment)
        {
            Say(alarm: true, "stopped", ailment);
            return LinkWatch.IsCurrent(seen) ? Leave() : End(FlightCommand.Withdraw with { Setpoint = Brake });
        }

        if (fresh is not { } sample)
        {
            return FlightCommand.Nothing;
        }

        return _stage switch
        {
            Stage.Offering => Offer(seen, sample, link),
            Stage.Stepping => FlySteps(sample),
            _ => SpeedMps(sample) < StoppedMps || sample.Time - _from.Time > LongestBrakingS ? Leave() : new FlightCommand(Stay),
        };
    }

    /// <summary>As in a planned flight, a mode is asked for only while it cannot overrule a pilot unseen.</summary>
    private FlightCommand BreakOff(in Observation seen, LinkWatch link)
    {
        Say(alarm: true, "stopped", _findings.Reaction == Reaction.Brake ? "the link or the loop stalled" : "the estimate failed");
        if (!seen.Autopilot.Guided || _findings.Reaction == Reaction.LetGo || !link.MayStillSend(seen))
        {
            return End(FlightCommand.Withdraw);
        }

        return _findings.Reaction != Reaction.Brake && LinkWatch.IsCurrent(seen)
            ? Leave()
            : End(FlightCommand.Withdraw with { Setpoint = Brake });
    }

    private FlightCommand Offer(in Observation seen, in StateSample sample, LinkWatch link)
    {
        if (seen.Autopilot.Guided)
        {
            bool hovering = SpeedMps(sample) <= HoverMps;
            Say(alarm: !hovering, hovering ? "flying" : "broken off", hovering ? "the sticks take over" : "not in a hover");
            return hovering ? Enter(Stage.Stepping, sample) : Leave();
        }

        bool low = HeightM(sample) < limits.LeastHeightM + (HeightSlackM / 2);
        if (low || !seen.Autopilot.Armed || Fitness.Unfit(seen.Autopilot) is not null)
        {
            _stage = Stage.Waiting;
            return FlightCommand.Nothing;
        }

        // What the estimate does while the pilot flies is not ours to judge.
        _watches = (link, new EstimateWatch(_findings, swerveMps2: 20, sample));
        return Enter(Stage.Offering, sample);
    }

    private FlightCommand FlySteps(in StateSample sample)
    {
        Enu offsetM = ToEnu(sample.PositionM) - ToEnu(_from.PositionM), velocityMps = ToEnu(sample.VelocityMps);
        double timeS = sample.Time - _from.Time;
        bool offHeight = Math.Abs(offsetM.Up) > HeightSlackM || HeightM(sample) < limits.LeastHeightM + (HeightSlackM / 4);
        string? trouble = offHeight ? "the height is not held" : _pattern.NearLimit(offsetM, velocityMps);
        if (trouble is not null || timeS >= limits.DurationS)
        {
            Say(alarm: trouble is not null, trouble is null ? "done" : "broken off", trouble ?? "going to Hold");
            return Enter(Stage.Braking, sample with { YawRad = _from.YawRad });
        }

        var (east, north, _) = _pattern.AccelMps2(timeS, offsetM, velocityMps);
        return new FlightCommand(new Setpoint(SetpointKind.Acceleration, _from.PositionM, default, new Ned(north, east, 0), _from.YawRad));
    }

    private double? HeightM(in StateSample sample) => _groundDownM - sample.PositionM.Down;

    private FlightCommand Enter(Stage stage, in StateSample sample)
    {
        (_stage, _from) = (stage, sample);
        return new FlightCommand(Brake);
    }

    private FlightCommand Leave()
    {
        _stage = Stage.Leaving;
        return new FlightCommand(Brake, AutopilotRequest.Hold);
    }

    private FlightCommand AwaitHold(in Observation seen, LinkWatch link) =>
        seen.Autopilot.Guided && LinkWatch.IsCurrent(seen) && link.MayStillSend(seen) ? FlightCommand.Nothing : End(FlightCommand.Withdraw);

    private FlightCommand End(FlightCommand last)
    {
        _stage = Stage.Over;
        return last;
    }

    private void Say(bool alarm, string state, string detail)
    {
        if (detail != _said)
        {
            _said = detail;
            say(alarm, $"Identify {state}: {detail}");
        }
    }
}
