using NetTopologySuite.Geometries;
using SafePath.Core.Frames;
using Rings = SafePath.Core.Scenarios.Polygon;

namespace SafePath.Importing.Zones;

/// <summary>
/// The plane of longitude and latitude about the origin, in which a zone's edges are straight, and the way from it to the scenario's frame.
/// Its unit is about a metre of latitude, so that the same tolerances serve in both.
/// </summary>
internal sealed class Chart(Ground ground)
{
    private const double UnitsPerDeg = 100_000;
    private const double EdgeTolerance = 0.01;

    /// <summary>An edge across the equator bends both ways, which its middle does not show.</summary>
    private const double LongestEdge = 10_000;

    /// <summary>An edge is taken to cross the antimeridian only if that makes it this short.</summary>
    private const double LongestCrossingDeg = 20;

    public static LatLon Middle(IReadOnlyList<LatLon> ring, Place place)
    {
        List<LatLon> corners = Unwrapped(ring, place);
        double Of(Func<LatLon, double> part) => Math.Round((corners.Min(part) + corners.Max(part)) / 2, 7);
        return new LatLon(Of(corner => corner.LatDeg), Math.IEEERemainder(Of(corner => corner.LonDeg), 360));
    }

    /// <summary>A scenario's ring in degrees, with corners added where its edges are not straight in them.</summary>
    public static List<LatLon> Unproject(IReadOnlyList<Enu> ringM, Ground ground)
    {
        var chart = new Chart(ground);
        Enu ToChart(Enu positionM) => chart.Point(LatLon.Of(ground.Frame.ToGeo(positionM)));
        return [.. Bent(ringM, ToChart).Select(chart.Degrees)];
    }

    public List<Enu> Draw(IReadOnlyList<LatLon> ring, Place place)
    {
        List<LatLon> corners = Unwrapped(ring, place);
        double middleDeg = (corners.Min(corner => corner.LonDeg) + corners.Max(corner => corner.LonDeg)) / 2;
        double turnsDeg = 360 * Math.Round((middleDeg - ground.Centre.LonDeg) / 360);
        return Rings.Tidy(corners.Select(corner => UnitsPerDeg * new Enu(corner.LonDeg - turnsDeg - ground.Centre.LonDeg, corner.LatDeg)));
    }

    /// <summary>What lies within this distance of the origin, or very slightly less.</summary>
    public Polygon Window(double radiusM) =>
        Shapes.ToPolygon([Draw(new Circle(ground.Centre, radiusM).Polygon(inside: true, onSphere: false), default)]);

    /// <summary>A ring in metres, with corners added where its edges are not straight in them.</summary>
    public List<Enu> Project(IReadOnlyList<Enu> ring, Place place)
    {
        List<Enu> ringM = [.. Bent(ring, point => ground.ToEnu(Degrees(point))).Take(Rings.MaxCorners + 1).Select(Ground.Rounded)];
        return ringM.Count <= Rings.MaxCorners
            ? Rings.Tidy(ringM)
            : throw place.Error($"has more than {Rings.MaxCorners} corners, the limit for a zone. Simplify it.");
    }

    private static List<LatLon> Unwrapped(IReadOnlyList<LatLon> ring, Place place)
    {
        if (ring.Distinct().Take(2).Count() < 2 || ring.Count < 3)
        {
            throw place.Error($"a polygon needs at least 3 different corners, and this has {ring.Distinct().Count()}.");
        }

        var corners = new List<LatLon>(ring.Count);
        double turnsDeg = 0;
        bool clear = true;
        foreach (var (index, corner) in ring.Index())
        {
            corners.Add(corner with { LonDeg = corner.LonDeg + turnsDeg });
            double stepDeg = ring[(index + 1) % ring.Count].LonDeg - corner.LonDeg;
            turnsDeg -= Math.Abs(stepDeg) > 180 ? Math.CopySign(360, stepDeg) : 0;
            clear &= Math.Abs(stepDeg) is <= 180 or >= 360 - LongestCrossingDeg;
        }

        double Span(Func<LatLon, double> part) => corners.Max(part) - corners.Min(part);
        bool crosses = !corners.SequenceEqual(ring);
        return clear && turnsDeg == 0 && Span(corner => corner.LonDeg) <= 180
            && !(crosses && (Span(corner => corner.LatDeg) > 60 || Span(corner => corner.LonDeg) == 0))
            ? corners
            : throw place.Refusal($"spans half the Earth or rounds a pole, so its inside is unclear. Cut it to the region you fly in.");
    }

    /// <summary>Halves each edge until the image of its middle is on the image's chord. Lazy, so that a caller can stop it.</summary>
    private static IEnumerable<Enu> Bent(IReadOnlyList<Enu> ring, Func<Enu, Enu> map)
    {
        var ahead = new Stack<(Enu Point, Enu Image)>();
        (Enu Point, Enu Image) from = (ring[0], map(ring[0]));
        foreach (Enu corner in ring.Skip(1).Append(ring[0]))
        {
            ahead.Push((corner, map(corner)));
            while (ahead.TryPeek(out var to))
            {
                Enu middle = (from.Point + to.Point) / 2, image = map(middle);
                double length = (to.Point - from.Point).Length, miss = (image - ((from.Image + to.Image) / 2)).Length;
                if (length > LongestEdge || (miss > EdgeTolerance && length > 1))
                {
                    ahead.Push((middle, image));
                    continue;
                }

                yield return from.Image;
                from = ahead.Pop();
            }
        }
    }

    private Enu Point(LatLon place) => UnitsPerDeg * new Enu(Math.IEEERemainder(place.LonDeg - ground.Centre.LonDeg, 360), place.LatDeg);

    private LatLon Degrees(Enu point) =>
        new(point.North / UnitsPerDeg, Math.IEEERemainder(ground.Centre.LonDeg + (point.East / UnitsPerDeg), 360));
}
