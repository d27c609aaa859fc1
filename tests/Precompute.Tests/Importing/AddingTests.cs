using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Importing;
using static SafePath.Precompute.Tests.Importing.Samples;

namespace SafePath.Precompute.Tests.Importing;

/// <summary>Several missions, and files added to a scenario.</summary>
public sealed class AddingTests
{
    [Fact]
    public void Missions_become_vehicles_in_order_with_the_ids_given()
    {
        string higher = Mission.Replace("47\t8\t400", "47.001\t8\t412");
        ImportResult result = Import(new ImportOptions { Ids = [7, 3], SeparationM = 9 }, Mission, higher);

        Assert.Equal([7, 3], result.Scenario.Vehicles.Select(task => task.Id));
        Assert.Equal((9, 400), (result.Scenario.SeparationM, result.Scenario.Origin.AmslM));
        Near(new Enu(0, 0.001 * LatDegM), result.Scenario.Vehicles[1].StartM);
        result.Warns("b: its home is 12 m above the scenario's level ground");
        Assert.All(
            new int[][] { [1], [2, 2], [1, 255] },
            ids => Assert.Throws<InputException>(() => Import(new ImportOptions { Ids = ids }, Mission, higher)));
    }

    [Fact]
    public void Zones_alone_and_then_a_mission_give_what_both_at_once_do()
    {
        string zones = Collection(
            Feature(GeoPolygon(Ring(0, 120_000, 900, 121_000))), Feature(GeoPolygon(Ring(10, 0, 90, 90), Ring(30, 30, 60, 60))));
        Scenario atOnce = Import(zones, Mission).Scenario, inSteps = Import(Import(zones).Text(), Mission).Scenario;

        Assert.Equal((atOnce.Origin, 2), (inSteps.Origin, inSteps.KeepOut.Count));
        Assert.Equal(atOnce.AreaM, inSteps.AreaM);
        Assert.All(atOnce.KeepOut.Zip(inSteps.KeepOut), pair => Assert.True(pair.Second.Shape().Buffer(0.02).Covers(pair.First.Shape())));
        Assert.Equal(atOnce.KeepOut[1].Shape().Area, inSteps.KeepOut[1].Shape().Area, tolerance: 1);
    }

    [Fact]
    public void A_new_scenario_prefers_fail_safe_plans_and_an_earlier_one_keeps_what_it_has()
    {
        Scenario made = Import(Mission).Scenario;
        Scenario Added(Scenario earlier) => Import(ScenarioFile.Format(earlier), Mission.Replace("47\t8\t400", "47.001\t8\t400")).Scenario;

        Assert.Equal(FailSafeMode.Prefer, made.FailSafe);
        Assert.Equal(FailSafeMode.Off, Added(made with { FailSafe = FailSafeMode.Off }).FailSafe);
        Assert.Equal(9, Added(made with { AbortSpreadS = 9 }).AbortSpreadS);
    }

    [Fact]
    public void The_schema_keys_of_a_scenario_and_its_profile_are_written_again()
    {
        using var folder = new TempFolder();
        string marked = Import(Mission).Text()
            .Insert(1, "\"$schema\": \"s.json\",").Replace("\"model\"", "\"$schema\": \"p.json\", \"model\"");

        Import(marked, Mission).Save(folder["out.json"]);

        var written = JsonNode.Parse(File.ReadAllText(folder["out.json"]));
        Assert.Equal(("s.json", "p.json"), ((string)written["$schema"], (string)written["profiles"]["quad"]["$schema"]));
    }

    [Fact]
    public void A_scenario_too_far_away_to_have_kept_the_zones_near_a_mission_is_refused() => Assert.Contains(
        "may lack the zones", Refusal(Import(GeoPolygon(Ring(0, 300_000, 900, 301_000)), GeoJson).Text(), Mission));

    [Fact]
    public void A_written_scenario_keeps_its_fence_zones_and_vehicles_and_the_mission_takes_a_free_id()
    {
        Scenario before = ScenarioFile.Parse(Named("scenario"), "a");
        ImportResult result = Import(Named("scenario"), FieldPlan.Replace("\"inclusion\": true", "\"inclusion\": false"));

        Assert.Equal(ScenarioFile.Format(before), Import(Named("scenario")).Text());
        Assert.Equal(before.AreaM, result.Scenario.AreaM);
        Assert.Equal([1, 2, 3, 4, 5], result.Scenario.Vehicles.Select(task => task.Id));
        Assert.Equal((before.KeepOut.Count + 2, 1), (result.Scenario.KeepOut.Count, result.KeepIn));
        Assert.Contains("second scenario", Error(Named("scenario"), Named("scenario")));
    }

    [Fact]
    public void A_made_area_grows_for_a_new_mission_and_gives_way_to_a_fence()
    {
        string first = Import(Mission).Text();

        Assert.Equal(550, Import(first, List(Item(16, 499.5, 0, 10))).Scenario.AreaM.Max(corner => corner.East));
        Assert.Equal(200 * 200, Shape(Import(first, FenceList).Scenario.AreaM).Area, tolerance: 2);
        Assert.DoesNotContain("assumed", Import(first, FenceList).Text());
    }

    [Theory]
    [InlineData(390, 20, 110)]
    [InlineData(410, 10, 100)]
    public void When_the_ground_is_corrected_a_zone_holds_both_its_height_and_its_altitude(double groundM, double floorM, double ceilingM)
    {
        Scenario moved = Import(new ImportOptions { GroundAmslM = groundM }, Import(Mission, GeoJson).Text()).Scenario;

        Assert.Equal((floorM, ceilingM), (moved.KeepOut[1].FloorM, moved.KeepOut[1].CeilingM));
        Near(new Enu(30, 40, 20), ((MulticopterTask)moved.Vehicles[0]).Route[1].PositionM);
    }

    [Fact]
    public void An_unknown_ground_is_filled_in_by_a_later_home_unless_it_was_edited()
    {
        string zones = Import(Kml).Text();

        Assert.Equal(400, Import(zones, Mission).Scenario.Origin.AmslM);
        Assert.Equal(395, Import(zones.Replace("\"amslM\": 0", "\"amslM\": 395"), Mission).Scenario.Origin.AmslM);
        Assert.Contains("assumed[0]: must be", Error(zones.Replace("\"area\",", "\"aera\",")));
    }
}
