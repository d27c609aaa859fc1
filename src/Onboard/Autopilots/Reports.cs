using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Onboard.Autopilots;

/// <summary>What the standard messages mean, whichever autopilot sends them.</summary>
internal static class Reports
{
    private const EstimatorHealth Needed = EstimatorHealth.Attitude | EstimatorHealth.HorizontalVelocity | EstimatorHealth.VerticalVelocity
        | EstimatorHealth.LocalPosition | EstimatorHealth.GlobalPosition | EstimatorHealth.Height;

    private const EstimatorHealth Faults = EstimatorHealth.GpsGlitch | EstimatorHealth.AccelerometerFault;

    public static TimeSpan HeartbeatTimeout { get; } = TimeSpan.FromSeconds(3);

    /// <summary>Any other report is unknown after this long.</summary>
    public static TimeSpan Timeout { get; } = TimeSpan.FromSeconds(1.5);

    public static bool IsHealthy(in EstimatorStatus status) => (status.Flags & (Needed | Faults)) == Needed;

    public static GeoPoint Place(in GpsGlobalOrigin origin) => new(origin.LatDegE7 / 1e7, origin.LonDegE7 / 1e7, origin.AltMm / 1e3);

    public static long? UnixMinusBootUs(in SystemTime time) =>
        time.TimeUnixUs is > 0 and < long.MaxValue / 2 ? (long)time.TimeUnixUs - (1000L * time.TimeBootMs) : null;
}
