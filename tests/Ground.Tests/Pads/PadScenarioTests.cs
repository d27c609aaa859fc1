using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Ground.Pads;
using SafePath.Mavlink;

namespace SafePath.Ground.Tests.Pads;

public sealed class PadScenarioTests : IDisposable
{
    private const string Text = """
        // Zürich, north field
        { "$schema": "../schemas/scenario.schema.json",
          "origin": { "latDeg": 47, "lonDeg": 8, "amslM": 400 }, "separationM": 5,
          "area": [{ "eastM": -99, "northM": -99 }, { "eastM": 99, "northM": -99 }, { "eastM": 0, "northM": 99 }],
          "keepOut": [{ "name": "wire", "ceilingM": 9,
            "polygon": [{ "eastM": 0, "northM": 70 }, { "eastM": 5, "northM": 70 }, { "eastM": 0, "northM": 75 }] }],
          "profiles": { "quad": "quad.profile.json" },
          "vehicles": [
            { "id": 1, "profile": "quad", "start": { "eastM": 10, "northM": 20 }, "goal": { "eastM": 10.5, "northM": 20 },
              "waypoints": [
                { "eastM": 10, "northM": 20, "heightM": 12 }, /* take-off */
                { "eastM": 40, "northM": 40, "heightM": 13 }, { "eastM": 11, "northM": 21, "heightM": 14 },
                { "eastM": -40, "northM": 40, "heightM": 15 }, { "eastM": 10.5, "northM": 20, "heightM": 16 },
              ] },
            { "id": 2, "profile": "quad", "cruiseHeightM": 8, "start": { "latDeg": 47, "lonDeg": 8 },
              "goal": { "eastM": 0, "northM": -50, "radiusM": 5 }, "arriveByS": 0 } ] }
        """;

    private readonly TempFolder _folder = new();
    private readonly Scenario _drawn;

    public PadScenarioTests()
    {
        File.Copy(Repository.Example("quad.profile.json"), _folder["quad.profile.json"]);
        _drawn = ScenarioFile.Parse(Text, _folder["drawn.json"]);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Only_the_ground_the_pads_and_what_is_at_home_change()
    {
        PadPlacement placement = Place(new Enu(13, 16, 0.1), new Enu(0, 0, 0.5));

        string text = PadScenario.Rewrite(Text, _folder["drawn.json"], placement, _folder["out.json"]);

        string expected = Text.Replace("400 }", "400.3 }")
            .Replace("\"eastM\": 10, \"northM\": 20", "\"eastM\": 13, \"northM\": 16")
            .Replace("\"eastM\": 10.5, \"northM\": 20", "\"eastM\": 13.5, \"northM\": 16");
        Assert.Equal(expected, text);
        Assert.Empty(placement.Warnings);
    }

    [Fact]
    public void A_pad_in_degrees_stays_in_degrees_and_a_profile_is_found_from_another_folder()
    {
        string path = _folder["new/out.json"];

        string text = PadScenario.Rewrite(Text, _folder["drawn.json"], Place(new Enu(10, 20, 30), new Enu(-4, 3, 30)), path);

        Scenario scenario = ScenarioFile.Parse(text, path);
        Assert.Contains("\"start\": { \"latDeg\": 47.00002", text);
        Assert.InRange((scenario.Vehicles[1].StartM - new Enu(-4, 3)).Length, 0, 0.002);
        Assert.Equal(_drawn.Vehicles[1] with { StartM = default }, scenario.Vehicles[1] with { StartM = default });
        Assert.Equal(430, scenario.Origin.AmslM);
    }

    [Theory]
    [InlineData(1.3, true)]
    [InlineData(1.5, false)]
    public void Pads_that_differ_by_more_than_preflight_allows_are_named(double apartM, bool level)
    {
        PadPlacement placement = Place(new Enu(10, 20), new Enu(0, 0, apartM));

        Assert.Equal(level, placement.IsLevel);
        Assert.Equal(!level, placement.Warnings.Any(text => text.StartsWith("Vehicle 2 stands 0.75 m above", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_coarse_receiver_swapped_vehicles_and_zones_that_rose_with_the_ground_are_warned_of()
    {
        string warnings = string.Join('\n', Place(new Enu(1, 1, 6), new Enu(9, 19, 6), accuracyM: 1.4).Warnings);

        Assert.Contains("Vehicle 1's receiver states an accuracy of 1.4 m", warnings);
        Assert.Contains("Vehicle 2 stands much nearer the pad drawn for vehicle 1", warnings);
        Assert.Contains("now 6.0 m higher", warnings);
    }

    [Fact]
    public void A_vehicle_far_from_its_drawn_pad_is_refused_even_at_the_antipode()
    {
        MeasuredPad[] antipode = [new(2, new GeoPoint(-47, -172, 400), null, null, GpsFix.Fix3D)];

        Assert.Matches("^Vehicle 2 is at .*, 60 m from", Assert.Throws<RefusalException>(() => Place(default, new Enu(0, 60))).Message);
        Assert.Throws<RefusalException>(() => new PadPlacement(_drawn, antipode, 50));
    }

    private PadPlacement Place(Enu firstM, Enu secondM, double accuracyM = 0.02)
    {
        MeasuredPad At(int id, Enu placeM) => new(id, new ScenarioFrame(_drawn.Origin).ToGeo(placeM), accuracyM, accuracyM, GpsFix.Fix3D);
        return new PadPlacement(_drawn, [At(1, firstM), At(2, secondM)], withinM: 50);
    }
}
