using NetTopologySuite.Geometries;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace SafePath.Importing.Zones;

/// <summary>Brings keep-out zones into the scenario's frame.</summary>
internal sealed class ZonePlacer
{
    /// <summary>Several times the farthest that an area can reach, so what lies beyond cannot touch a flight.</summary>
    public const double ReachM = ZoneJson.ReachM - 2000;

    private readonly Ground _ground;
    private readonly WarningList _warnings;
    private readonly CancellationToken _cancellation;
    private readonly Polygon _window;
    private readonly List<KeepOutZone> _zones = [];
    private readonly Dictionary<string, int> _namesakes = [];
    private int _corners;

    public ZonePlacer(Ground ground, WarningList warnings, IReadOnlyList<KeepOutZone> placed, CancellationToken cancellation)
    {
        (_ground, _warnings, _cancellation, Chart) = (ground, warnings, cancellation, new Chart(ground));
        _window = Chart.Window(ReachM);
        _zones.AddRange(placed);
        _corners = placed.Sum(Corners);
        foreach (KeepOutZone zone in placed)
        {
            _namesakes[zone.Name] = 1;
        }
    }

    public Chart Chart { get; }

    public IReadOnlyList<KeepOutZone> Zones => _zones;

    public void AddRange(IEnumerable<Zone> zones)
    {
        foreach (Zone zone in zones)
        {
            _cancellation.ThrowIfCancellationRequested();
            if (zone.IsUnrestricted)
            {
                _warnings.Add(zone.Place, $"has the type NO_RESTRICTION, so it is not kept out.");
                continue;
            }

            List<List<List<Enu>>> parts = InReach(zone);
            if (parts.Count == 0)
            {
                const string Hint = "If it should be near, are latitude and longitude swapped?";
                _warnings.Add(zone.Place, $"is left out: it lies over {ReachM / 1000} km from the origin, beyond any flight. {Hint}");
                continue;
            }

            if (ZoneHeights.Of(zone, _ground, _warnings) is not var (floorM, ceilingM))
            {
                continue;
            }

            foreach (List<List<Enu>> ringsM in parts.SelectMany(part => Shapes.Mended(Project(part, zone.Place), zone.Place, _warnings)))
            {
                Add(new KeepOutZone(zone.Name, ringsM[0]) { HolesM = ringsM[1..], FloorM = floorM, CeilingM = ceilingM });
            }
        }
    }

    /// <summary>Messages name a zone, so each gets a name of its own.</summary>
    public void Add(KeepOutZone zone)
    {
        int count = _namesakes[zone.Name] = _namesakes.GetValueOrDefault(zone.Name) + 1;
        _zones.Add(count == 1 ? zone : zone with { Name = $"{zone.Name} ({count})" });
        RequireRoom(_corners += Corners(zone));
    }

    private static int Corners(KeepOutZone zone) => zone.RingsM.Sum(ringM => ringM.Count);

    private static void RequireRoom(int corners)
    {
        if (corners > ZoneJson.MaxCorners)
        {
            throw new InputException($"The zones within {ReachM / 1000} km have more than {ZoneJson.MaxCorners} corners, the limit. " +
                "Cut the files to the region you fly in.");
        }
    }

    private List<List<Enu>> Project(List<List<Enu>> rings, Place place)
    {
        int corners = _corners;
        return rings.ConvertAll(ring =>
        {
            List<Enu> ringM = Chart.Project(ring, place);
            RequireRoom(corners += ringM.Count);
            return ringM;
        });
    }

    /// <summary>The zone on the chart, whole or in the pieces that the reach leaves of it.</summary>
    private List<List<List<Enu>>> InReach(Zone zone)
    {
        if (zone.Circle is { } far && far.Centre.DistanceM(_ground.Centre) > 1.02 * (far.RadiusM + ReachM))
        {
            return [];
        }

        IReadOnlyList<IReadOnlyList<LatLon>> given = zone.Circle is { } circle ? [circle.Polygon(inside: false, zone.IsFence)] : zone.Rings;
        List<List<Enu>> rings = [.. given.Select(ring => Chart.Draw(ring, zone.Place))];
        var box = new Envelope(rings.SelectMany(ring => ring).Select(point => new Coordinate(point.East, point.North)));
        if (!_window.EnvelopeInternal.Intersects(box))
        {
            return [];
        }

        if (rings.TrueForAll(ring => ring.TrueForAll(IsWellInReach)))
        {
            return [rings];
        }

        List<Polygon> wholes = Shapes.Mended(rings, zone.Place, _warnings).ConvertAll(Shapes.ToPolygon);
        List<Polygon> parts = [.. wholes.SelectMany(whole => Shapes.Parts(Shapes.Intersection(whole, _window)))];
        if (parts.Count > 0 && parts.Sum(part => part.Area) < wholes.Sum(whole => whole.Area) * (1 - 1e-9))
        {
            _warnings.Add(zone.Place, $"is cut off {ReachM / 1000} km from the origin, beyond any flight.");
        }

        return parts.ConvertAll(Shapes.ToRings);
    }

    /// <summary>Spares most zones the clipping: a box of half the window's size lies inside it.</summary>
    private bool IsWellInReach(Enu point)
    {
        Envelope bounds = _window.EnvelopeInternal;
        return Math.Abs(point.East - bounds.Centre.X) < bounds.Width / 4 && Math.Abs(point.North - bounds.Centre.Y) < bounds.Height / 4;
    }
}
