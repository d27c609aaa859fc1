using System.Text.Json.Nodes;
using SafePath.Core.Scenarios;

namespace SafePath.Core.Tests.Scenarios;

public class FailSafeKeyTests
{
    [Fact]
    public void A_scenario_without_the_keys_is_ordinary_and_is_written_without_them()
    {
        Scenario scenario = Read();

        Assert.Equal((FailSafeMode.Off, 3), (scenario.FailSafe, scenario.AbortSpreadS));
        Assert.DoesNotMatch("failSafe|abortSpreadS|heightRangeM", ScenarioFile.Format(scenario));
    }

    [Fact]
    public void The_keys_survive_writing_and_a_vehicles_own_range_comes_before_the_scenarios()
    {
        Scenario first = Read(
            """{ "failSafe": "require", "abortSpreadS": 8, "heightRangeM": [20, 60] }""",
            """{ "heightRangeM": [30, 35], "cruiseHeightM": null }""");

        Scenario again = ScenarioFile.Parse(ScenarioFile.Format(first), "again.json");

        Assert.Equal((FailSafeMode.Require, 8), (again.FailSafe, again.AbortSpreadS));
        Assert.Equal([new(30, 35), new(20, 60)], again.Vehicles.Take(2).Select(task => ((MulticopterTask)task).HeightRangeM.Value));
    }

    [Theory]
    [InlineData("""{ "failSafe": true }""", "{}", "failSafe: must be \"require\", \"prefer\" or \"off\"")]
    [InlineData("""{ "failSafe": "required" }""", "{}", "failSafe: must be \"require\"")]
    [InlineData("""{ "failsafe": "require" }""", "{}", "\"failSafe\"")]
    [InlineData("""{ "heightRangeM": [60, 20] }""", "{}", "heightRangeM: must give the lower height first")]
    [InlineData("{}", """{ "heightRangeM": [20] }""", "must be two heights")]
    [InlineData("{}", """{ "heightRangeM": [1, 20] }""", "heightRangeM[0]")]
    [InlineData("{}", """{ "heightRangeM": [10, 20], "waypoints": [{ "eastM": 0, "northM": 0 }] }""", "flies to a goal")]
    [InlineData("{}", """{ "cruiseHeightM": null }""", "\"cruiseHeightM\" is missing")]
    public void A_wrong_value_is_named(string top, string vehicle, string says) =>
        Assert.Contains(says, Assert.Throws<InputException>(() => Read(top, vehicle)).Message);

    /// <summary>The crossing, with keys set at its top and in its first vehicle. A null removes the key.</summary>
    private static Scenario Read(string top = "{}", string vehicle = "{}")
    {
        JsonNode json = JsonNode.Parse(File.ReadAllText(Repository.Example("crossing.scenario.json")));
        foreach (var (target, changes) in new[] { (json.AsObject(), top), (json["vehicles"][0].AsObject(), vehicle) })
        {
            foreach (var (key, value) in JsonNode.Parse(changes).AsObject())
            {
                target.Remove(key);
                if (value is not null)
                {
                    target[key] = value.DeepClone();
                }
            }
        }

        return ScenarioFile.Parse(json.ToJsonString(), "field.json");
    }
}
