using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Flight;

/// <summary>A start order that has passed preflight, with the clock that it set going.</summary>
/// <param name="Autopilot">As it was then. The clock does not outlast a reboot.</param>
/// <param name="Sample">The estimate then.</param>
internal sealed record AcceptedStart(StartOrder Order, PlanClock Clock, AutopilotState Autopilot, StateSample Sample)
{
    public bool HasRebooted(in Observation seen) => seen.Autopilot.Reboots != Autopilot.Reboots;

    /// <summary>Preflight once more, with the time that was tied.</summary>
    public Blocker FirstBlocker(Mission mission, in Observation seen) =>
        HasRebooted(seen) ? Blocker.NoClock : new Preflight(mission, seen.Autopilot, seen.Sample, Clock.Tie, seen.Board).FirstBlocker();
}
