namespace SafePath.Onboard.Flight;

/// <summary>Where the fleet's time comes from.</summary>
public enum ClockSource
{
    /// <summary>The autopilot's UTC, checked against its GPS receiver's.</summary>
    Gps,

    /// <summary>The autopilot's UTC, unchecked: a simulator's GPS has none, and its boot clock is its world's time by definition.</summary>
    Simulated,
}

/// <summary>The autopilot's boot clock, tied to its UTC once. No later step of any wall clock reaches it.</summary>
internal readonly record struct FleetTime(long UnixMinusBootUs, ClockSource Source)
{
    /// <summary>A common crystal's tolerance, with temperature and ageing.</summary>
    private const double Drift = 50e-6;

    /// <summary>SYSTEM_TIME has whole milliseconds.</summary>
    private const double RoundingS = 0.001;

    /// <summary>How far this time can be from GPS time, that long from now. Null while GPS has not told its own.</summary>
    public double? UncertaintyS(in AutopilotState autopilot, double aheadS) =>
        Source == ClockSource.Simulated ? 0
        : autopilot.GpsMinusBootUs is { } gpsUs
            ? (Math.Abs(UnixMinusBootUs - gpsUs) / 1e6) + autopilot.LatencyS + RoundingS + (Drift * aheadS)
        : null;
}
