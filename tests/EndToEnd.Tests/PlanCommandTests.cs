using System.Text.Json;
using SafePath.Core.Plans;

namespace SafePath.EndToEnd.Tests;

public sealed class PlanCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_basic_method_needs_no_table_is_recorded_and_is_printed_at_the_papers_scale()
    {
        string[] line = ["plan", Repository.Example("paper.scenario.json"), "-o", _folder.Root, "--method", "basic", "--show", "none"];
        Ran text = Ran.Safepath(line), json = Ran.Safepath([.. line, "--json"]);
        FleetPlan stored = PlanFolder.Load(_folder.Root);

        Assert.Equal((0, 0, 0), (text.ExitCode, json.ExitCode, Ran.Safepath("check", _folder.Root).ExitCode));
        Assert.Empty(Directory.GetFiles(_folder.Root, "*.sptable"));
        Assert.All(stored.Scenario.Vehicles, task => Assert.Equal(PlanningMethod.Basic, task.OwnMethod));
        Assert.Equal(4, json.Vehicles.Length);
        foreach (var (printed, vehicle) in json.Vehicles.Zip(stored.Vehicles))
        {
            Assert.Equal(("basic", 0), (printed.GetProperty("method").GetString(), printed.GetProperty("tubeRadiusM").GetDouble()));
            Assert.Equal(vehicle.Plan.DepartS, printed.GetProperty("departS").GetDouble(), 1e-6);
            Assert.Equal(JsonValueKind.Null, printed.GetProperty("boundM").ValueKind);
            Assert.Equal(JsonValueKind.Null, printed.GetProperty("columnRadiusM").ValueKind);
            Assert.Matches($@"{vehicle.Task.Id} +basic +{vehicle.Plan.DepartS:0.000} s +0.000 s", text.Output);
        }
    }

    [Fact]
    public void A_swap_of_pads_is_planned_warned_of_or_refused_as_the_fail_safe_option_says()
    {
        string swap = Repository.Example("fleets/swap-8.scenario.json");
        Ran Plan(string mode) => Ran.Safepath("plan", swap, "-o", _folder[mode], "--fail-safe", mode, "--show", "none", "--json");

        var (off, prefer, require) = (Plan("off"), Plan("prefer"), Plan("require"));

        Assert.Equal((0, 0, 1), (off.ExitCode, prefer.ExitCode, require.ExitCode));
        Assert.Empty(off.Json.GetProperty("warnings").EnumerateArray());
        Assert.False(prefer.Json.GetProperty("failSafe").GetBoolean());
        Assert.Contains("1 and 5", prefer.Json.GetProperty("warnings")[0].GetString());
        Assert.Contains("cannot count on a pad being left", require.Output + require.Error);
        Assert.False(Directory.Exists(_folder["require"]));
    }

    [Fact]
    public void Another_method_than_tracking_for_a_multicopter_is_bad_input()
    {
        Ran ran = Ran.Safepath("plan", Repository.Example("crossing.scenario.json"), "-o", _folder["plans"], "--method", "basic");

        Assert.Equal(2, ran.ExitCode);
        Assert.StartsWith("Vehicle 1 is a multicopter, which cannot be planned by \"basic\"", ran.Error);
        Assert.Empty(_folder.Contents());
    }
}
