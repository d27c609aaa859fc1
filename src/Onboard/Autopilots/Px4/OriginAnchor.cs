using SafePath.Core.Frames;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>
/// Keeps one local frame through switches between PX4's estimators, each of which has an origin of its own. An origin within
/// centimetres of the first is converted to it; one farther off is passed on, and ends a flight.
/// </summary>
internal sealed class OriginAnchor
{
    /// <summary>The new origin is told a moment after the estimates that count from it. This much passes for noise until then.</summary>
    private const double NearM = 0.15;

    private Ned _shiftM;
    private byte _shifts;

    public GeoPoint? Anchor { get; private set; }

    public void Read(GeoPoint origin)
    {
        Ned shiftM = Anchor is { } anchor && anchor != origin ? new AutopilotFrame(anchor).ToNed(origin) : default;
        if (Anchor is null || !(double.Hypot(double.Hypot(shiftM.North, shiftM.East), shiftM.Down) <= NearM))
        {
            (Anchor, shiftM) = (origin, default);
        }

        _shifts += (byte)(shiftM == _shiftM ? 0 : 1);
        _shiftM = shiftM;
    }

    public StateSample ToAnchor(in StateSample sample) =>
        sample with { PositionM = Moved(sample.PositionM, 1), Resets = (byte)(sample.Resets + _shifts) };

    public Setpoint ToOwn(in Setpoint setpoint) => setpoint with { PositionM = Moved(setpoint.PositionM, -1) };

    private Ned Moved(Ned positionM, int sign) =>
        new(positionM.North + (sign * _shiftM.North), positionM.East + (sign * _shiftM.East), positionM.Down + (sign * _shiftM.Down));
}
