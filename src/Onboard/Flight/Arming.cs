using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

/// <summary>Takes a multicopter into the guided mode and arms it, asking for each once. No acknowledgement is taken on trust.</summary>
internal sealed class Arming(MulticopterMission mission, AcceptedStart start, Action<FlightEvent> announce)
{
    private readonly AutopilotTiming _timing = start.Autopilot.Timing;
    private AutopilotRequest _requested;
    private bool _sawGuided;

    public bool AskedToArm => _requested == AutopilotRequest.Arm;

    public bool IsDone { get; private set; }

    /// <summary>Someone else has armed or chosen a mode since the start was accepted, or a failsafe has left the guided mode.</summary>
    public bool IsOverruled(in AutopilotState autopilot)
    {
        _sawGuided |= autopilot.Guided && _requested != AutopilotRequest.None;
        return (autopilot.Armed && !AskedToArm)
            || (_sawGuided ? !autopilot.Guided : autopilot.ChosenMode != start.Autopilot.ChosenMode);
    }

    /// <summary>For each new estimate. Null if the vehicle must stand down.</summary>
    public FlightCommand? Step(in Observation seen, Guidance guidance)
    {
        AutopilotState autopilot = seen.Autopilot;
        double leadS = mission.Plan.DepartS - guidance.PlanS;
        if (leadS <= (AskedToArm ? 0 : _timing.LastArmLeadS))
        {
            announce(new FlightEvent(EventKind.NotArmedInTime));
            return null;
        }

        // This is the switch's last say. In the air a wire that shakes loose must not stop a vehicle in the others' way.
        if (seen.Board.LacksConsent)
        {
            announce(new FlightEvent(EventKind.StartRefused, Blocker: Blocker.NoConsent));
            return null;
        }

        if (leadS <= _timing.RampLeadS && AskedToArm && autopilot.Armed)
        {
            IsDone = true;
            announce(new FlightEvent(EventKind.TookOff));
            return new FlightCommand(guidance.Lift(), AutopilotRequest.Withdraw);
        }

        AutopilotRequest next = _requested switch
        {
            AutopilotRequest.None when leadS <= _timing.GuidedLeadS => AutopilotRequest.Guided,
            AutopilotRequest.Guided when leadS <= _timing.ArmLeadS && autopilot.Guided => AutopilotRequest.Arm,
            _ => AutopilotRequest.None,
        };
        if (next == AutopilotRequest.Arm && start.FirstBlocker(mission, seen) is not Blocker.None and var blocker)
        {
            announce(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
            return null;
        }

        _requested = next == AutopilotRequest.None ? _requested : next;
        return new FlightCommand(guidance.Wait(), next);
    }
}
