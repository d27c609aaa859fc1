using SafePath.Mavlink;

namespace SafePath.Onboard.Link;

/// <summary>Follows the receiver's fix, and its UTC against the autopilot's boot clock.</summary>
internal sealed class GpsReader
{
    /// <summary>From 2001 to 2255. A smaller time is one since boot.</summary>
    private const ulong EarliestUtcUs = 978_307_200_000_000, LatestUtcUs = 9_000_000_000_000_000;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(2);

    private (bool HasFix, TimeSpan At)? _fix;
    private (long OffsetUs, long BeforeUs, TimeSpan From)? _utc;

    public bool? HasFix(TimeSpan now) => now - _fix?.At <= Timeout ? _fix?.HasFix : null;

    /// <summary>Each fix arrives some time after its stamp, so the promptest of the last two windows is nearest the truth.</summary>
    public long? UnixMinusBootUs(TimeSpan now) =>
        _utc is var (offsetUs, beforeUs, from) && now - from <= 2 * Window ? Math.Max(offsetUs, beforeUs) : null;

    public void Read(in GpsRawInt gps, TimeSpan now, ClockOffset? clock)
    {
        // Above these come a surveyed position and precise point positioning, which are fixes too.
        _fix = (gps.FixType >= GpsFix.Fix3D, now);
        if (gps is not { FixType: >= GpsFix.Fix3D, TimeUs: > EarliestUtcUs and < LatestUtcUs } || clock is not { Offset: var offset })
        {
            return;
        }

        long seenUs = (long)gps.TimeUs - (long)(now + offset).TotalMicroseconds;
        _utc = _utc is not var (offsetUs, beforeUs, from) || now - from > 2 * Window ? (seenUs, seenUs, now)
            : now - from > Window ? (seenUs, offsetUs, now)
            : (Math.Max(seenUs, offsetUs), beforeUs, from);
    }
}
