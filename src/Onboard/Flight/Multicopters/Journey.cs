using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;
using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Flight.Multicopters;

/// <summary>A multicopter's phases from take-off to touchdown, which only move forwards. A stop may skip some.</summary>
internal sealed class Journey(MulticopterMission mission, Controller controller, Guarantee guarantee, Action<FlightEvent> announce)
{
    /// <summary>With RTK, the estimated height below which the ground may be met.</summary>
    private const double TouchingDownM = 0.5;

    private PlanTime _settledFrom;
    private PlanTime? _insideFrom;

    public FlightPhase Phase { get; private set; } = FlightPhase.TakingOff;

    public TubeWatch Tube { get; } = new(guarantee, mission, controller);

    public bool AskedToDisarm { get; private set; }

    public bool MayTouchDown(Guidance guidance)
    {
        var profile = mission.Table.Profile;
        return Phase == FlightPhase.Landing && guidance.PositionM.Up < (profile.Wanders ? profile.TrueHeightErrorM : TouchingDownM);
    }

    /// <summary>For each new estimate. The command is to be sent unless the guarantee now calls for a contingency.</summary>
    public FlightCommand Step(in Observation seen, Guidance guidance, double stepS)
    {
        Advance(guidance);
        Tube.Observe(seen, guidance, stepS, Phase);
        return Phase switch
        {
            FlightPhase.TakingOff => TakeOff(guidance),
            FlightPhase.Landing => Land(seen, guidance),
            _ => new FlightCommand(controller == Controller.Table ? Track(seen, guidance) : guidance.ByAutopilot()),
        };
    }

    private void Advance(Guidance guidance)
    {
        var profile = mission.Table.Profile;
        if (guidance.Time > guidance.TrackUntil && (Phase == FlightPhase.Tracking || guidance.Stop is not null))
        {
            Phase = FlightPhase.Landing;
        }
        else if (Phase == FlightPhase.TakingOff
            && guidance.Time >= mission.CaptureFrom
            && guidance.PositionM.Up > GroundRules.HandOverHeightM / 2)
        {
            Phase = controller == Controller.Table ? FlightPhase.Capturing : FlightPhase.Tracking;

            // The law knows the vehicle's acceleration only from its own commands, so the autopilot's must first die away.
            _settledFrom = guidance.Time + profile.DelayS + (5 * profile.LagS);
        }
    }

    private FlightCommand TakeOff(Guidance guidance)
    {
        if (guidance.Time >= mission.TrackFrom)
        {
            guarantee.Lose(Cause.NotCaptured);
        }

        return new FlightCommand(guidance.Time < mission.Departure ? guidance.Lift() : guidance.ByAutopilot());
    }

    private Setpoint Track(in Observation seen, Guidance guidance)
    {
        var (setpoint, command) = guidance.ByTable();
        bool settled = guidance.Time >= _settledFrom;
        if (settled)
        {
            Tube.WatchLaw(seen.Now, guidance, command, Phase == FlightPhase.Tracking);
        }

        if (Phase == FlightPhase.Capturing)
        {
            Capture(guidance, settled && command.Membership == SetMembership.Inside);
        }

        return setpoint;
    }

    /// <summary>The column holds the vehicle for the whole hover, so only its end counts. The set speaks of one delay later.</summary>
    private void Capture(Guidance guidance, bool inside)
    {
        _insideFrom = inside ? _insideFrom ?? guidance.Time : null;
        if (guidance.Time < mission.TrackFrom)
        {
            return;
        }

        if (_insideFrom + mission.Table.Profile.DelayS <= mission.TrackFrom)
        {
            Phase = FlightPhase.Tracking;
            announce(new FlightEvent(EventKind.TableEngaged, guidance.ErrorM.HorizontalLength));
        }
        else
        {
            guarantee.Lose(Cause.NotCaptured);
        }
    }

    private FlightCommand Land(in Observation seen, Guidance guidance)
    {
        bool landed = seen.Autopilot.Landed == true, ask = landed && !AskedToDisarm;
        AskedToDisarm |= ask;
        PlanTime latest = guidance.Arrival + GroundRules.ArrivalSlackS(mission.Table.Profile) + seen.Autopilot.Timing.LandDetectionS;
        if (!landed && guidance.Time > latest)
        {
            guarantee.Lose(Cause.NotDown);
        }

        return new FlightCommand(
            guidance.Time < guidance.Arrival ? guidance.ByAutopilot() : guidance.Sink(),
            ask ? AutopilotRequest.Disarm : AutopilotRequest.None);
    }
}
