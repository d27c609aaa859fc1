using System.Text.Json;

namespace SafePath.EndToEnd.Tests;

[Collection(nameof(Demo))]
public sealed class LiveCommandTests(Demo demo) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_live_fleet_begins_with_no_plans_and_writes_nothing_if_nothing_was_flown()
    {
        using Running sitl = Running.LiveSitl(demo.Plans, _folder);

        Ran status = sitl.Run("status"), ended = sitl.Stop();

        Assert.Equal((1, 4), (status.ExitCode, status.Vehicles.Length));
        Assert.All(status.Vehicles, vehicle => Assert.Contains("no plan is stored", vehicle.GetRawText()));
        Assert.Equal(0, ended.ExitCode);
        Assert.Contains("Nothing was flown", ended.Error);
        Assert.True(JsonElement.DeepEquals(sitl.Ready, ended.Json));
        Assert.False(Directory.Exists(_folder["flight"]));
    }

    [Fact]
    public void A_fault_strikes_a_live_flight_and_ends_with_it_so_that_the_log_can_be_fetched()
    {
        Assert.Equal(0, Ran.Safepath("plan", Repository.Example("hop.scenario.json"), "-o", _folder["plans"], "--show", "none").ExitCode);
        using Running sitl = Running.LiveSitl(_folder["plans"], _folder, "--fault", "link-loss", "--speed", "20");
        sitl.Insist("upload");
        sitl.Insist("start");
        sitl.WaitFor("All are down");

        Ran report = sitl.Run("report"), ended = sitl.Stop();

        Assert.False(report.Json.TryGetProperty("error", out _), report.Error + ended.Error);
        Assert.Equal((1, "fail", 1), (report.ExitCode, report.Text("verdict"), ended.ExitCode));
        Assert.Contains("\"handed-over\"", File.ReadAllText(_folder["flight/verdict.json"]));
        Assert.Contains("Simulator: link-loss", File.ReadAllText(_folder["flight/report.html"]));
    }

    [Theory]
    [InlineData("--speed needs --live", "sitl", "-o", "OUT", "--speed", "2")]
    [InlineData("--output", "sitl")]
    [InlineData("--live is one run", "sitl", "--live", "--wind", "all")]
    [InlineData("--live is one run", "sitl", "--live", "--fault", "random")]
    [InlineData("SIH flies in real time", "sitl", "--live", "--px4", "OUT", "--physics", "sih", "--speed", "2")]
    [InlineData("there is no such key", "sitl", "--live", "-o", "OUT", "--key", "OUT")]
    [InlineData("one IPv4 address", "console", "--bind", "0.0.0.0")]
    [InlineData("one IPv4 address", "console", "--bind", "laptop")]
    public void Options_that_do_not_go_together_are_named_before_anything_listens(string words, string command, params string[] options)
    {
        Ran ran = Ran.Safepath([command, demo.Plans, .. options.Select(option => option.Replace("OUT", _folder["out"]))]);

        Assert.Equal(2, ran.ExitCode);
        Assert.Contains(words, ran.Error);
    }
}
