using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>Follows the first receiver's fix and stated accuracy. One bad sample counts for nothing, and two in a row do.</summary>
internal sealed class GpsReader
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(1);

    private (GpsRawInt Sample, TimeSpan At)? _last;
    private (GpsRawInt Sample, TimeSpan At)? _before;

    /// <summary>Above 3D come corrected and surveyed positions, which are fixes too.</summary>
    public static bool IsFix(in GpsRawInt gps) => gps.FixType >= GpsFix.Fix3D;

    public bool? HasFix(TimeSpan now) => now - _last?.At <= Timeout ? Fix(_last, now) is not null || Fix(_before, now) is not null : null;

    public Accuracy? Accuracy(TimeSpan now)
    {
        var (last, before) = (Fix(_last, now), Fix(_before, now));
        if (last is { } a && before is { } b)
        {
            return new Accuracy(Math.Min(a.HorizontalM, b.HorizontalM), Math.Min(a.VerticalM, b.VerticalM));
        }

        return last ?? before;
    }

    public void Read(in GpsRawInt gps, TimeSpan now) => (_before, _last) = (_last, (gps, now));

    private static Accuracy? Fix((GpsRawInt Sample, TimeSpan At)? heard, TimeSpan now) =>
        heard is var (gps, at) && IsFix(gps) && now - at <= Timeout
            ? new Accuracy(Metres(gps.HorizontalAccuracyMm), Metres(gps.VerticalAccuracyMm))
            : null;

    /// <summary>Zero is what a receiver that states no accuracy leaves in the field.</summary>
    private static double Metres(uint accuracyMm) => accuracyMm == 0 ? double.NaN : accuracyMm / 1e3;
}
