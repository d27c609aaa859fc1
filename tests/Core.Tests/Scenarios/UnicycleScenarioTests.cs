using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Tests.Files;

namespace SafePath.Core.Tests.Scenarios;

public class UnicycleScenarioTests
{
    private const string Paper = "paper.scenario.json";

    [Fact]
    public void The_papers_example_reads_as_written_with_no_origin_and_no_height()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Example(Paper));
        var third = (UnicycleTask)scenario.Vehicles[2];

        Assert.Equal((new GeoPoint(0, 0, 0), 0.1, 4), (scenario.Origin, scenario.SeparationM, scenario.Vehicles.Count));
        Assert.Equal((new Enu(-0.6, 0.6), new Enu(0.7, -0.7), 0.1, 0), (third.StartM, third.GoalM, third.GoalRadiusM, third.CruiseHeightM));
        Assert.Equal((null, PlanningMethod.Tracking, 0.075), (third.OwnMethod, third.Method, third.Profile.ErrorBoundM));
        Assert.InRange((third.Start.Forward - (new Enu(1, -1) / Math.Sqrt(2))).Length, 0, 1e-15);
    }

    [Theory]
    [InlineData(Paper, 4)]
    [InlineData("mixed.scenario.json", 4)]
    [InlineData("city.scenario.json", 50)]
    public void An_example_reads_back_to_the_last_bit_once_formatted(string example, int count)
    {
        Scenario first = ScenarioFile.Load(Repository.Example(example)), second = ScenarioFile.Parse(ScenarioFile.Format(first), "s.json");

        Assert.Equal(count, first.Vehicles.OfType<UnicycleTask>().Count());
        Assert.Equal(first.Vehicles, second.Vehicles);
        Assert.Equal(ScenarioFile.Format(first), ScenarioFile.Format(second));
    }

    [Theory]
    [InlineData("tracking", PlanningMethod.Tracking)]
    [InlineData("basic", PlanningMethod.Basic)]
    [InlineData("centralized", PlanningMethod.Centralized)]
    [InlineData("least-restrictive", PlanningMethod.LeastRestrictive)]
    public void A_vehicles_own_method_outranks_the_default_and_both_are_stored(string name, PlanningMethod own)
    {
        Scenario asked = With("vehicles/1/method", $"\"{name}\"").WithDefaultMethod(PlanningMethod.Basic);

        Assert.Equal(
            [PlanningMethod.Basic, own, PlanningMethod.Basic, PlanningMethod.Basic],
            ScenarioFile.Parse(ScenarioFile.Format(asked), "s.json").Vehicles.Select(task => task.Method));
    }

    [Theory]
    [InlineData(255)]
    [InlineData(1_000_000)]
    public void An_id_may_be_larger_than_a_MAVLink_system_id(int id) => Assert.Equal(id, With("vehicles/0/id", $"{id}").Vehicles[0].Id);

    [Theory]
    [InlineData("vehicles/0/id", "1000001", "vehicles[0].id: must be from 1 to 1000000")]
    [InlineData("vehicles/0/id", "0", "vehicles[0].id: must be from 1 to 1000000")]
    [InlineData("vehicles/3/id", "1", "vehicles[3].id: 1 is used twice")]
    [InlineData("vehicles/0/cruiseHeightM", "-1", "vehicles[0].cruiseHeightM: must be from 0 to 1000")]
    [InlineData("vehicles/0/cruiseHeightM", "1001", "vehicles[0].cruiseHeightM: must be from 0 to 1000")]
    [InlineData("vehicles/0/start/headingDeg", null, "vehicles[0].start: \"headingDeg\" is missing")]
    [InlineData("vehicles/0/start/headingDeg", "361", "vehicles[0].start.headingDeg: must be from -360 to 360")]
    [InlineData("vehicles/0/goal", """{ "latDeg": 0, "lonDeg": 0, "radiusM": 1 }""", "is in degrees, and the scenario has no \"origin\"")]
    [InlineData("vehicles/0/method", "\"centralised\"", "there is no method \"centralised\". Did you mean \"centralized\"?")]
    [InlineData("vehicles/0/method", "\"least restrictive\"", "Did you mean \"least-restrictive\"?")]
    [InlineData("vehicles/0/method", "\"Basic\"", "Did you mean \"basic\"?")]
    [InlineData("vehicles/0/method", "2", "vehicles[0].method: must be text in quotes")]
    [InlineData("profiles/paper/windMps", "-1", "profiles.paper.windMps: must be from 0 to 100")]
    public void A_mistake_is_refused_with_its_place(string path, string? json, string expected) =>
        Assert.Contains(expected, Refusal.Of("s.json", () => With(path, json)));

    [Fact]
    public void One_multicopter_makes_the_origin_necessary()
    {
        string quad = File.ReadAllText(Repository.Example("quad.profile.json"));

        Assert.Contains("\"origin\" is missing", Refusal.Of("s.json", () => With("profiles/quad", quad)));
    }

    private static Scenario With(string path, string? json) => ScenarioFile.Parse(Refusal.Edited(Paper, path, json), "s.json");
}
