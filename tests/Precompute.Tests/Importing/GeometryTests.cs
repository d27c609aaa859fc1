using NetTopologySuite.Geometries;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Importing;
using static System.FormattableString;
using static SafePath.Precompute.Tests.Importing.Samples;

namespace SafePath.Precompute.Tests.Importing;

public sealed class GeometryTests
{
    private static readonly string Hop = List(Item(22, up: 10), Item(21));
    private static readonly ImportOptions KeepInB = new() { KeepInPaths = ["b"] };

    [Theory]
    [InlineData(2)]
    [InlineData(80)]
    [InlineData(20_000)]
    public void A_keep_out_circle_is_enclosed_and_a_keep_in_one_inscribed_as_PX4_measures_them_too(double radiusM)
    {
        Scenario scenario = Import(Hop, List(Item(5003, 0, p1: radiusM), Item(5004, 0, p1: radiusM))).Scenario;
        var (frame, px4) = (new ScenarioFrame(scenario.Origin), new AutopilotFrame(scenario.Origin));
        var (area, zone) = (Shape(scenario.AreaM), scenario.KeepOut[0].Shape());
        for (double rad = 0; rad < Math.Tau; rad += 0.013)
        {
            Enu trueM = radiusM * new Enu(Math.Cos(rad), Math.Sin(rad));
            foreach (Enu edgeM in new[] { trueM, frame.ToEnu(px4.ToGeo(new Ned(trueM.North, trueM.East, 0))) })
            {
                Assert.True(zone.Contains(new Point(edgeM.East, edgeM.North)) && !area.Covers(new Point(edgeM.East, edgeM.North)));
            }
        }

        Assert.InRange(zone.Area / area.Area, 1, 1.09);
    }

    [Fact]
    public void Inclusion_fences_of_all_files_mean_their_intersection()
    {
        ImportResult result = Import(Hop, List([.. Box(5001, -50, -50, 90, 20), .. Box(5001, -20, -90, 50, 90)]), FenceList);

        Assert.Equal(0, Shape(result.Scenario.AreaM).SymmetricDifference(Shape(Corners(-20, -50, 50, 20))).Area, tolerance: 1);
        Assert.Equal((3, 1), (result.KeepIn, result.Scenario.KeepOut.Count));
        result.Warns("inside every inclusion fence");
        Assert.StartsWith("b: item 1: this inclusion fence has nothing", Refusal(FenceList, List([.. Box(5001, 200, 0, 300, 9)])));
    }

    [Fact]
    public void A_fence_that_is_short_of_a_vertex_or_crosses_itself_is_an_error()
    {
        string[] box = [.. Box(5001, 0, 0, 9, 9)];

        Assert.Contains("declares 4 vertices and holds only 3", Error(List([.. box[..3], .. Box(5002, 0, 0, 5, 5)])));
        Assert.Contains("crosses or touches itself", Error(List(box[0], box[2], box[1], box[3])));
    }

    [Fact]
    public void The_shapes_of_a_keep_in_file_are_united_and_their_holes_and_tops_are_kept_out()
    {
        ImportResult result = Import(KeepInB, Hop, Collection(
            Feature(GeoPolygon(Ring(-50, -50, 50, 50), Ring(20, 20, 30, 30)), """{ "name": "field", "height": 60 }"""),
            Feature(GeoPolygon(Ring(40, -50, 150, 50))),
            Feature(GeoPolygon(Ring(1000, 0, 2000, 900)))));

        Assert.Equal(200 * 100, Shape(result.Scenario.AreaM).Area, tolerance: 2);
        Assert.Equal(
            [("hole in field", null, null), ("above field", 60, null)],
            result.Scenario.KeepOut.Select(zone => (zone.Name, zone.FloorM, zone.CeilingM)));
        result.Warns("2 separate pieces, and only the one at the first vehicle's pad");
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(420, 2)]
    public void Under_a_keep_in_layer_there_is_a_zone_only_if_it_clears_the_ground(int lowerM, int zones)
    {
        string layer = $$"""{ "lower": {{lowerM}}, "lowerReference": "AMSL", "upper": 500, "upperReference": "AMSL" }""";
        Scenario scenario = Import(KeepInB, Hop, Feature(GeoCircle(0, 0, 80, layer), """{ "type": "NO_RESTRICTION" }""")).Scenario;

        Assert.Equal(
            new (double?, double?)[] { (100, null), (null, 20) }[..zones], scenario.KeepOut.Select(zone => (zone.FloorM, zone.CeilingM)));
    }

    [Fact]
    public void A_long_edge_follows_its_parallel_which_bows_34_m_from_the_chord()
    {
        Scenario scenario = Import(Hop, GeoPolygon(Ring(-20_000, -5000, 20_000, -100))).Scenario;

        for (double eastM = -19_900; eastM < 20_000; eastM += 731)
        {
            Assert.Equal((true, false), (scenario.Forbids(Lat(-100.02), Lon(eastM)), scenario.Forbids(Lat(-99.98), Lon(eastM))));
        }
    }

    [Fact]
    public void A_zone_larger_than_the_reach_is_cut_and_one_beyond_it_is_left_out_aloud()
    {
        ImportResult result = Import(Hop, Collection(
            Feature("""{ "type": "Polygon", "coordinates": [[[8.01, 30], [40, 30], [40, 60], [8.01, 60]]] }"""),
            Feature("""{ "type": "Polygon", "coordinates": [[[-172.1, -47.1], [-171.9, -47.1], [-172, -46.9]]] }"""),
            Feature(GeoCircle(0, 400_000, 1000))));

        Assert.Single(result.Scenario.KeepOut);
        Assert.Equal([false, true, true], new[] { 8.00999, 8.01001, 10 }.Select(lonDeg => result.Scenario.Forbids(47.3, lonDeg)));
        result.Warns("feature 1: is cut off");
        result.Warns("features 2, 3: is left out");
    }

    [Fact]
    public void A_zone_and_a_route_across_the_antimeridian_stay_small()
    {
        Scenario scenario = Import(
            "QGC WPL 110\n0 1 0 16 0 0 0 0 -16.8 179.999 5 1\n1 0 3 16 0 0 0 0 -16.8 -179.999 20 1",
            GeoPolygon("[[-179.99, -16.7], [179.99, -16.7], [179.99, -16.71], [-179.99, -16.71]]")).Scenario;

        Assert.Equal(213.2, scenario.Vehicles[0].GoalM.East, tolerance: 0.2);
        Assert.Equal([false, true, true, false], new[] { 179.98, 179.995, -179.995, -179.98 }.Select(at => scenario.Forbids(-16.705, at)));
    }

    [Fact]
    public void A_hole_that_touches_the_outline_is_filled_and_a_sound_one_stays()
    {
        ImportResult result = Import(Hop, GeoPolygon(Ring(0, 0, 90, 90), Ring(new(0, 0), new(9, 5), new(5, 9)), Ring(30, 30, 60, 60)));

        Assert.Equal(7200, result.Scenario.KeepOut[0].Shape().Area, tolerance: 2);
        Assert.Single(result.Scenario.KeepOut);
        result.Warns("all that it encloses is kept out too");
    }

    [Theory]
    [InlineData(200)]
    [InlineData(400_000)]
    public void A_ring_that_is_written_as_a_hole_and_lies_outside_the_outline_is_kept_out(double eastM)
    {
        string small = Ring(30, 30, 60, 60), large = Ring(0, 0, 90, 90), apart = Ring(100, 0, eastM, 90);

        Assert.True(Import(Hop, GeoPolygon(small, large)).Scenario.Forbids(Lat(10), Lon(10)));
        Scenario scenario = Import(Hop, GeoPolygon(large, apart, small)).Scenario;
        Assert.Equal([true, false, false, true], new[] { 10, 45, 95, 150 }.Select(atM => scenario.Forbids(Lat(45), Lon(atM))));
    }

    [Fact]
    public void An_island_in_a_hole_is_kept_out_even_if_it_crosses_itself()
    {
        string bow = Ring([new(40, 40), new(50, 50), new(50, 40), new(40, 50)]);

        Assert.True(Import(Hop, GeoPolygon(Ring(0, 0, 90, 90), Ring(30, 30, 60, 60), bow)).Scenario.Forbids(Lat(45), Lon(41)));
    }

    [Fact]
    public void A_sloping_top_counts_at_its_highest_to_keep_out_and_at_its_lowest_to_keep_in()
    {
        string kml = Kml.Replace(FormattableString.Invariant($"{Lat(90)},30"), FormattableString.Invariant($"{Lat(90)},80"));

        Assert.Equal(80, Import(Hop, kml).Scenario.KeepOut[0].CeilingM);
        Assert.Equal(30, Import(KeepInB, Hop, kml).Scenario.KeepOut.Single(zone => zone.Name.StartsWith("above")).FloorM);
    }

    [Fact]
    public void Whatever_a_random_ring_winds_round_or_runs_along_is_kept_out()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 60; trial++)
        {
            // On a coarse lattice, edges often touch, overlap or double back.
            Enu[] ringM =
            [
                new(-10, 0), new(0, 0),
                .. Enumerable.Range(0, random.Next(1, trial < 55 ? 9 : 60)).Select(_ => new Enu(10 * random.Next(6), 10 * random.Next(6))),
            ];
            Scenario scenario = Import(Hop, GeoPolygon(Ring(ringM))).Scenario;
            (Enu From, Enu To)[] edges = [.. ringM.Zip(ringM.Skip(1).Append(ringM[0]))];
            IEnumerable<Enu> inside = Enumerable.Range(0, 60).Select(_ => new Enu(50 * random.NextDouble(), 50 * random.NextDouble()))
                .Where(atM => Math.Abs(edges.Sum(edge => Angle(edge.From - atM, edge.To - atM))) > 1);
            if (Shape(ringM) is { IsSimple: false })
            {
                inside = inside.Concat(edges.Select(edge => (edge.From + edge.To) / 2));
            }

            var grown = scenario.KeepOut[0].Shape().Buffer(0.01);
            Assert.All(inside, atM => Assert.True(grown.Covers(new Point(atM.East, atM.North)), Invariant($"Trial {trial} lost {atM}.")));
        }
    }

    private static double Angle(Enu a, Enu b) => Math.Atan2((a.East * b.North) - (a.North * b.East), a.Dot(b));
}
