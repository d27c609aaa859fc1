using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Tests.Files;

namespace SafePath.Core.Tests.Scenarios;

public class ScenarioFileTests
{
    private const string Crossing = "crossing.scenario.json";

    [Fact]
    public void The_example_reads_as_written()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Example(Crossing));
        var third = (MulticopterTask)scenario.Vehicles[2];

        Assert.Equal((new GeoPoint(47.397742, 8.545594, 489.4), 5), (scenario.Origin, scenario.SeparationM));
        Assert.Equal(new Enu(100, -100), scenario.AreaM[1]);
        Assert.Equal(("mast", new Enu(-32, -40)), (scenario.KeepOut[0].Name, scenario.KeepOut[0].PolygonM[0]));
        Assert.Equal([1, 2, 3, 4], scenario.Vehicles.Select(vehicle => vehicle.Id));
        Assert.Equal((new Enu(-60, 60), new Enu(70, -70), 5, 10), (third.StartM, third.GoalM, third.GoalRadiusM, third.CruiseHeightM));
        Assert.Equal((0, null), (third.ArriveByS, third.DepartAfterS));
    }

    [Fact]
    public void A_position_may_be_given_in_degrees()
    {
        // At this latitude and height a thousandth of a degree is 111.19 m north and 75.50 m east.
        Enu startM = With("vehicles/0/start", """{ "latDeg": 47.398742, "lonDeg": 8.544594, "headingDeg": 90 }""").Vehicles[0].StartM;

        Assert.InRange((startM - new Enu(-75.50, 111.19)).Length, 0, 0.01);
    }

    [Fact]
    public void A_profile_path_is_relative_to_the_scenario_with_either_slash()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["sub"]);
        File.Copy(Repository.Example("quad.profile.json"), Path.Combine(folder["sub"], "q.json"));
        File.WriteAllText(folder["s.json"], Refusal.Edited(Crossing, "profiles/quad", "\"sub\\\\q.json\""));

        Assert.Equal(ProfileFile.Load(Repository.Example("quad.profile.json")), ScenarioFile.Load(folder["s.json"]).Vehicles[0].Profile);
    }

    [Fact]
    public void A_formatted_scenario_reads_back_to_the_last_bit()
    {
        Scenario first = With("vehicles/1/goal", """{ "latDeg": 47.398, "lonDeg": 8.545, "radiusM": 7 }""");
        first = first with
        {
            KeepOut = [first.KeepOut[0] with { Name = "\"塔\" <b>" }],
            Vehicles = [.. first.Vehicles.Select(vehicle => vehicle.Id == 1 ? vehicle with { DepartAfterS = -99.5 } : vehicle)],
        };
        Scenario second = ScenarioFile.Parse(ScenarioFile.Format(first), "s.json");

        Assert.Equal(first.Vehicles, second.Vehicles);
        Assert.Equal((first.Origin, first.SeparationM, first.KeepOut[0].Name), (second.Origin, second.SeparationM, second.KeepOut[0].Name));
        Assert.Equal(first.AreaM, second.AreaM);
        Assert.Equal(first.KeepOut[0].PolygonM, second.KeepOut[0].PolygonM);
    }

    [Fact]
    public void Two_profiles_under_one_name_are_not_written_as_one()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Example(Crossing));
        var second = (MulticopterTask)scenario.Vehicles[1];
        MulticopterTask windier = second with { Profile = second.Profile with { WindMps = 9 } };

        Scenario mixed = scenario with { Vehicles = [scenario.Vehicles[0], windier] };
        Assert.Contains("\"quad\"", Assert.Throws<ArgumentException>(() => ScenarioFile.Format(mixed)).Message);
    }

    [Fact]
    public void Zones_and_their_names_are_optional()
    {
        Assert.Empty(With("keepOut", null).KeepOut);
        Assert.Equal("zone 1", With("keepOut/0/name", null).KeepOut[0].Name);
        Assert.Equal("zone 1", With("keepOut/0/name", "\" \"").KeepOut[0].Name);
    }

    [Theory]
    [InlineData("formatVersion", "2", "formatVersion: this SafePath reads versions up to 1. Upgrade")]
    [InlineData("model", "\"multicopter\"", "is a profile, and a scenario is needed")]
    [InlineData("keepout", "[]", "unknown key \"keepout\". Did you mean \"keepOut\"?")]
    [InlineData("separationM", "0", "separationM: must be from 0.01 to 10000")]
    [InlineData("area", null, "\"area\" is missing")]
    [InlineData("vehicles", "{}", "vehicles: must be a list in [ ], but is an object")]
    [InlineData("origin/latDeg", "86", "origin.latDeg: must be from -85 to 85")]
    [InlineData("origin/amslM", null, "origin: \"amslM\" is missing")]
    [InlineData("keepOut/0/heightM", "30", "keepOut[0]: unknown key \"heightM\"")]
    [InlineData("keepOut/0/name", "\"\\u001b[32mmast\"", "keepOut[0].name: holds the control character U+001B")]
    [InlineData("profiles/a\nb", "{}", "profiles: holds the control character U+000A")]
    [InlineData("profiles/quad", "\"none.json\"", "profiles.quad: there is no profile file \"none.json\"")]
    [InlineData("profiles/quad/lagS", "0", "profiles.quad.lagS: must be from")]
    [InlineData("vehicles/2/id", "1", "vehicles[2].id: 1 is used twice")]
    [InlineData("vehicles/0/id", "255", "must be from 1 to 254")]
    [InlineData("vehicles/0/profile", "\"Quad\"", "\"Quad\" is not in \"profiles\". Did you mean \"quad\"?")]
    [InlineData("profiles", "{}", "is not in \"profiles\". Add it.")]
    [InlineData("vehicles/0/method", "\"basic\"", "cannot be planned by \"basic\"")]
    [InlineData("vehicles/0/cruiseHeightM", "2", "must be from 3 to 1000")]
    [InlineData("vehicles/0/arriveByS", null, "vehicles[0]: \"arriveByS\" is missing")]
    [InlineData("vehicles/0/departAfter", "0", "Did you mean \"departAfterS\"?")]
    [InlineData("vehicles/0/goal/radiusM", null, "vehicles[0].goal: \"radiusM\" is missing")]
    [InlineData("vehicles/0/start/headingDeg", "400", "start.headingDeg: must be from -360 to 360")]
    [InlineData("vehicles/0/start/upM", "3", "unknown key \"upM\"")]
    [InlineData("vehicles/0/start/eastM", "50001", "must be from -50000 to 50000")]
    [InlineData("vehicles/0/start/latDeg", "47.4", "but not both")]
    [InlineData("vehicles/0/start", "{ \"latDeg\": 47.4 }", "\"lonDeg\" is missing")]
    [InlineData("vehicles/0/start", "{ \"latDeg\": 8.545594, \"lonDeg\": 47.397742 }", "swapped?")]
    [InlineData("vehicles/0/start", "{ \"latDeg\": -47.397742, \"lonDeg\": -171.454406 }", "is 20015.1 km from the origin")]
    [InlineData("vehicles/0/start", "{ \"latDeg\": 47.845, \"lonDeg\": 8.545594 }", "is 49.7 km from the origin; the limit is 49.5 km")]
    public void A_mistake_is_refused_with_its_place(string path, string? json, string expected) =>
        Assert.Contains(expected, Refusal.Of("s.json", () => With(path, json)));

    [Theory]
    [InlineData("at least 3 different corners, and this has 2", 0, 0, 9, 0, 9, 0, 0, 0)]
    [InlineData("no area", 0, 0, 1, 1, 2, 2)]
    [InlineData("cross", 0, 0, 9, 9, 9, 0, 0, 5)]
    [InlineData("cross", 0, 0, 9, 0, 9, 9, 4, 0, 0, 9)]
    [InlineData("cross", 0, 0, 9, 0, 5, 0, 5, 5)]
    public void A_polygon_whose_inside_is_ambiguous_is_refused(string expected, params int[] numbers) =>
        Assert.Contains(expected, Refusal.Of("s.json", () => Area(numbers.Chunk(2).Select(pair => new Enu(pair[0], pair[1])))));

    [Fact]
    public void A_concave_ring_may_repeat_corners_and_run_either_way()
    {
        Enu[] cornersM = [new(0, 0), new(9, 0), new(9, 9), new(5, 2), new(0, 9)];

        Assert.Equal(cornersM, Area([cornersM[0], .. cornersM, cornersM[0]]));
        Assert.Equal(cornersM.Reverse(), Area(cornersM.Reverse()));
    }

    [Fact]
    public void Many_corners_along_one_slanting_edge_do_not_count_as_crossing()
    {
        for (int tenths = 1; tenths < 40; tenths++)
        {
            Enu[] cornersM =
                [.. Enumerable.Range(0, 40).Select(i => new Enu(Math.Round(i * 1.1, 1), Math.Round(i * tenths / 10.0, 1))), new(-50, 50)];

            Assert.Equal(cornersM, Area(cornersM));
        }
    }

    private static Scenario With(string path, string? json) => ScenarioFile.Parse(Refusal.Edited(Crossing, path, json), "s.json");

    private static IReadOnlyList<Enu> Area(IEnumerable<Enu> cornersM) =>
        With("area", $"[{string.Join(',', cornersM.Select(corner => $"{{\"eastM\":{corner.East},\"northM\":{corner.North}}}"))}]").AreaM;
}
