using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Physics;

/// <summary>A receiver's fixes as they reach the autopilot: each is true of the UTC that it names, and arrives late.</summary>
internal sealed class GpsFeed(Quadrotor body, GeoPoint origin, GpsReceiver receiver)
{
    public const long PeriodUs = 100_000;

    /// <summary>What every PX4 assumes by default. A fix is handed over on the first step after that.</summary>
    public const long LatencyUs = 110_000;

    private readonly ScenarioFrame _frame = new(origin);
    private readonly Queue<HilGps> _underWay = new();

    /// <summary>While set, the receiver has no fix.</summary>
    public bool IsLost { get; set; }

    /// <summary>Added to the fixes, beyond the error that the receiver owns up to.</summary>
    public Enu FaultM { get; set; }

    /// <summary>Call once a step.</summary>
    /// <param name="unixUs">The true UTC.</param>
    public HilGps? Step(long unixUs)
    {
        if (unixUs % PeriodUs < SimulatedClock.StepUs)
        {
            receiver.Step(PeriodUs / 1e6);
            _underWay.Enqueue(Measure(unixUs));
        }

        return _underWay.TryPeek(out HilGps next) && unixUs - (long)next.TimeUs >= LatencyUs ? _underWay.Dequeue() : null;
    }

    private static short Centi(double value) => (short)Math.Clamp(Math.Round(100 * value), short.MinValue, short.MaxValue);

    private HilGps Measure(long unixUs)
    {
        GeoPoint place = _frame.ToGeo(body.PositionM + receiver.PositionErrorM + FaultM);
        Enu velocityMps = body.VelocityMps + receiver.VelocityErrorMps;
        double courseDeg = double.RadiansToDegrees(Math.Atan2(velocityMps.East, velocityMps.North));
        var fix = new HilGps(
            (ulong)unixUs,
            (int)Math.Round(1e7 * place.LatDeg),
            (int)Math.Round(1e7 * place.LonDeg),
            (int)Math.Round(1e3 * place.AmslM),
            (ushort)Math.Ceiling(100 * receiver.HorizontalAccuracyM),
            (ushort)Math.Ceiling(100 * receiver.VerticalAccuracyM),
            (ushort)Centi(velocityMps.HorizontalLength),
            Centi(velocityMps.North),
            Centi(velocityMps.East),
            Centi(-velocityMps.Up),
            (ushort)(100 * ((courseDeg + 360) % 360)),
            receiver.Fix,
            receiver.Satellites);

        // A receiver without a fix goes on counting time, but knows no place.
        return IsLost ? new HilGps(fix.TimeUs, HorizontalAccuracyCm: 10_000, VerticalAccuracyCm: 10_000, FixType: GpsFix.NoFix) : fix;
    }
}
