using SafePath.Core.Frames;

namespace SafePath.Onboard.Flight.Multicopters;

/// <summary>Converts between the plan's frame and one autopilot's own.</summary>
internal sealed class LocalFrame
{
    private readonly ScenarioFrame _plan;
    private readonly AutopilotFrame _local;
    private readonly double _cos;
    private readonly double _sin;
    private double _groundDownM;

    /// <param name="padM">The vehicle's estimate while it stands on its pad. Heights count from there, not from a GPS altitude.</param>
    public LocalFrame(GeoPoint planOrigin, GeoPoint localOrigin, Ned padM)
    {
        (_plan, _local, _groundDownM) = (new ScenarioFrame(planOrigin), new AutopilotFrame(localOrigin), padM.Down);

        // Meridians converge, so away from the plan's origin true north is turned against the plan's.
        GeoPoint pad = _local.ToGeo(padM);
        Enu north = (_plan.ToEnu(pad with { LatDeg = pad.LatDeg + 1e-4 }) - _plan.ToEnu(pad)).Horizontal;
        (_cos, _sin) = (north.North / north.Length, north.East / north.Length);
    }

    /// <summary>How far above the plan's ground the estimate was at the place that heights count from.</summary>
    public double GroundOffsetM => AltitudeM(new Ned(0, 0, _groundDownM));

    /// <summary>The estimate's altitude above the plan's ground.</summary>
    public double AltitudeM(Ned positionM) => _local.Origin.AmslM - positionM.Down - _plan.Origin.AmslM;

    public void CountHeightsFrom(Ned padM) => _groundDownM = padM.Down;

    public Enu PositionToPlan(Ned positionM) => _plan.ToEnu(_local.ToGeo(positionM)) with { Up = _groundDownM - positionM.Down };

    public Ned PositionToLocal(Enu positionM) => _local.ToNed(_plan.ToGeo(positionM)) with { Down = _groundDownM - positionM.Up };

    public Enu VectorToPlan(Ned vector) =>
        new((_cos * vector.East) + (_sin * vector.North), (_cos * vector.North) - (_sin * vector.East), -vector.Down);

    public Ned VectorToLocal(Enu vector) =>
        new((_cos * vector.North) + (_sin * vector.East), (_cos * vector.East) - (_sin * vector.North), -vector.Up);
}
