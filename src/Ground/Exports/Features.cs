using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;
using SafePath.Checking.Plans.Stops;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace SafePath.Ground.Exports;

/// <summary>One thing on a map.</summary>
/// <param name="Parts">All points, all lines or all polygons, as <see cref="Globe"/> gives them.</param>
/// <param name="Facts">Numbers and our own words only: the name alone can come from a user.</param>
internal sealed record Feature(string Kind, string Name, Geometry[] Parts, JsonObject Facts)
{
    public int? VehicleId { get; init; }

    /// <summary>Of a zone that does not stand on the ground.</summary>
    public double? FloorAmslM { get; init; }

    public double? CeilingAmslM { get; init; }
}

/// <summary>What GeoJSON and KML show of a fleet: the area, the zones, and each vehicle's ends, path, footprint and reserve.</summary>
internal sealed class Features(FleetPlan fleet, DateTimeOffset? start)
{
    private const int ChordsPerQuadrant = 16;

    /// <summary>The geometry library's chords can span one and a half steps, and lie inside their arc by up to 0.3 %.</summary>
    private const double Circumscribed = 1.003;

    private readonly Globe _globe = new(fleet.Scenario.Origin);
    private readonly PlanClock? _clock = start is { } at ? new PlanClock(fleet, at) : null;

    private double GroundAmslM => fleet.Scenario.Origin.AmslM;

    public List<Feature> All(CancellationToken cancellation)
    {
        var site = new JsonObject { ["groundAmslM"] = GroundAmslM, ["separationM"] = fleet.Scenario.SeparationM };
        List<Feature> features = [new("area", "area", _globe.Polygons(new Polygon(Globe.Ring(fleet.Scenario.AreaM))), site)];
        foreach (Feature feature in fleet.Scenario.KeepOut.Select(Zone).Concat(fleet.Vehicles.SelectMany(Flight)))
        {
            cancellation.ThrowIfCancellationRequested();
            features.Add(feature);
        }

        return features;
    }

    private static Geometry Grown(Geometry shapeM, double radiusM) =>
        shapeM.Buffer((Circumscribed * radiusM) + Sweep.MarginM, ChordsPerQuadrant);

    private static Geometry Footprint(PlannedVehicle vehicle)
    {
        FlightPlan plan = vehicle.Plan;
        Geometry Swept(double fromS, double untilS, double radiusM) =>
            Grown(new LineString([.. Sweep.Track(plan, fromS, untilS).Prepend(plan.PositionAtM(fromS)).Select(Globe.Flat)]), radiusM);
        List<Geometry> partsM = plan is FeedbackPlan { Occupancy: var set }
            ? [.. Sweep.Pieces(set, plan.DepartS, plan.ArriveS).Select(cornersM => Globe.Ring(cornersM).ConvexHull()).OfType<Polygon>()]
            : [Swept(plan.DepartS, plan.ArriveS, plan.TubeRadiusM)];
        if (vehicle is PlannedMulticopter { Plan: var flight, Task.Profile.ClockErrorS: var clockS })
        {
            partsM.Add(Swept(plan.DepartS, flight.TrackFromS + clockS, flight.Tube.ColumnRadiusM));
            partsM.Add(Swept(flight.TrackUntilS - clockS, plan.ArriveS, flight.Tube.ColumnRadiusM));
        }

        // Corners that nearly coincide could cross once they are rounded.
        return TopologyPreservingSimplifier.Simplify(OverlayNGRobust.Union(partsM), Sweep.StrayM / 2);
    }

    /// <summary>All the ground on which a stop could come down.</summary>
    private static Geometry Reserve(PlannedMulticopter vehicle)
    {
        IEnumerable<Geometry> partsM = ReserveHull.Of(vehicle.Plan, vehicle.Task.Profile, Sweep.ReserveLooseM, double.PositiveInfinity)
            .Select(hull => Grown(new LineString([.. hull.PointsM.Select(Globe.Flat)]).ConvexHull(), hull.RadiusM + (2 * Sweep.MarginM)));

        // The wider margin lets the outline lose most of the corners that its many parts leave.
        return TopologyPreservingSimplifier.Simplify(OverlayNGRobust.Union([.. partsM]), 2 * Sweep.MarginM);
    }

    private Feature Zone(KeepOutZone zone) => new(
        "keep-out",
        zone.Name,
        _globe.Polygons(new Polygon(Globe.Ring(zone.PolygonM), [.. zone.HolesM.Select(Globe.Ring)])),
        new JsonObject { ["floorM"] = zone.FloorM, ["ceilingM"] = zone.CeilingM })
    {
        FloorAmslM = zone.FloorM > 0 ? GroundAmslM + zone.FloorM : null,
        CeilingAmslM = GroundAmslM + zone.CeilingM,
    };

    private IEnumerable<Feature> Flight(PlannedVehicle vehicle)
    {
        var (task, plan) = (vehicle.Task, vehicle.Plan);
        Feature Part(string kind, Geometry[] parts, JsonObject facts) =>
            new(kind, FormattableString.Invariant($"vehicle {task.Id} {kind}"), parts, facts) { VehicleId = task.Id };
        List<Enu> trackM = Sweep.Track(plan, plan.DepartS, plan.ArriveS);
        Tube? tube = (plan as MulticopterPlan)?.Tube;
        yield return Part("footprint", _globe.Polygons(Footprint(vehicle)), new JsonObject
        {
            ["tubeRadiusM"] = Globe.Metres(plan.TubeRadiusM),
            ["columnRadiusM"] = tube is { ColumnRadiusM: var columnM } ? Globe.Metres(columnM) : null,
            ["halfHeightM"] = Globe.Metres(tube?.HalfHeightM ?? 0),
        });
        yield return Part("path", _globe.Lines(trackM), new JsonObject
        {
            ["model"] = task.Profile.Model,
            ["method"] = plan.Method.Name(),
            ["departS"] = Math.Round(plan.DepartS, 6) + 0.0,
            ["arriveS"] = Math.Round(plan.ArriveS, 6) + 0.0,
            ["departUtc"] = _clock?.NoLaterThan(plan.DepartS),
            ["arriveUtc"] = _clock?.NoEarlierThan(plan.ArriveS),
            ["maxHeightM"] = Globe.Metres(trackM.Max(pointM => pointM.Up)),
        });
        yield return Part(tube is null ? "start" : "pad", [_globe.Point(trackM[0])], []);
        yield return Part(tube is null ? "end" : "landing", [_globe.Point(trackM[^1])], []);
        if (vehicle is PlannedMulticopter multicopter)
        {
            yield return Part("reserve", _globe.Polygons(Reserve(multicopter)), []);
        }
    }
}
