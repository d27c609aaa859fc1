using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Multicopters;

internal enum ArmingResult
{
    GoOn,
    TakeOff,
    StandDown,
}

/// <summary>Takes a multicopter into the guided mode and arms it, asking for each once. No acknowledgement is taken on trust.</summary>
internal sealed class Arming(MulticopterMission mission, AcceptedStart start, Action<FlightEvent> announce)
{
    private readonly AutopilotTiming _timing = start.Autopilot.Timing;
    private AutopilotRequest _requested;
    private bool _sawGuided;

    public bool AskedToArm => _requested == AutopilotRequest.Arm;

    /// <summary>Someone else has armed or chosen a mode since the start was accepted, or a failsafe has left the guided mode.</summary>
    public bool IsOverruled(in AutopilotState autopilot)
    {
        _sawGuided |= autopilot.Guided && _requested != AutopilotRequest.None;
        return (autopilot.Armed && !AskedToArm)
            || (_sawGuided ? !autopilot.Guided : autopilot.ChosenMode != start.Autopilot.ChosenMode);
    }

    /// <summary>For each new estimate. </summary>
    public (ArmingResult Result, FlightCommand Command) Step(in Observation seen, Guidance guidance)
    {
        AutopilotState autopilot = seen.Autopilot;
        double leadS = mission.Departure - guidance.Time;
        if (leadS <= (AskedToArm ? 0 : _timing.LastArmLeadS))
        {
            return StandDown(new FlightEvent(EventKind.NotArmedInTime));
        }

        // This is the switch's last say. In the air a wire that shakes loose must not stop a vehicle in the others' way.
        if (seen.Board.LacksConsent)
        {
            return StandDown(new FlightEvent(EventKind.StartRefused, Blocker: Blocker.NoConsent));
        }

        if (leadS <= _timing.RampLeadS && AskedToArm && autopilot.Armed)
        {
            announce(new FlightEvent(EventKind.TookOff));
            return (ArmingResult.TakeOff, new FlightCommand(guidance.Lift(), AutopilotRequest.Withdraw));
        }

        AutopilotRequest next = _requested switch
        {
            AutopilotRequest.None when leadS <= _timing.GuidedLeadS => AutopilotRequest.Guided,
            AutopilotRequest.Guided when leadS <= _timing.ArmLeadS && autopilot.Guided => AutopilotRequest.Arm,
            _ => AutopilotRequest.None,
        };
        if (next == AutopilotRequest.Arm && start.FirstBlocker(mission, seen) is not Blocker.None and var blocker)
        {
            return StandDown(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
        }

        _requested = next == AutopilotRequest.None ? _requested : next;
        return (ArmingResult.GoOn, new FlightCommand(guidance.Wait(), next));
    }

    private (ArmingResult, FlightCommand) StandDown(FlightEvent why)
    {
        announce(why);
        return (ArmingResult.StandDown, FlightCommand.Withdraw);
    }
}
