using SafePath.Core.Protocol;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Identification;

/// <summary>The preflight checks that make sense with a pilot at the sticks and no plan. Each gives what is wrong, or null.</summary>
internal static class Fitness
{
    private const double LeastBatteryPercent = 30;

    public static string? Unhealthy(in AutopilotState autopilot) =>
        autopilot is not { HasFix: true, EstimatorReady: true } ? "no healthy GPS estimate"
        : autopilot.BatteryPercent >= LeastBatteryPercent ? null
        : "battery low or unknown";

    public static string? Unfit(in AutopilotState autopilot) => autopilot is { Model: not null, Parameters: { } parameters }
        ? parameters.ObstacleToPilotedFlight ?? Unhealthy(autopilot)
        : Blocker.NotPx4Multicopter.Describe();
}
