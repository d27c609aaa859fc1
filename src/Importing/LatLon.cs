using SafePath.Core.Frames;

namespace SafePath.Importing;

/// <summary>A place on WGS84.</summary>
internal readonly record struct LatLon(double LatDeg, double LonDeg)
{
    public const double MostLatDeg = 85;

    /// <summary>Ground stations write 0, 0 for "here", and for a position that was never set.</summary>
    public bool IsZero => this == default;

    public static LatLon Of(GeoPoint point) => new(point.LatDeg, point.LonDeg);

    public static LatLon Checked(double latDeg, double lonDeg, Place place) => Math.Abs(latDeg) <= 90 && Math.Abs(lonDeg) <= 180
        ? new LatLon(latDeg, lonDeg)
        : double.IsNaN(latDeg + lonDeg) ? throw place.Error($"a position lacks its latitude or its longitude.")
        : throw place.Error($"latitude {latDeg} and longitude {lonDeg} are no position in degrees. Are they swapped, or in another unit?");

    public GeoPoint At(double amslM) => new(LatDeg, LonDeg, amslM);

    /// <summary>Along the surface of a sphere, so within 0.6 % of the truth at any distance.</summary>
    public double DistanceM(LatLon other)
    {
        Ned alongM = new AutopilotFrame(At(0)).ToNed(other.At(0));
        return double.Hypot(alongM.North, alongM.East);
    }
}
