using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Flight;

/// <summary>A start order, tied to the autopilot's boot clock.</summary>
/// <param name="PlanS">The plan time at which it was accepted.</param>
/// <param name="Reboots">The tie holds only while the autopilot's count stays at this.</param>
internal sealed record AcceptedStart(StartOrder Order, FleetTime Time, double PlanS, double PlanMinusBootS, int Reboots)
{
    /// <summary>Preflight once more, with the time that was tied.</summary>
    public Blocker FirstBlocker(Mission mission, in Observation seen, double planS) =>
        seen.Autopilot.Reboots != Reboots
            ? Blocker.NoClock
            : new Preflight(mission, seen.Autopilot, seen.Sample, Time, mission.Plan.DepartS - planS).FirstBlocker();
}
