using NetTopologySuite.Geometries;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using Polygon = NetTopologySuite.Geometries.Polygon;
using Rings = SafePath.Core.Scenarios.Polygon;

namespace SafePath.Importing.Zones;

/// <summary>Makes the one polygon that every tube must stay inside.</summary>
internal static class Area
{
    public const double ReachM = 49_900;

    private const double RoomM = 50;

    /// <summary>PX4 wants a vehicle inside every inclusion fence, so the area is what they have in common.</summary>
    /// <param name="fences">Each is the union of its zones.</param>
    /// <param name="placer">Takes the holes that unions leave.</param>
    public static IReadOnlyList<Enu> Inside(
        List<List<Zone>> fences, IReadOnlyList<Enu>? earlierM, Enu? padM, ZonePlacer placer, WarningList warnings)
    {
        if (fences.Count == 0 && earlierM is not null)
        {
            return earlierM;
        }

        Polygon window = placer.Chart.Window(ReachM);
        Geometry? common = earlierM is null ? null : Shapes.ToPolygon([earlierM]);
        foreach (List<Zone> fence in fences)
        {
            Geometry own = Shapes.Union(fence.SelectMany(zone => Outlines(zone, placer.Chart, window, warnings)));
            common = common is null || own.IsEmpty ? own : Shapes.Intersection(common, own);
            if (common.IsEmpty)
            {
                string cause = own.IsEmpty ? "lies beyond the 50 km that a scenario reaches" : "has nothing in common with those before it";
                throw fence[0].Place.Refusal($"this inclusion fence {cause}, and the fleet must stay inside every one. Redraw it.");
            }
        }

        List<Polygon> parts = Shapes.Parts(common ?? Polygon.Empty);
        Polygon chosen = parts.OrderBy(part => padM is { } atM ? part.Distance(new Point(atM.East, atM.North)) : -part.Area).First();
        if (parts.Count > 1)
        {
            string which = padM is null ? "the largest" : "the one at the first vehicle's pad";
            warnings.Add($"The inclusion fences leave {parts.Count} separate pieces, and only {which} is the area.");
        }

        List<List<Enu>> ringsM = Shapes.ToRings(chosen);
        ringsM[1..].ForEach(holeM => placer.Add(new KeepOutZone("hole in the area", holeM)));
        return Rings.Fault(ringsM[0], []) is { } fault ? throw new RefusalException($"The fences make no area: {fault}") : ringsM[0];
    }

    /// <summary>A box around the flights, or with no vehicles around the zones near the origin.</summary>
    public static IReadOnlyList<Enu> Around(
        List<VehicleTask> vehicles, IReadOnlyList<Enu> earlierM, IReadOnlyList<KeepOutZone> zones, WarningList warnings)
    {
        List<MulticopterTask> multicopters = [.. vehicles.OfType<MulticopterTask>()];
        IEnumerable<Enu> pointsM = vehicles.Count == 0
            ? zones.SelectMany(zone => zone.PolygonM).Where(cornerM => cornerM.HorizontalLength < ReachM).Append(default)
            : vehicles.SelectMany(task => new[] { task.StartM, task.GoalM })
                .Concat(multicopters.SelectMany(task => task.Route.Select(point => point.PositionM)));
        double roomM = multicopters.Select(task => Math.Ceiling(10 * task.Profile.NavigationErrorM)).Append(RoomM).Max();
        var box = new Envelope(pointsM.Select(pointM => new Coordinate(pointM.East, pointM.North)));
        box.ExpandBy(roomM);
        box.ExpandToInclude(new Envelope(earlierM.Select(cornerM => new Coordinate(cornerM.East, cornerM.North))));
        string around = vehicles.Count == 0 ? "nearby zones" : "flights";
        warnings.Add($"No inclusion fence is given, so the area is a box {roomM} m clear of the {around}.");

        double west = Math.Max(Math.Floor(box.MinX), -ReachM), east = Math.Min(Math.Ceiling(box.MaxX), ReachM);
        double south = Math.Max(Math.Floor(box.MinY), -ReachM), north = Math.Min(Math.Ceiling(box.MaxY), ReachM);
        return [new(west, south), new(east, south), new(east, north), new(west, north)];
    }

    /// <summary>No mending here: what a crossed outline means to keep in cannot be guessed on the safe side.</summary>
    private static List<Polygon> Outlines(Zone zone, Chart chart, Polygon window, WarningList warnings)
    {
        Polygon Sound(List<Enu> ring) => Rings.Fault(ring, []) is null ? Shapes.ToPolygon([ring]) : throw zone.Place.Error(
            $"this inclusion fence crosses or touches itself, has no area, or has over {Rings.MaxCorners} corners. Redraw it.");

        Polygon whole = Sound(chart.Draw(zone.Circle?.Polygon(inside: true, zone.IsFence) ?? zone.Rings[0], zone.Place));
        bool inReach = window.Covers(whole);
        if (!inReach)
        {
            warnings.Add(zone.Place, $"the area is cut off 50 km from the origin, as far as a scenario reaches.");
        }

        return (inReach ? [whole] : Shapes.Parts(Shapes.Intersection(whole, window)))
            .ConvertAll(part => Sound(chart.Project(Shapes.ToRings(part)[0], zone.Place)));
    }
}
