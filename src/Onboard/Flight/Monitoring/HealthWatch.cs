using SafePath.Core.Profiles;
using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Flight.Monitoring;

/// <summary>Keeps up in flight those preflight checks that the autopilot's own reports decide.</summary>
internal sealed class HealthWatch(Guarantee guarantee, MulticopterProfile profile, FleetTime time)
{
    /// <summary>Above PX4's own levels, of which the highest is 15 % by default, so that the landing begins before its failsafe.</summary>
    private const double LandBelowPercent = 20;

    private const double WarnBelowPercent = 30;

    private IReadOnlyList<double?>? _parameters;

    public void Watch(in Observation seen)
    {
        AutopilotState autopilot = seen.Autopilot;
        if (autopilot.HasFix != true)
        {
            guarantee.Lose(Cause.GpsLost);
        }
        else if (autopilot.EstimatorReady != true
            || !(autopilot.HorizontalErrorM <= profile.NavigationErrorM && autopilot.VerticalErrorM <= profile.NavigationErrorM))
        {
            guarantee.Lose(Cause.EstimatorFault);
        }

        guarantee.WarnIf(!(autopilot.BatteryPercent >= WarnBelowPercent), Warnings.Battery, seen.Now);
        if (autopilot.BatteryPercent is { } percent and < LandBelowPercent)
        {
            guarantee.Lose(Cause.LowBattery, percent);
        }

        // The link is only a part of the delay, so this much breaks it for certain.
        if (autopilot.LatencyS is { } latencyS && latencyS > profile.DelayS)
        {
            guarantee.Lose(Cause.LinkSlow, latencyS);
        }

        if (time.UncertaintyS(autopilot, aheadS: 0) is var errorS && !(errorS <= profile.ClockErrorS))
        {
            guarantee.Lose(Cause.ClockError, errorS ?? double.NaN);
        }

        if (!ReferenceEquals(_parameters, autopilot.Parameters))
        {
            _parameters = autopilot.Parameters;
            WatchParameters();
        }
    }

    private void WatchParameters()
    {
        for (Check check = ParameterRules.First; check <= ParameterRules.Last; check++)
        {
            if (ParameterRules.Make(check, _parameters, profile).State == CheckState.Fail)
            {
                guarantee.Lose(Cause.ParameterChanged);
            }
        }
    }
}
