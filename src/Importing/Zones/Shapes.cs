using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.OverlayNG;
using SafePath.Core.Frames;
using Rings = SafePath.Core.Scenarios.Polygon;

namespace SafePath.Importing.Zones;

/// <summary>Polygons as lists of rings, the outline first, in any plane whose unit is about a metre.</summary>
internal static class Shapes
{
    private const double Spare = 0.05;
    private const int MostCrossings = 50;
    private const int MostHolesSifted = 100;

    public static Polygon ToPolygon(IReadOnlyList<IReadOnlyList<Enu>> rings) => new(ToRing(rings[0]), [.. rings.Skip(1).Select(ToRing)]);

    public static List<List<Enu>> ToRings(Polygon polygon) =>
        [.. polygon.Holes.Prepend(polygon.Shell).Select(ring => Rings.Tidy(ring.Coordinates.Select(point => new Enu(point.X, point.Y))))];

    public static List<Polygon> Parts(Geometry shape) =>
        [.. PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Where(part => !part.IsEmpty)];

    public static Geometry Union(IEnumerable<Geometry> shapes) => OverlayNGRobust.Union([.. shapes]) ?? Polygon.Empty;

    /// <summary>Without the points and lines in which the two merely touch.</summary>
    public static Geometry Intersection(Geometry one, Geometry other) =>
        new MultiPolygon([.. Parts(OverlayNGRobust.Overlay(one, other, OverlayNG.INTERSECTION))]);

    /// <summary>Makes a keep-out shape into one or more that a scenario takes. It only ever grows.</summary>
    public static List<List<List<Enu>>> Mended(List<List<Enu>> rings, Place place, WarningList warnings)
    {
        if (rings.Sum(ring => ring.Count) > Rings.MaxCorners)
        {
            throw place.Error($"has more than {Rings.MaxCorners} corners, the limit for a zone. Simplify it.");
        }

        List<Enu> outline = rings[0];
        List<List<Enu>> holes = rings[1..];
        if (Rings.Fault(outline, holes) is null)
        {
            return [rings];
        }

        if (Rings.Fault(outline, []) is not null)
        {
            bool tangled = IsTangled(outline);
            outline = Enclosing(outline, tangled);
            string what = tangled ? "its convex hull" : "all that it encloses";
            warnings.Add(place, $"its outline crosses or touches itself, or has no area, so {what} is kept out.");
        }

        List<List<Enu>> sound = holes.Count > MostHolesSifted ? holes : holes.FindAll(hole => Rings.Fault(outline, [hole]) is null);
        sound = Rings.Fault(outline, sound) is null ? sound : [];
        if (sound.Count < holes.Count)
        {
            warnings.Add(place, $"a hole touches or crosses an edge, or lies outside the zone, so all that it encloses is kept out too.");
        }

        // Converters write further outlines as holes, or the hole first, and maps then draw those rings as zones.
        List<List<Enu>> main = [outline, .. sound];
        IPreparedGeometry kept = PreparedGeometryFactory.Prepare(ToPolygon(main));
        IEnumerable<List<Enu>> strays = holes.Except(sound).Where(hole => !kept.Covers(new LineString(Closed(hole)).ConvexHull()));
        return [main, .. strays.SelectMany(ring => Mended([ring], place, warnings))];
    }

    private static LinearRing ToRing(IReadOnlyList<Enu> ring) => new(Closed(ring));

    private static Coordinate[] Closed(IReadOnlyList<Enu> ring) =>
        [.. ring.Append(ring[0]).Select(point => new Coordinate(point.East, point.North))];

    /// <summary>Edge by edge, because the buffer of a closed line that crosses itself can lose loops.</summary>
    private static List<Enu> Enclosing(List<Enu> ring, bool byHull)
    {
        Coordinate[] closed = Closed(ring);
        var square = new BufferParameters(quadrantSegments: 1, EndCapStyle.Square);
        Geometry cover = byHull
            ? new LineString(closed).ConvexHull().Buffer(Spare, square)
            : Union(closed.Zip(closed.Skip(1), (from, to) => new LineString([from, to]).Buffer(Spare, square)));
        return ToRings(Parts(cover).Single())[0];
    }

    /// <summary>Whether the exact outline would take too long to find. This test gives up in linear time.</summary>
    private static bool IsTangled(List<Enu> ring)
    {
        Coordinate[] closed = Closed(ring);
        LineSegment[] edges = [.. closed.Zip(closed.Skip(1), (from, to) => new LineSegment(from, to)).OrderBy(edge => edge.MinX)];
        long tests = 200L * edges.Length, meetings = edges.Length + MostCrossings;
        for (int one = 0; one < edges.Length; one++)
        {
            for (int other = one + 1; other < edges.Length && edges[other].MinX <= edges[one].MaxX; other++)
            {
                if (--tests < 0 || (edges[one].Intersection(edges[other]) is not null && --meetings < 0))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
