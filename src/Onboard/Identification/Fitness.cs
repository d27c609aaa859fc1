using SafePath.Core.Protocol;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Identification;

/// <summary>The preflight checks that make sense with a pilot at the sticks and no plan. Each gives what is wrong, or null.</summary>
internal static class Fitness
{
    private const double LeastBatteryPercent = 30;

    private static readonly Check[] Parameters = [Check.OffboardLossTime, Check.StickOverride, Check.OffboardLossAction];

    public static string? Unhealthy(in AutopilotState autopilot) =>
        autopilot is not { HasFix: true, EstimatorReady: true } ? "no healthy GPS estimate"
        : autopilot.BatteryPercent >= LeastBatteryPercent ? null
        : "battery low or unknown";

    public static string? Unfit(in AutopilotState autopilot)
    {
        foreach (Check check in Parameters)
        {
            if (ParameterRules.Make(check, autopilot.Parameters, null).State is not CheckState.Pass and var state)
            {
                return state == CheckState.Unknown ? "reading the parameters"
                    : check == Check.StickOverride ? "COM_RC_OVERRIDE must be 3"
                    : check == Check.OffboardLossAction ? "COM_OBL_RC_ACT must be 4"
                    : "COM_OF_LOSS_T must be 1 to 1.5";
            }
        }

        return autopilot.Kind == VehicleKind.Px4Multicopter ? Unhealthy(autopilot) : "not a PX4 multicopter";
    }
}
