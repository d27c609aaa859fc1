using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Checks;

/// <summary>Holds the stated accuracies, which are standard deviations, against the navigation error, which is a limit.</summary>
internal static class NavigationRules
{
    /// <summary>In flight the whole navigation error is the limit, and an accuracy that barely passed would end the flight.</summary>
    public const double ShareBeforeFlight = 0.9;

    private const double EstimatorDeviations = 2;

    /// <summary>A receiver's error lasts for minutes, so no filter takes it out and a whole flight can lie in its tail.</summary>
    private const double ReceiverDeviations = 3;

    /// <param name="check">One of the four accuracies.</param>
    public static CheckResult Make(Check check, in AutopilotState autopilot, double? errorM, ClockSource? clock)
    {
        if (check is Check.HorizontalAccuracy or Check.VerticalAccuracy)
        {
            Accuracy? estimator = autopilot.EstimatorAccuracy;
            double? statedM = check == Check.HorizontalAccuracy ? estimator?.HorizontalM : estimator?.VerticalM;
            return CheckResult.AtMost(check, EstimatorDeviations * statedM, errorM);
        }

        Accuracy? receiver = autopilot.ReceiverAccuracy;
        double? mostM = clock == ClockSource.Simulated ? double.PositiveInfinity : errorM / ReceiverDeviations;
        return CheckResult.AtMost(check, check == Check.ReceiverAccuracy ? receiver?.HorizontalM : receiver?.VerticalM, mostM);
    }
}
