using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>
/// Measures the GPS receiver's UTC against PX4's boot clock. GPS_RAW_INT carries that UTC only from release 1.18. Every release repeats
/// it in OPEN_DRONE_ID_LOCATION, without the hour, and there a new fix shows as a change between two messages.
/// </summary>
internal sealed class GpsClock
{
    /// <summary>It divides no usual receiver's period, so within a few fixes one is seen just after it came.</summary>
    public const double LocationPeriodS = 0.053;

    /// <summary>From 2001 to 2255. A smaller time is one since boot.</summary>
    private const ulong EarliestUtcUs = 978_307_200_000_000, LatestUtcUs = 9_000_000_000_000_000;

    /// <summary>The longest pass of PX4's sending loop, in which a fix waits unseen.</summary>
    private const double SendingS = 0.01;

    private static readonly TimeSpan Window = TimeSpan.FromSeconds(2);

    private (Bracket Latest, Bracket Before, TimeSpan From)? _windows;
    private Arrivals _locations;
    private float _inHourS = float.NaN;
    private TimeSpan? _wholeUtcAt;

    /// <summary>The messages come as they should, whether or not the receiver knows the time.</summary>
    public bool IsFed(TimeSpan now) => HasWholeUtc(now) || _locations.PeriodS(now) <= 3 * LocationPeriodS;

    /// <param name="unixMinusBootUs">By PX4's own clock, which may be seconds wrong and gives only the hour.</param>
    /// <param name="delayS">From a fix's instant to its arrival, as the estimator takes it. Time and position then agree.</param>
    public GpsTime? Read(TimeSpan now, long? unixMinusBootUs, double? delayS)
    {
        if (_windows is not var (latest, before, from) || now - from > 2 * Window || delayS is null)
        {
            return null;
        }

        var (leastUs, mostUs) = latest.Narrowed(before);
        if ((_wholeUtcAt is null ? unixMinusBootUs : leastUs) is not { } roughUs)
        {
            return null;
        }

        long offsetUs = GpsTime.InHourOf(roughUs, leastUs) + (long)(1e6 * delayS);
        return new GpsTime(offsetUs, SendingS + (Math.Max(0, mostUs - leastUs) / 1e6));
    }

    public void Take(in GpsRawInt gps, TimeSpan now, ClockOffset? clock)
    {
        if (GpsReader.IsFix(gps) && gps.TimeUs is > EarliestUtcUs and < LatestUtcUs && clock is { Offset: var offset })
        {
            _windows = _wholeUtcAt is null ? null : _windows;
            _wholeUtcAt = now;
            long seenUs = (long)gps.TimeUs - (long)(now + offset).TotalMicroseconds;
            Note(new Bracket(seenUs, seenUs), now);
        }
    }

    public void Take(in OpenDroneIdLocation location, bool hasFix, TimeSpan now, ClockOffset? clock)
    {
        bool isNewFix = hasFix && location.InHourS is >= 0 and < 3600 && location.InHourS != _inHourS;
        if (isNewFix && !HasWholeUtc(now) && now - _locations.LastAt is { } gap && clock is { Offset: var offset })
        {
            _wholeUtcAt = null;
            long seenUs = (long)Math.Round(1e6 * location.InHourS) - (long)(now + offset).TotalMicroseconds;
            seenUs = GpsTime.InHourOf(_windows?.Latest.LeastUs ?? seenUs, seenUs);
            Note(new Bracket(seenUs, seenUs + (long)gap.TotalMicroseconds), now);
        }

        _inHourS = location.InHourS;
        _locations.Note(now);
    }

    private bool HasWholeUtc(TimeSpan now) => now - _wholeUtcAt <= Window;

    private void Note(Bracket seen, TimeSpan now)
    {
        if (_windows is not var (latest, before, from) || now - from > 2 * Window)
        {
            _windows = (seen, seen, now);
        }
        else if (now - from > Window)
        {
            _windows = (seen, latest, now);
        }
        else
        {
            _windows = (latest.Narrowed(seen), before, from);
        }
    }

    /// <summary>UTC minus boot time at a fix's arrival. A fix can only be seen late, so the promptest is nearest the truth.</summary>
    private readonly record struct Bracket(long LeastUs, long MostUs)
    {
        public Bracket Narrowed(Bracket other) => new(Math.Max(LeastUs, other.LeastUs), Math.Min(MostUs, other.MostUs));
    }
}
