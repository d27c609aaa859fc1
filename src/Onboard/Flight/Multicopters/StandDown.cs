using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Flight.Multicopters;

/// <summary>Sees a multicopter that will not take off disarmed. It undoes only our own arming, while no one else has the vehicle.</summary>
internal sealed class StandDown(TimeSpan from, bool mayDisarm)
{
    /// <summary>An arming command already sent may take effect late.</summary>
    private static readonly TimeSpan Watch = TimeSpan.FromSeconds(3);

    private bool _mayDisarm = mayDisarm;

    public bool IsOver(in Observation seen) => !seen.Autopilot.Armed && seen.Now - from > Watch;

    public FlightCommand Step(in Observation seen)
    {
        bool ours = seen.Autopilot.Guided && LinkWatch.IsCurrent(seen);
        _mayDisarm &= seen.Autopilot.Guided;
        if (_mayDisarm && ours && seen.Autopilot is { Armed: true, Landed: true })
        {
            _mayDisarm = false;
            return new FlightCommand(Request: AutopilotRequest.Disarm);
        }

        return ours ? FlightCommand.Nothing : FlightCommand.Withdraw;
    }
}
