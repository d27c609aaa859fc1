using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

/// <summary>A multicopter's wait from an accepted start until it must begin to arm. Nothing is sent in it.</summary>
internal sealed class Countdown(MulticopterMission mission, AcceptedStart start)
{
    private double _planS = start.PlanS;
    private TimeSpan? _sampleAt;

    /// <summary>Null while it lasts. Then none, on a step with an estimate, or why the vehicle stays down.</summary>
    public Blocker? Step(in Observation seen)
    {
        double departS = mission.Plan.DepartS;
        if (seen.Sample is not { } sample)
        {
            _sampleAt ??= seen.Now;
            return (seen.Now - _sampleAt.Value).TotalSeconds > departS - _planS ? Blocker.NoState : null;
        }

        // Time that runs backwards is a rebooted autopilot, whose clock no longer gives plan time.
        double planS = sample.BootS + start.PlanMinusBootS;
        bool rebooted = planS < _planS - 1e-6;
        (_planS, _sampleAt) = (planS, seen.Now);
        return rebooted ? Blocker.NoClock
            : planS < departS - Arming.StreamLeadS ? null
            : planS > departS - Arming.OffboardLeadS ? Blocker.TooLate
            : start.FirstBlocker(mission, seen, planS);
    }
}
