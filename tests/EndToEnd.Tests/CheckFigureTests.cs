using System.Text.Json.Nodes;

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
}
