using SafePath.Onboard.Autopilots.Px4;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Doctor;

/// <summary>Names the firmware, and says what the service's adapter found when it asked it for what a flight needs.</summary>
internal static class FirmwareExam
{
    public static void Run(Chart chart, Px4Telemetry telemetry, in AutopilotState state)
    {
        if (state.Model is null)
        {
            chart.Add(Finding.Fail("firmware", "The heartbeat is not that of a PX4 multicopter", "Only those can be flown"));
            return;
        }

        chart.Add(Firmware(telemetry.Firmware ?? "A PX4 that does not tell its version", telemetry.Parameters));
        string[] unfit = [.. telemetry.Parameters.UnfitFor(null).Select(rule => rule.Name)];
        if (unfit.Length > 0)
        {
            chart.Add(Finding.Warn("parameters", $"Preflight would refuse {string.Join(", ", unfit)}", "Run safepath setup"));
        }

        chart.Measure("receiverAccuracyM", state.ReceiverAccuracy?.HorizontalM);
        chart.Measure("receiverHeightAccuracyM", state.ReceiverAccuracy?.VerticalM);
        chart.Add(GpsTime(state));
    }

    private static Finding Firmware(string name, Px4Parameters parameters)
    {
        if (parameters.Lacking is { } lacking)
        {
            return Finding.Fail("firmware", $"{name} has no {lacking}, which a flight needs", "Install firmware from the README's table");
        }

        return parameters.IsComplete
            ? Finding.Pass("firmware", $"{name} has every parameter that a flight needs")
            : new Finding("firmware", Verdict.Unknown, $"{name} left some parameters unanswered", "Run this again with more --seconds");
    }

    private static Finding GpsTime(in AutopilotState state)
    {
        if (state.HasFix != true)
        {
            return new Finding(
                "gps-time", Verdict.Unknown, "There is no GPS fix, so GPS time was not tried", "Run this again under open sky");
        }

        return state.GpsTime is null
            ? Finding.Warn(
                "gps-time",
                "There is a GPS fix, but no UTC was had from GPS_RAW_INT, or from OPEN_DRONE_ID_LOCATION with SYSTEM_TIME",
                "Check that the receiver tells the time. A simulator whose GPS does not needs --clock simulated")
            : Finding.Pass("gps-time", "The GPS receiver's UTC arrives");
    }
}
