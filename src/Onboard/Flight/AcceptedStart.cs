using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Flight;

/// <summary>A start order, tied to the autopilot's boot clock. The tie follows GPS time, so a crystal's drift does not add up.</summary>
/// <param name="planS">The plan time at which it was accepted.</param>
/// <param name="autopilot">As it was then. The tie does not outlast a reboot.</param>
/// <param name="sample">The estimate then.</param>
internal sealed class AcceptedStart(StartOrder order, FleetTime time, double planS, AutopilotState autopilot, StateSample sample)
{
    /// <summary>The tie counts whole microseconds, which a shorter step would round away.</summary>
    private const double FollowPeriodS = 0.1;

    private readonly long _firstTieUs = time.UnixMinusBootUs;
    private double _followedAtS = sample.BootS;

    public StartOrder Order => order;

    public FleetTime Time { get; private set; } = time;

    public double PlanS => planS;

    public AutopilotState Autopilot => autopilot;

    public StateSample Sample { get; } = sample;

    public double PlanMinusBootS => PlanS - Sample.BootS + ((Time.UnixMinusBootUs - _firstTieUs) / 1e6);

    public void FollowGps(in Observation seen)
    {
        if (seen.Sample is { BootS: var bootS } && bootS - _followedAtS >= FollowPeriodS && seen.Autopilot.Reboots == autopilot.Reboots)
        {
            Time = Time.Following(seen.Autopilot, Math.Min(bootS - _followedAtS, 1));
            _followedAtS = bootS;
        }
    }

    /// <summary>Preflight once more, with the time that was tied.</summary>
    public Blocker FirstBlocker(Mission mission, in Observation seen) => seen.Autopilot.Reboots != autopilot.Reboots
        ? Blocker.NoClock
        : new Preflight(mission, seen.Autopilot, seen.Sample, Time, seen.Board).FirstBlocker();
}
