using SafePath.Core.Plans;

namespace SafePath.Onboard.Flight;

/// <summary>Where the fleet's time comes from.</summary>
public enum ClockSource
{
    /// <summary>The UTC of the autopilot's GPS receiver. The autopilot's own can be set by any peer, and stay seconds wrong.</summary>
    Gps,

    /// <summary>
    /// The autopilot's own UTC, for a simulator whose GPS has none: its boot clock is its world's time by definition.
    /// The accuracy that such a GPS states is made up, and is not checked either.
    /// </summary>
    Simulated,
}

/// <summary>The GPS receiver's UTC against the autopilot's boot clock, as measured over the last few seconds.</summary>
/// <param name="ResolutionS">How far off the measurement can be, apart from the link's latency.</param>
internal readonly record struct GpsTime(long UnixMinusBootUs, double ResolutionS = 0)
{
    private const double HourUs = 3600e6;

    /// <summary>Moves a time by whole hours to within half an hour of another. Some firmware tells GPS time without the hour.</summary>
    public static long InHourOf(long roughUs, long exactUs) => exactUs + ((long)Math.Round((roughUs - exactUs) / HourUs) * (long)HourUs);
}

/// <summary>The autopilot's boot clock, tied to UTC. No step of any wall clock reaches a tie that has been made.</summary>
internal readonly record struct ClockTie(long UnixMinusBootUs, ClockSource Source)
{
    /// <summary>Twice the drift that it must keep up with. A glitch in GPS time can move the plan no faster.</summary>
    private const double Slew = 2 * GroundRules.ClockDrift;

    /// <summary>The oldest that a measurement of GPS time gets.</summary>
    private const double MeasuredWithinS = 6;

    /// <summary>Null until the source has told the time.</summary>
    public static ClockTie? Of(in AutopilotState autopilot, ClockSource source)
    {
        source = autopilot.HasExactClock ? ClockSource.Simulated : source;
        return (source == ClockSource.Gps ? autopilot.GpsTime?.UnixMinusBootUs : autopilot.UnixMinusBootUs) is { } offsetUs
            ? new ClockTie(offsetUs, source)
            : null;
    }

    /// <param name="later">How long after that boot time.</param>
    public FleetTime At(BootTime time, TimeSpan later) => new(UnixMinusBootUs + (long)((1e6 * time.Seconds) + later.TotalMicroseconds));

    public double SecondsUntil(FleetTime time, BootTime from) => ((double)time.UnixUs - UnixMinusBootUs - (1e6 * from.Seconds)) / 1e6;

    /// <summary>How far this time can be from GPS time. Null while GPS does not tell its own.</summary>
    public double? UncertaintyS(in AutopilotState autopilot)
    {
        if (Source == ClockSource.Simulated)
        {
            return 0;
        }

        return autopilot.GpsTime is { } gps
            ? (Math.Abs(BehindUs(gps)) / 1e6) + gps.ResolutionS + autopilot.LatencyS + (GroundRules.ClockDrift * MeasuredWithinS)
            : null;
    }

    /// <summary>The tie after being drawn towards GPS time for so long.</summary>
    public ClockTie Following(in AutopilotState autopilot, double forS)
    {
        if (Source == ClockSource.Simulated || autopilot.GpsTime is not { } gps)
        {
            return this;
        }

        long mostUs = (long)Math.Round(1e6 * Slew * forS);
        return this with { UnixMinusBootUs = UnixMinusBootUs + Math.Clamp(BehindUs(gps), -mostUs, mostUs) };
    }

    private long BehindUs(GpsTime gps) => GpsTime.InHourOf(UnixMinusBootUs, gps.UnixMinusBootUs) - UnixMinusBootUs;
}
