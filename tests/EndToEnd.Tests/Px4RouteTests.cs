using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Precompute.Planning;
using Xunit.Abstractions;

namespace SafePath.EndToEnd.Tests;

public class Px4RouteTests(Demo demo, ITestOutputHelper output) : IClassFixture<Demo>
{
    [Px4Fact]
    public void On_real_PX4_a_sloping_survey_and_the_vehicle_that_crosses_it_keep_their_tubes_in_reversing_wind()
    {
        using var folder = new TempFolder();
        Scenario scenario = ScenarioFile.Load(Repository.Example("survey.scenario.json"));
        PlanFolder.Save(FleetPlanner.Plan(scenario, _ => TrackingTable.Load(demo.Table)), folder["plans"]);

        Ran ran = Ran.Safepath(
            "sitl", folder["plans"], "-o", folder["flight"], "--px4", Px4FactAttribute.BuildDir, "--wind", "reversing", "--json");

        output.WriteLine(ran.Output);
        Assert.Equal((0, "pass", "px4"), (ran.ExitCode, ran.Text("verdict"), ran.Text("autopilot")));
        Assert.All(ran.Vehicles, vehicle => Assert.True(vehicle.GetProperty("guaranteeHeld").GetBoolean()));
    }
}
