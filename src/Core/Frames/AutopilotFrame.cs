namespace SafePath.Core.Frames;

/// <summary>
/// One PX4 estimator's local frame: azimuthal equidistant about its own origin, on a sphere.
/// Its metres differ from WGS84's by up to 0.6 %, so positions must pass through latitude and longitude.
/// </summary>
public sealed class AutopilotFrame
{
    private const double SphereRadiusM = 6371000;

    private readonly double _sinLat;
    private readonly double _cosLat;

    public AutopilotFrame(GeoPoint origin)
    {
        Origin = origin;
        (_sinLat, _cosLat) = Math.SinCos(double.DegreesToRadians(origin.LatDeg));
    }

    public GeoPoint Origin { get; }

    public Ned ToNed(GeoPoint point)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(point.LatDeg));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(point.LonDeg - Origin.LonDeg));
        double north = (_cosLat * sinLat) - (_sinLat * cosLat * cosLon);
        double east = cosLat * sinLon;
        double sinArc = Math.Sqrt((north * north) + (east * east));
        double arc = Math.Atan2(sinArc, (_sinLat * sinLat) + (_cosLat * cosLat * cosLon));
        double scaleM = sinArc > 0 ? SphereRadiusM * arc / sinArc : 0;
        return new Ned(scaleM * north, scaleM * east, Origin.AmslM - point.AmslM);
    }

    public GeoPoint ToGeo(Ned positionM)
    {
        double distanceM = Math.Sqrt((positionM.North * positionM.North) + (positionM.East * positionM.East));
        var (sinArc, cosArc) = Math.SinCos(distanceM / SphereRadiusM);
        double perM = distanceM > 0 ? sinArc / distanceM : 0;
        double north = perM * positionM.North;
        double east = perM * positionM.East;
        double radial = (_cosLat * cosArc) - (_sinLat * north);
        double polar = (_sinLat * cosArc) + (_cosLat * north);
        return new GeoPoint(
            double.RadiansToDegrees(Math.Atan2(polar, Math.Sqrt((radial * radial) + (east * east)))),
            Math.IEEERemainder(Origin.LonDeg + double.RadiansToDegrees(Math.Atan2(east, radial)), 360),
            Origin.AmslM - positionM.Down);
    }
}
