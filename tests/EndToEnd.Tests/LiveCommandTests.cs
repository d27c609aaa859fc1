using System.Text.Json;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Control;

namespace SafePath.EndToEnd.Tests;

public sealed class LiveCommandTests(Demo demo) : IClassFixture<Demo>, IDisposable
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
        Assert.All(status.Vehicles, vehicle => Assert.Matches(@"^PX4 1\.\d+\.\d+", vehicle.GetProperty("firmware").GetString()));
        Assert.Equal(4, status.Json.GetProperty("links")[0].GetProperty("vehicles").GetInt32());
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

    [Fact]
    public async Task A_vehicle_away_from_its_pad_flies_by_the_library_once_the_pad_is_measured_and_is_judged_by_the_new_plan()
    {
        string scenario = Repository.Example("hop.scenario.json");
        Assert.Equal(0, Ran.Safepath("plan", scenario, "-o", _folder["drawn"], "--show", "none").ExitCode);
        using Running sitl = Running.LiveSitl(_folder["drawn"], _folder, "--pad-offset", "-3,4", "--speed", "20");
        string[] link = ["--link", sitl.Ready.GetProperty("link").GetString()];

        Ran pads = Ran.Safepath(["pads", scenario, "-o", _folder["measured.json"], "--average", "1", "--json", .. link]);
        Assert.Equal(0, Ran.Safepath("plan", _folder["measured.json"], "-o", _folder["measured"], "--show", "none").ExitCode);
        await FlyAsync(new() { Links = [link[1]], Plan = PlanFolder.Load(_folder["measured"]), KeyPath = _folder["operator.key"] });
        sitl.WaitFor("All are down");

        Assert.Equal(5, pads.Json.GetProperty("pads")[0].GetProperty("movedM").GetDouble(), 0.7);
        Assert.Equal(0, sitl.Stop().ExitCode);
        Assert.Contains("\"verdict\": \"pass\"", File.ReadAllText(_folder["flight/verdict.json"]));
        Assert.Contains("as uploaded", File.ReadAllText(_folder["flight/report.html"]));
    }

    [Fact]
    public void A_vehicle_with_its_default_parameters_is_not_ready()
    {
        Assert.Equal(0, Ran.Safepath("plan", Repository.Example("hop.scenario.json"), "-o", _folder["plans"], "--show", "none").ExitCode);
        using Running sitl = Running.LiveSitl(_folder["plans"], _folder, "--default-parameters");
        sitl.Insist("upload");

        Ran status = sitl.Run("status");

        Assert.Equal(1, status.ExitCode);
        Assert.Contains("COM_OBL_RC_ACT", status.Output);
    }

    [Theory]
    [InlineData("--pad-offset needs --live", "sitl", "-o", "OUT", "--pad-offset", "3,4")]
    [InlineData("--default-parameters needs --live", "sitl", "-o", "OUT", "--default-parameters")]
    [InlineData("metres east and north", "sitl", "--live", "--pad-offset", "5")]
    [InlineData("metres east and north", "sitl", "--live", "--pad-offset", "NaN,1")]
    [InlineData("--physics sih needs --px4", "sitl", "-o", "OUT", "--physics", "sih")]
    [InlineData("Leave out --gps standard", "sitl", "-o", "OUT", "--px4", "OUT", "--physics", "sih", "--gps", "standard")]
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

    /// <summary>Uploads, cancels one start in its countdown, and then flies.</summary>
    private static async Task FlyAsync(GroundStationOptions options)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(5)), cancel = new();
        await using var station = GroundStation.Open(options);
        async Task<VehicleState> When(Func<VehicleState, bool> holds) => await station
            .WatchAsync(TimeSpan.FromMilliseconds(20), patience.Token).Select(status => status.Vehicles[0]).FirstAsync(holds);

        await InsistAsync(() => station.UploadAsync());
        await When(vehicle => vehicle.IsReady);
        Task<OrderResult> cancelled = InsistAsync(() => station.StartAsync(TimeSpan.FromMinutes(9), cancel.Token));
        Assert.False((await When(vehicle => vehicle.Phase == FlightPhase.Countdown)).IsDown);
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        Assert.Equal(FlightOutcome.Refused, (await station.GetStatusAsync()).Vehicles[0].Outcome);

        OrderResult started = await InsistAsync(() => station.StartAsync());
        Assert.InRange(started.FirstDeparture.Value, DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddHours(1));
        Assert.Equal(FlightOutcome.Arrived, (await When(vehicle => vehicle.IsDown)).Outcome);
    }

    /// <summary>As <see cref="Running.Insist(string)"/>.</summary>
    private static async Task<OrderResult> InsistAsync(Func<Task<OrderResult>> order, int retries = 3)
    {
        try
        {
            return await order();
        }
        catch (OrderFailedException) when (retries > 0)
        {
            return await InsistAsync(order, retries - 1);
        }
    }
}
