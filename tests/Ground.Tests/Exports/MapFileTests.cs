using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Ground.Exports;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace SafePath.Ground.Tests.Exports;

public sealed class MapFileTests : IDisposable
{
    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    /// <summary>Its outline runs clockwise and its hole anticlockwise, each the wrong way for GeoJSON.</summary>
    private static readonly KeepOutZone Yard = new("yard", [new(-9000, -9000), new(-9000, 9000), new(9000, 9000), new(9000, -9000)])
    {
        HolesM = [[new(100, 100), new(900, 100), new(100, 900)]],
        FloorM = 120,
        CeilingM = 150,
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_polygon_is_valid_wound_by_the_right_hand_and_cut_at_the_antimeridian_and_footprints_hold_their_tubes()
    {
        for (int seed = 0; seed < 8; seed++)
        {
            FleetPlan fleet = With(Yard, seed);
            JsonNode[] features = GeoJson(fleet);
            Assert.All(features.SelectMany(Polygons), polygon => Assert.True(
                polygon is { IsValid: true, Shell.IsCCW: true, EnvelopeInternal: { MinX: >= -180, MaxX: <= 180, Width: < 5 } }
                && !polygon.Holes.Any(hole => hole.IsCCW)));
            foreach (PlannedVehicle vehicle in fleet.Vehicles)
            {
                Func<Enu, bool> holds = Region(fleet, features, $"vehicle {vehicle.Task.Id} footprint");
                Assert.Empty(
                    from step in Enumerable.Range(0, 1001)
                    let timeS = double.Lerp(vehicle.Plan.DepartS, vehicle.Plan.ArriveS, step / 1000.0)
                    let tube = Wanderers.Cylinders(vehicle, timeS).First()
                    from turn in Enumerable.Range(7 * step, 7)
                    where !holds(tube.AtM + (tube.RadiusM * new Enu(Math.Cos(turn), Math.Sin(turn))))
                    select (seed, vehicle.Task.Id, timeS));
                Assert.False(holds(vehicle.Task.StartM + new Enu(0, -3000)));
            }
        }
    }

    [Fact]
    public void The_footprint_of_a_route_that_crosses_itself_and_ends_on_its_pad_holds_its_tube()
    {
        for (int seed = 0; seed < 7; seed++)
        {
            FleetPlan fleet = Wanderers.RoundTrip(seed);
            FlightPlan plan = fleet.Vehicles[0].Plan;
            Func<Enu, bool> holds = Region(fleet, GeoJson(fleet), "vehicle 1 footprint");

            Assert.Equal(plan.PositionAtM(plan.DepartS), plan.PositionAtM(plan.ArriveS));
            Assert.Empty(
                from step in Enumerable.Range(0, 1001)
                let atM = plan.PositionAtM(double.Lerp(plan.DepartS, plan.ArriveS, step / 1000.0))
                where !holds(atM + (plan.TubeRadiusM * new Enu(Math.Cos(step), Math.Sin(step))))
                select (seed, step));
        }
    }

    [Fact]
    public void A_multicopter_s_reserve_holds_all_the_ground_on_which_a_stop_can_come_down_and_little_more()
    {
        foreach (FleetPlan fleet in new[] { Wanderers.Fleet(1), Wanderers.Fleet(2), Wanderers.RoundTrip(3) })
        {
            var vehicle = (PlannedMulticopter)fleet.Vehicles[0];
            Func<Enu, bool> holds = Region(fleet, GeoJson(fleet), "vehicle 1 reserve");

            Assert.Empty(
                from reserve in Wanderers.Reserves(vehicle, 1000)
                from endM in new[] { reserve.FromM, reserve.ToM }
                from turn in Enumerable.Range((int)(100 * reserve.FromS), 7)
                where !holds(endM + (reserve.RadiusM * new Enu(Math.Cos(turn), Math.Sin(turn))))
                select reserve.FromS);
        }

        FleetPlan trip = Wanderers.RoundTrip(3);
        Reserve eastmost = Wanderers.Reserves((PlannedMulticopter)trip.Vehicles[0], 1000).MaxBy(each => each.ToM.East + each.RadiusM);
        Assert.False(Region(trip, GeoJson(trip), "vehicle 1 reserve")(eastmost.ToM + new Enu(eastmost.RadiusM + 0.7, 0)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_long_edge_keeps_its_place_when_it_is_drawn_straight_in_degrees(int seed)
    {
        FleetPlan fleet = With(Yard, seed);
        Func<Enu, bool> holds = Region(fleet, GeoJson(fleet), "yard");

        Assert.All(Enumerable.Range(-89, 179), i => Assert.True(holds(new Enu(101 * i, 8999.99)) && !holds(new Enu(101 * i, 9000.01))));
        Assert.False(holds(new Enu(200, 200)));
    }

    [Fact]
    public void A_path_that_crosses_the_antimeridian_is_cut_there()
    {
        FleetPlan fleet = With(Yard, 1);
        PlannedUnicycle east = StraightFlights.Fly(1, PlanningMethod.Basic, StraightFlights.Courier, default, new Enu(100, 0), 8);
        JsonNode lines = Named(GeoJson(fleet with { Vehicles = [east] }), "vehicle 1 path")["geometry"];

        Assert.Equal("MultiLineString", (string)lines["type"]);
        Assert.Equal(
            [179.9999, 180, -180, -179.99924],
            lines["coordinates"].AsArray().SelectMany(line => line.AsArray()).Select(point => Math.Round((double)point[0], 5)));
    }

    [Fact]
    public void GeoJSON_has_altitudes_only_over_the_ellipsoid_and_KML_has_them_over_the_sea()
    {
        FleetPlan fleet = With(Yard);
        JsonArray Start(double? geoidM) => Named(GeoJson(fleet, geoidM), "vehicle 2 start")["geometry"]["coordinates"].AsArray();
        XElement[] placemarks = Placemarks(fleet);
        IEnumerable<double> AltitudesM(string name) => placemarks.Where(each => each.Element(Kml + "name").Value == name)
            .Descendants(Kml + "coordinates")
            .SelectMany(list => list.Value.Split(' '))
            .Select(at => double.Parse(at.Split(',')[2], CultureInfo.InvariantCulture))
            .Distinct();

        Assert.Equal(2, Start(null).Count);
        Assert.Equal([8.5, 47.4, 567.3], Start(47.3).Select(value => Math.Round((double)value, 3)));
        Assert.Equal([490 + 30], AltitudesM("vehicle 2 path"));
        Assert.Equal([490 + 120, 490 + 150], AltitudesM("yard"));
        Assert.All(placemarks[1..3], face => Assert.Single(face.Descendants(Kml + "innerBoundaryIs")));
    }

    [Fact]
    public void A_hostile_name_stays_text_however_often_it_is_read_as_markup()
    {
        const string Hostile = "]]></name><img src=x onerror=\"alert('&lt;')\"><script>--> 🛩";
        FleetPlan fleet = With(Yard with { Name = Hostile + "\uFFFF\0\uD800" });
        XElement zone = Placemarks(fleet)[1];

        Assert.All(zone.Descendants().Where(each => !each.HasElements), each => Assert.DoesNotMatch("[<>]", each.Value));
        Assert.Equal(Hostile + "\uFFFD\uFFFD\uFFFD", WebUtility.HtmlDecode(zone.Element(Kml + "description").Value));
        Assert.Equal(Hostile + "\uFFFF\0\uFFFD", (string)GeoJson(fleet)[1]["properties"]["name"]);
        Assert.DoesNotContain('<', File.ReadAllText(_folder["map"]));
    }

    [Theory]
    [InlineData(ExportFormat.GeoJson)]
    [InlineData(ExportFormat.Kml)]
    [InlineData(ExportFormat.F3548)]
    public void Only_an_earlier_export_is_replaced_and_plans_with_no_origin_are_refused(ExportFormat format)
    {
        const string Own = """{"type":"FeatureCollection","name":"safepath export","features":[]}""";
        FleetPlan fleet = With(Yard), nowhere = fleet with { Scenario = fleet.Scenario with { Origin = default } };
        var options = new ExportOptions { Start = DateTimeOffset.UnixEpoch, GeoidHeightM = 0 };
        int Save(FleetPlan plans, string name) => Export.Save(plans, _folder[name], format, options);
        File.WriteAllText(_folder["own"], Own);

        Assert.Equal(Save(fleet, "map"), Save(fleet, "map"));
        Assert.Contains("was not written by", Assert.Throws<InputException>(() => Save(fleet, "own")).Message);
        Assert.Equal(Own, File.ReadAllText(_folder["own"]));
        Assert.Contains("\"origin\"", Assert.Throws<RefusalException>(() => Save(nowhere, "new")).Message);
    }

    private static FleetPlan With(KeepOutZone zone, int seed = 0)
    {
        FleetPlan fleet = Wanderers.Fleet(seed);
        return fleet with { Scenario = fleet.Scenario with { KeepOut = [zone] } };
    }

    private static JsonNode Named(JsonNode[] features, string name) => features.Single(each => (string)each["properties"]["name"] == name);

    private static IEnumerable<Polygon> Polygons(JsonNode feature)
    {
        static LinearRing Ring(JsonNode ring) => new([.. ring.AsArray().Select(at => new Coordinate((double)at[0], (double)at[1]))]);
        static Polygon Read(JsonNode rings) => new(Ring(rings[0]), [.. rings.AsArray().Skip(1).Select(Ring)]);
        JsonNode coordinates = feature["geometry"]["coordinates"];
        return (string)feature["geometry"]["type"] switch
        {
            "Polygon" => [Read(coordinates)],
            "MultiPolygon" => coordinates.AsArray().Select(Read),
            _ => [],
        };
    }

    private static Func<Enu, bool> Region(FleetPlan fleet, JsonNode[] features, string name)
    {
        var (frame, region) = (new ScenarioFrame(fleet.Scenario.Origin), new MultiPolygon([.. Polygons(Named(features, name))]));
        var locator = new IndexedPointInAreaLocator(region);
        return atM => frame.ToGeo(atM) is var at && locator.Locate(new Coordinate(at.LonDeg, at.LatDeg)) != Location.Exterior;
    }

    private JsonNode[] GeoJson(FleetPlan fleet, double? geoidHeightM = null)
    {
        Export.Save(fleet, _folder["map"], ExportFormat.GeoJson, new ExportOptions { GeoidHeightM = geoidHeightM });
        return [.. JsonNode.Parse(File.ReadAllText(_folder["map"]))["features"].AsArray()];
    }

    private XElement[] Placemarks(FleetPlan fleet)
    {
        Export.Save(fleet, _folder["map"], ExportFormat.Kml, new ExportOptions { GeoidHeightM = 47.3 });
        return [.. XDocument.Load(_folder["map"]).Descendants(Kml + "Placemark")];
    }
}
