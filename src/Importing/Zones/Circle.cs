using SafePath.Core.Frames;

namespace SafePath.Importing.Zones;

internal readonly record struct Circle(LatLon Centre, double RadiusM)
{
    public const double LargestM = 200_000;

    /// <summary>How far a side's middle falls short of its corners' circle, until there are <see cref="MostCorners"/>.</summary>
    private const double SagM = 0.25;
    private const int FewestCorners = 32;
    private const int MostCorners = 360;

    public static Circle Checked(LatLon centre, double radiusM, Place place) =>
        radiusM is not (>= 0.1 and <= LargestM) ? throw place.Error($"the radius must be from 0.1 to {LargestM} m, but is {radiusM}.")
        : Math.Abs(centre.LatDeg) > LatLon.MostLatDeg ? throw place.Error($"a circle must lie within ±{LatLon.MostLatDeg}° of latitude.")
        : new Circle(centre, radiusM);

    /// <summary>A polygon inside the circle, or around it.</summary>
    /// <param name="onSphere">Also as PX4 measures it, on a sphere whose metres differ from WGS84's by up to 0.6 %.</param>
    public List<LatLon> Polygon(bool inside, bool onSphere)
    {
        int corners = 4 * (int)Math.Ceiling(Math.Clamp(Math.PI * Math.Sqrt(RadiusM / (2 * SagM)), FewestCorners, MostCorners) / 4);

        // The spare covers the projection, the ground's altitude and rounding.
        double spareM = 0.02 + (RadiusM * (onSphere ? 0.0075 : 0.0015));
        double cornerM = inside ? RadiusM - spareM : (RadiusM + spareM) / Math.Cos(Math.PI / corners);
        var frame = new ScenarioFrame(Centre.At(0));
        return
        [
            .. Enumerable.Range(0, corners).Select(corner => Math.SinCos(Math.Tau * corner / corners))
                .Select(way => LatLon.Of(frame.ToGeo(new Enu(cornerM * way.Cos, cornerM * way.Sin)))),
        ];
    }
}
