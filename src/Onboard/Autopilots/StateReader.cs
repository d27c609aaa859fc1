using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots;

/// <summary>Turns ODOMETRY into estimates that can be acted on, and measures their rate and age.</summary>
internal sealed class StateReader
{
    private const double NewShare = 0.05;

    /// <summary>At this speed a step moves any position within reach by more than single precision can hide.</summary>
    private const double MovingMps = 0.2;

    private StateSample _last;
    private StateSample? _sample;
    private bool _sawBad;
    private double _periodS = 1;
    private TimeSpan? _arrivedAt;

    /// <summary>Counts the times that the autopilot's clock began again.</summary>
    public int Reboots { get; private set; }

    public double? MeanAgeS { get; private set; }

    /// <summary>The recent mean time between estimates, or null if they have stopped.</summary>
    public double? PeriodS(TimeSpan now) => now - _arrivedAt <= TimeSpan.FromSeconds(1) ? _periodS : null;

    /// <summary>The newest estimate, once, and whether one was unusable. Older ones that queued up behind it are of no use.</summary>
    public (StateSample? Sample, bool SawBad) Take()
    {
        var taken = (_sample, _sawBad);
        (_sample, _sawBad) = (null, false);
        return taken;
    }

    /// <param name="clock">The autopilot's boot clock against ours, if that is known.</param>
    public void Read(in Odometry odometry, TimeSpan now, ClockOffset? clock)
    {
        // A backlog on the link delivers old estimates at the usual rate, so only their age shows it.
        double bootS = odometry.TimeUs / 1e6, ageS = (now + clock?.Offset)?.TotalSeconds - bootS ?? 0;
        bool untimely = Math.Abs(ageS) > (StateSample.LongestSilence + clock?.Uncertainty)?.TotalSeconds;
        if (untimely && ageS < 0)
        {
            _sawBad = true;
            return;
        }

        if (bootS < _last.Time.Seconds - 1)
        {
            (Reboots, _sample) = (Reboots + 1, null);
        }
        else if (bootS <= _last.Time.Seconds)
        {
            return;
        }

        var (x, y, z, w) = (odometry.Attitude.X, odometry.Attitude.Y, odometry.Attitude.Z, odometry.Attitude.W);
        var sample = new StateSample(
            new BootTime(bootS),
            new Ned(odometry.XM, odometry.YM, odometry.ZM),
            new Ned(odometry.VxMps, odometry.VyMps, odometry.VzMps),
            Math.Atan2(2 * ((w * z) + (x * y)), 1 - (2 * ((y * y) + (z * z)))),
            odometry.ResetCounter,
            Math.Max(0, ageS));
        bool usable = odometry is { FrameId: MavFrame.LocalNed, ChildFrameId: MavFrame.LocalNed }
            && IsWithin(sample.PositionM, 1e6) && IsWithin(sample.VelocityMps, 200) && double.IsFinite(sample.YawRad) && !IsFrozen(sample);

        _periodS = double.Lerp(_periodS, Math.Clamp(bootS - _last.Time.Seconds, 0, 1), NewShare);
        MeanAgeS = clock is null ? null : double.Lerp(MeanAgeS ?? 0, Math.Min(sample.AgeS, 1), NewShare);
        (_last, _arrivedAt) = (sample, now);
        _sample = usable && !untimely ? sample : _sample;
        _sawBad |= !usable;
    }

    private static bool IsWithin(Ned vector, double limit) =>
        Math.Abs(vector.North) < limit && Math.Abs(vector.East) < limit && Math.Abs(vector.Down) < limit;

    /// <summary>An old position under a new stamp.</summary>
    private bool IsFrozen(in StateSample sample) =>
        sample.PositionM == _last.PositionM
        && (!IsWithin(sample.VelocityMps, MovingMps) || (sample.VelocityMps == _last.VelocityMps && sample.VelocityMps != default));
}
