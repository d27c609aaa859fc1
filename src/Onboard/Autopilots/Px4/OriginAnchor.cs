using SafePath.Core.Frames;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>
/// Keeps one local frame through switches between PX4's estimators, each of which has an origin of its own. Estimates and setpoints are
/// converted to the first origin, where the monitor sees how far the estimate really moved. Any other new origin ends a flight.
/// </summary>
internal sealed class OriginAnchor
{
    /// <summary>A new origin and the estimates that count from it come in either order. This much passes for noise in between.</summary>
    private const double NoiseM = 0.15;

    /// <summary>Estimators that started from one receiver agree to within this.</summary>
    private const double NearM = 5;

    /// <summary>The estimate that shows the switch is the next, or the one after.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(0.08);

    private GeoPoint? _anchor;
    private (GeoPoint Origin, Ned ShiftM, TimeSpan At)? _announced;
    private Ned _shiftM;
    private byte _shifts;
    private byte _resets;

    public GeoPoint? Anchor(TimeSpan now)
    {
        if (_announced is var (origin, _, at) && now - at > LongestWait)
        {
            MoveTo(origin);
        }

        return _anchor;
    }

    public void Read(GeoPoint origin, TimeSpan now)
    {
        Ned shiftM = _anchor is { } anchor && anchor != origin ? new AutopilotFrame(anchor).ToNed(origin) : default;
        if (_anchor is null || !(DistanceM(shiftM, default) <= NearM))
        {
            MoveTo(origin);
        }
        else if (DistanceM(shiftM, _shiftM) <= NoiseM)
        {
            ShiftBy(shiftM);
        }
        else
        {
            _announced = (origin, shiftM, _announced?.At ?? now);
        }
    }

    /// <summary>For each estimate, in order.</summary>
    public StateSample ToAnchor(in StateSample sample)
    {
        if (_announced is { ShiftM: var shiftM } && sample.Resets != _resets)
        {
            ShiftBy(shiftM);
        }

        _resets = sample.Resets;
        return sample with { PositionM = Moved(sample.PositionM, 1), Resets = (byte)(sample.Resets + _shifts) };
    }

    public Setpoint ToOwn(in Setpoint setpoint) => setpoint with { PositionM = Moved(setpoint.PositionM, -1) };

    private static double DistanceM(Ned a, Ned b) => double.Hypot(double.Hypot(a.North - b.North, a.East - b.East), a.Down - b.Down);

    private void MoveTo(GeoPoint origin) => (_anchor, _shiftM, _announced) = (origin, default, null);

    private void ShiftBy(Ned shiftM)
    {
        _shifts += (byte)(shiftM == _shiftM ? 0 : 1);
        (_shiftM, _announced) = (shiftM, null);
    }

    private Ned Moved(Ned positionM, int sign) =>
        new(positionM.North + (sign * _shiftM.North), positionM.East + (sign * _shiftM.East), positionM.Down + (sign * _shiftM.Down));
}
