using SafePath.Core.Profiles;
using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Flight.Monitoring;

/// <summary>Keeps up in flight those preflight checks that the autopilot's own reports decide.</summary>
internal sealed class HealthWatch(Guarantee guarantee, MulticopterProfile profile, AcceptedStart start)
{
    /// <summary>
    /// Above an autopilot's own levels, which are 15 % or less by default, so that the landing begins before its failsafe.
    /// </summary>
    private const double LandBelowPercent = 20;

    private const double WarnBelowPercent = 30;

    private IAutopilotParameters? _parameters;

    public void Watch(in Observation seen)
    {
        AutopilotState autopilot = seen.Autopilot;
        if (autopilot.HasFix != true)
        {
            guarantee.Lose(Cause.GpsLost);
        }
        else if (!IsAccurate(Check.ReceiverAccuracy, autopilot) || !IsAccurate(Check.ReceiverHeightAccuracy, autopilot))
        {
            guarantee.Lose(Cause.ReceiverInaccurate);
        }
        else if (autopilot.EstimatorReady != true
            || !IsAccurate(Check.HorizontalAccuracy, autopilot) || !IsAccurate(Check.VerticalAccuracy, autopilot))
        {
            guarantee.Lose(Cause.EstimatorFault);
        }

        guarantee.WarnIf(!(autopilot.BatteryPercent >= WarnBelowPercent), Warnings.Battery, seen.Now);
        if (autopilot.BatteryPercent is { } percent and < LandBelowPercent)
        {
            guarantee.StopOrLose(Cause.LowBattery, percent);
        }

        // The link is only a part of the delay, so this much breaks it for certain.
        if (autopilot.LatencyS is { } latencyS && latencyS > profile.DelayS)
        {
            guarantee.Lose(Cause.LinkSlow, latencyS);
        }

        if (start.Clock.Tie.UncertaintyS(autopilot) is var errorS && !(errorS <= profile.ClockErrorS))
        {
            guarantee.Lose(Cause.ClockError, errorS ?? double.NaN);
        }

        if (!ReferenceEquals(_parameters, autopilot.Parameters))
        {
            _parameters = autopilot.Parameters;
            WatchParameters();
        }
    }

    private bool IsAccurate(Check check, in AutopilotState autopilot) =>
        NavigationRules.Make(check, autopilot, profile.NavigationErrorM, start.Clock.Tie.Source).State == CheckState.Pass;

    private void WatchParameters()
    {
        bool isSofter = _parameters?.StiffnessPerS2 < start.Autopilot.Parameters?.StiffnessPerS2;
        bool isUnfit = false;
        foreach (Check check in Preflight.OfParameters)
        {
            isUnfit |= _parameters?.Make(check, profile).State == CheckState.Fail;
        }

        if (isSofter || isUnfit)
        {
            guarantee.Lose(Cause.ParameterChanged);
        }
    }
}
