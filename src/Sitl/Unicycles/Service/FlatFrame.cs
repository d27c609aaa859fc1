using SafePath.Core.Frames;
using SafePath.Core.Unicycles;
using SafePath.Onboard.Flight;

namespace SafePath.Sitl.Unicycles.Service;

/// <summary>
/// The kinematic vehicle's local frame. Its world is flat, so this is the plan's frame moved to the vehicle's own origin.
/// That origin is exactly what MAVLink can state, so its coarse latitude and longitude cost no accuracy.
/// </summary>
internal sealed class FlatFrame(GeoPoint planOrigin, GeoPoint localOrigin)
{
    private readonly Enu _originM = new ScenarioFrame(planOrigin).ToEnu(localOrigin);

    public GeoPoint LocalOrigin => localOrigin;

    public Enu ToPlan(Ned positionM) => _originM + new Enu(positionM.East, positionM.North, -positionM.Down);

    public Ned ToLocal(Enu positionM) => new(positionM.North - _originM.North, positionM.East - _originM.East, _originM.Up - positionM.Up);

    public Pose ToPose(in StateSample sample)
    {
        var (eastM, northM, _) = ToPlan(sample.PositionM);
        return new Pose(eastM, northM, (Math.PI / 2) - sample.YawRad);
    }
}
