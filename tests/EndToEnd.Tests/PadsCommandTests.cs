using SafePath.Core.Frames;
using SafePath.Core.Scenarios;

namespace SafePath.EndToEnd.Tests;

public sealed class PadsCommandTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private static readonly string Crossing = Repository.Example("crossing.scenario.json");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Pads_drawn_in_the_wrong_place_and_at_the_wrong_altitude_are_found_with_no_plan_and_no_key()
    {
        Scenario truth = ScenarioFile.Load(Crossing);
        File.WriteAllText(_folder["field.json"], ScenarioFile.Format(truth with
        {
            Origin = truth.Origin with { AmslM = 0 },
            Vehicles = [.. truth.Vehicles.Select(task => task with { StartM = task.StartM + new Enu(3, 4) })],
        }));
        using Running sitl = Running.LiveSitl(demo.Plans, _folder);
        string link = sitl.Command("status").SkipWhile(word => word != "--link").ElementAt(1);

        Ran ran = Ran.Safepath(
            "pads", _folder["field.json"], "--link", link, "-o", _folder["field.json"], "--average", "1", "--wait", "60");

        Scenario found = ScenarioFile.Load(_folder["field.json"]);
        Assert.True(ran.ExitCode == 0, ran.Error);
        Assert.Equal(truth.Origin.AmslM, found.Origin.AmslM, 0.7);
        Assert.All(truth.Vehicles.Zip(found.Vehicles), pair => Assert.InRange((pair.First.StartM - pair.Second.StartM).Length, 0, 0.7));
    }

    [Fact]
    public void Nothing_is_written_if_a_vehicle_is_missing_or_the_output_is_another_kind_of_file()
    {
        string[] args = ["pads", Crossing, "--link", $"udpin://127.0.0.1:{Running.FreeUdpPort()}", "--average", "1", "--wait", "0", "-o"];
        File.WriteAllText(_folder["notes.txt"], "mine");
        string[] before = _folder.Contents();

        Ran unheard = Ran.Safepath([.. args, _folder["out.json"]]), other = Ran.Safepath([.. args, _folder["notes.txt"]]);

        Assert.Equal((1, 2), (unheard.ExitCode, other.ExitCode));
        Assert.Contains("Vehicle 4 is not heard", unheard.Error);
        Assert.Equal(before, _folder.Contents());
    }
}
