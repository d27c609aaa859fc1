using System.Text.Json.Nodes;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.EndToEnd.Tests;

public sealed class CheckFigureTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_separation_at_the_papers_scale_keeps_its_digits_and_is_never_rounded_up()
    {
        // The same flight twice, one above the other.
        JsonNode scenario = JsonNode.Parse(File.ReadAllText(Repository.Example("paper.scenario.json")));
        JsonNode low = scenario["vehicles"][0].DeepClone(), high = low.DeepClone();
        (high["id"], high["cruiseHeightM"]) = (2, 0.1234569);
        scenario["vehicles"] = new JsonArray(low, high);
        File.WriteAllText(_folder["stack.json"], scenario.ToJsonString());
        Assert.Equal(0, Ran.Safepath("plan", _folder["stack.json"], "-o", _folder["plans"], "--method", "basic").ExitCode);

        Ran json = Ran.Safepath("check", _folder["plans"], "--json");

        Assert.Equal((0.123456, 0.123456), (json.Number("minSeparationM"), json.Number("minTubeGapM")));
        Assert.StartsWith(
            "PASS: the planned positions come within 0.123456 m, and the tubes or sets come within 0.123456 m",
            Ran.Safepath("check", _folder["plans"]).Output);
    }

    [Fact]
    public void Released_plans_are_told_who_endangers_whom_and_fail_only_if_they_must_be_fail_safe()
    {
        FleetPlan fleet = PlanFolder.Load(Path.Combine(Repository.Root, "tests", "released", "cdf274c", "plans", "crossing"));
        PlanFolder.Save(fleet, _folder["off"]);
        PlanFolder.Save(fleet with { Scenario = fleet.Scenario with { FailSafe = FailSafeMode.Require } }, _folder["require"]);

        Ran off = Ran.Safepath("check", _folder["off"], "--json"), required = Ran.Safepath("check", _folder["require"]);

        JsonNode json = JsonNode.Parse(off.Output);
        JsonNode worst = json["hazards"].AsArray().Where(each => (string)each["cause"] == "stop").MinBy(each => (double)each["gapM"]);
        double worstS = (double)worst["worstS"];
        Assert.Equal((0, false), (off.ExitCode, (bool)json["failSafe"]));
        Assert.Contains(worst["spansS"].AsArray(), span => (double)span[0] <= worstS && worstS <= (double)span[1]);
        Assert.True((double)worst["gapM"] < fleet.Scenario.SeparationM);
        Assert.Equal(1, required.ExitCode);
        Assert.Contains("Not fail-safe", required.Output);
        Assert.Contains($"Vehicle {worst["vehicle"]} endangers vehicle {worst["other"]} if it stops from", required.Output);
    }
}
