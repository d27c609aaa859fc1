using SafePath.Core.Frames;
using SafePath.Mavlink;
using static System.FormattableString;

namespace SafePath.Ground.Pads;

/// <summary>Where one vehicle says that it stands.</summary>
/// <param name="Place">The mean of its estimate, which is what preflight compares with the pad.</param>
/// <param name="HorizontalAccuracyM">The receiver's own figure. Null if it gives none.</param>
internal sealed record MeasuredPad(int Id, GeoPoint Place, double? HorizontalAccuracyM, double? VerticalAccuracyM, GpsFix Fix);

/// <summary>Listens to an autopilot until it has stood still, disarmed and with a fix, for long enough.</summary>
internal sealed class PadWatch(int id, TimeSpan span)
{
    /// <summary>At rest an estimate strays by decimetres in some seconds, even without RTK.</summary>
    private const double StillM = 1;

    private const int FewestPositions = 3;

    /// <summary>The slowest of its messages comes once a second, and a radio loses some.</summary>
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(5);

    private readonly List<(TimeSpan At, GeoPoint Place)> _positions = [];
    private (Heartbeat Message, TimeSpan At)? _heartbeat;
    private (LandedState State, TimeSpan At)? _landed;
    private (GpsRawInt Message, TimeSpan At)? _gps;

    public int Id => id;

    public void Handle(Frame frame, TimeSpan now)
    {
        if (frame.TryRead(out Heartbeat heartbeat))
        {
            _heartbeat = (heartbeat, now);
        }
        else if (frame.TryRead(out ExtendedSysState state))
        {
            _landed = (state.LandedState, now);
        }
        else if (frame.TryRead(out GpsRawInt gps))
        {
            _gps = (gps, now);
        }
        else if (frame.TryRead(out GlobalPositionInt position) && IsOnEarth(position))
        {
            _positions.Add((now, new GeoPoint(position.LatDegE7 / 1e7, position.LonDegE7 / 1e7, position.AltMm / 1e3)));
        }

        if (Unfit(now) is not null)
        {
            _positions.Clear();
        }

        while (_positions.Count > FewestPositions && now - _positions[1].At >= span)
        {
            _positions.RemoveAt(0);
        }
    }

    /// <summary>Why its pad cannot be measured now, to follow "Vehicle 3". Null if it can.</summary>
    public string? Obstacle(TimeSpan now)
    {
        if (Unfit(now) is { } unfit)
        {
            return unfit;
        }

        if (_positions is not [var first, .., var last] || now - last.At > Fresh)
        {
            return "sends no position (GLOBAL_POSITION_INT).";
        }

        var frame = new ScenarioFrame(Mean());
        double strayM = _positions.Max(sample => frame.ToEnu(sample.Place).Length);
        if (strayM > StillM)
        {
            return Invariant($"is moving, or its estimate is: it strayed {strayM:0.0} m from its mean, and the limit is {StillM} m.");
        }

        bool enough = last.At - first.At >= span && _positions.Count >= FewestPositions;
        return enough ? null : Invariant($"has stood ready for only {(last.At - first.At).TotalSeconds:0.0} s of {span.TotalSeconds} s.");
    }

    /// <summary>Once there is no <see cref="Obstacle"/>.</summary>
    public MeasuredPad Measure()
    {
        static double? Stated(uint accuracyMm) => accuracyMm is 0 or uint.MaxValue ? null : accuracyMm / 1e3;
        GpsRawInt gps = _gps?.Message ?? default;
        return new MeasuredPad(id, Mean(), Stated(gps.HorizontalAccuracyMm), Stated(gps.VerticalAccuracyMm), gps.FixType);
    }

    private static bool IsOnEarth(in GlobalPositionInt position) =>
        position is { LatDegE7: >= -900_000_000 and <= 900_000_000 } and not { LatDegE7: 0, LonDegE7: 0 };

    private string? Unfit(TimeSpan now)
    {
        if (!(now - _heartbeat?.At <= Fresh))
        {
            return "is not heard. Check --link, the radio, the vehicle's power and its system id.";
        }

        if (_heartbeat is { Message.IsArmed: true })
        {
            return "is armed. Disarm it.";
        }

        if (!(now - _landed?.At <= Fresh))
        {
            return "does not say whether it has landed (EXTENDED_SYS_STATE).";
        }

        if (_landed is not { State: LandedState.OnGround })
        {
            return "does not report that it is on the ground.";
        }

        if (!(now - _gps?.At <= Fresh))
        {
            return "sends nothing of its GPS receiver (GPS_RAW_INT).";
        }

        return _gps is { Message.FixType: >= GpsFix.Fix3D } ? null : "has no 3D GPS fix.";
    }

    // In metres, since longitudes cannot be averaged across the date line.
    private GeoPoint Mean()
    {
        var frame = new ScenarioFrame(_positions[0].Place);
        return frame.ToGeo(_positions.Aggregate(default(Enu), (sumM, sample) => sumM + frame.ToEnu(sample.Place)) / _positions.Count);
    }
}
