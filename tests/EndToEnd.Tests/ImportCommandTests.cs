using System.Text.Json;
using SafePath.Core.Scenarios;

namespace SafePath.EndToEnd.Tests;

public sealed class ImportCommandTests : IDisposable
{
    private const string Zone = """{ "type": "Polygon", "coordinates": [[[8.54, 47.39], [8.55, 47.39], [8.55, 47.4], [8.54, 47.4]]] }""";

    private static readonly string Field = Repository.Example("field.plan");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_example_imports_with_its_counts_and_warnings_and_may_be_imported_again()
    {
        Ran text = Ran.Safepath("import", Field, "-o", _folder["field.json"]);
        Ran ran = Ran.Safepath("import", Field, "-o", _folder["field.json"], "--json");

        Assert.Equal((0, 0), (text.ExitCode, ran.ExitCode));
        Assert.Equal([1, 4, 1, 1], new[] { "vehicles", "waypoints", "keepOut", "keepIn" }.Select(ran.Number));
        Assert.Contains("item 5: a camera command", ran.Json.GetProperty("warnings")[0].GetString());
        Assert.Contains("Vehicle 1 (quad) has its pad at 47.3977420,8.5455940.", text.Output);
        Assert.Equal(489.4, ScenarioFile.Load(_folder["field.json"]).Origin.AmslM);
    }

    [Theory]
    [InlineData("quad", 0.7, true)]
    [InlineData("gps", 8, false)]
    public void An_example_profile_is_taken_by_name_and_one_that_needs_RTK_is_said_to(string name, double errorM, bool needsRtk)
    {
        Ran ran = Ran.Safepath("import", Field, "--profile", name, "-o", _folder["field.json"]);

        var task = (MulticopterTask)ScenarioFile.Load(_folder["field.json"]).Vehicles[0];
        Assert.Equal((name, errorM, needsRtk), (task.ProfileName, task.Profile.NavigationErrorM, ran.Output.Contains("needs RTK")));
    }

    [Fact]
    public void Every_option_reaches_the_scenario()
    {
        File.WriteAllText(_folder["south"], "QGC WPL 110\n0 1 0 0 0 0 0 0 0 0 0 1\n1 0 3 16 0 0 0 0 -35.363 149.165 20 1\n");
        File.WriteAllText(_folder["land"], """{ "type": "Polygon", "coordinates": [[[149.1, -35.4], [149.2, -35.4], [149.17, -35.3]]] }""");
        File.WriteAllText(_folder["calm.profile.json"], File.ReadAllText(Repository.Example("quad.profile.json")).Replace(": 6,", ": 2,"));

        Ran ran = Ran.Safepath(
            "import", "--keep-in", _folder["land"], _folder["south"], "--home", "-35.364,149.166", "--ground-amsl", "-12.5", "--id", "9",
            "--separation", "8", "--profile", _folder["calm.profile.json"], "-o", _folder["out"], "--json");
        Scenario scenario = ScenarioFile.Load(_folder["out"]);
        JsonElement pad = ran.Json.GetProperty("pads")[0];

        Assert.Equal((9, -35.364), (pad.GetProperty("id").GetInt32(), pad.GetProperty("latDeg").GetDouble()));
        Assert.Equal((-12.5, 8, 1, 0), (ran.Number("groundAmslM"), scenario.SeparationM, ran.Number("keepIn"), ran.Number("keepOut")));
        Assert.Equal(("calm", 2), (scenario.Vehicles[0].ProfileName, scenario.Vehicles[0].Profile.WindMps));
    }

    [Fact]
    public void Zones_alone_are_a_scenario_that_plan_says_has_no_vehicles()
    {
        File.WriteAllText(_folder["zones.txt"], Zone);

        Ran import = Ran.Safepath("import", _folder["zones.txt"], "-o", _folder["site.json"], "--json");
        Ran plan = Ran.Safepath("plan", _folder["site.json"], "-o", _folder["plans"]);

        Assert.Equal((0, 1, 2), (import.Number("vehicles"), import.Number("keepOut"), plan.ExitCode));
        Assert.Contains("has no vehicles", plan.Error);
        Assert.Contains("safepath import", Ran.Safepath("plan", Field, "-o", _folder["plans"]).Error);
    }

    [LinuxFact]
    public void No_input_is_replaced_even_through_a_link_nor_any_file_that_is_no_scenario()
    {
        File.WriteAllText(_folder["zones.json"], Zone);
        File.WriteAllText(_folder["fleet.json"], """{ "vehicles": ["red", "blue"], "area": "north field" }""");
        Ran.Safepath("import", _folder["zones.json"], "-o", _folder["site.json"]);
        using var elsewhere = new TempFolder();
        Directory.CreateSymbolicLink(elsewhere["link"], _folder.Root);
        string[] before = _folder.Contents();

        Assert.Contains("replace this input", Ran.Safepath("import", _folder["site.json"], Field, "-o", elsewhere["link/site.json"]).Error);
        Assert.Contains("is no scenario", Ran.Safepath("import", Field, "-o", _folder["zones.json"]).Error);
        Assert.Contains("is no scenario", Ran.Safepath("import", Field, "-o", _folder["fleet.json"]).Error);
        Assert.Equal(before, _folder.Contents());
    }

    [Theory]
    [InlineData("\"vehicleType\": 2", "\"vehicleType\": 1", 1)]
    [InlineData("\"items\"", "items", 2)]
    public void A_refusal_exits_with_1_and_a_damaged_file_with_2_and_neither_writes(string from, string to, int exitCode)
    {
        File.WriteAllText(_folder["a.plan"], File.ReadAllText(Field).Replace(from, to));

        Ran ran = Ran.Safepath("import", _folder["a.plan"], "-o", _folder["out"], "--json");

        Assert.Equal((exitCode, false), (ran.ExitCode, File.Exists(_folder["out"])));
        Assert.StartsWith(_folder["a.plan"], ran.Text("error"));
    }
}
