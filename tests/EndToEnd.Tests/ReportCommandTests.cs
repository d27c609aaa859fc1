using System.Diagnostics;
using System.Net;
using System.Text.Json;
using SafePath.EndToEnd.Tests.Browsing;
using SafePath.Mavlink;

namespace SafePath.EndToEnd.Tests;

public sealed class ReportCommandTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<Process> _services = [];

    private string Logs => Path.Combine(demo.Folder, "logs");

    public void Dispose()
    {
        foreach (Process service in _services)
        {
            service.Kill();
            service.WaitForExit();
            service.Dispose();
        }

        _folder.Dispose();
    }

    [Fact]
    public void The_demos_logs_pass_with_the_tracking_errors_that_the_simulator_measured()
    {
        Ran ran = Report(Logs);

        AssertAgree(demo.Result, ran);
        Assert.StartsWith("vehicle,t_s,east_m,north_m,up_m\n1,", File.ReadAllText(_folder["out/estimates.csv"]));
    }

    [Px4Fact]
    public void On_real_PX4_the_logs_pass_with_the_tracking_errors_that_the_simulator_measured()
    {
        var flown = Ran.Safepath("sitl", demo.Plans, "-o", _folder["px4"], "--px4", Px4FactAttribute.BuildDir, "--json");

        AssertAgree(flown, Report(_folder["px4/logs"]));
    }

    [Fact]
    public void A_cut_log_an_empty_one_and_a_missing_one_leave_nulls_and_no_pass()
    {
        Ran ran = Report(PartialCard());

        Assert.Equal((1, "incomplete"), (ran.ExitCode, ran.Text("verdict")));
        Assert.Contains("Left out", ran.Error);
        Assert.Equal(JsonValueKind.Null, ran.Json.GetProperty("minSeparationM").ValueKind);
        Assert.Equal(["arrived", "unknown", "unknown", "unknown"], ran.Vehicles.Select(each => each.GetProperty("outcome").GetString()));
        Assert.All(ran.Vehicles[1..], vehicle => Assert.All(
            ["guaranteeHeld", "insideTube", "maxErrorM"], key => Assert.Equal(JsonValueKind.Null, vehicle.GetProperty(key).ValueKind)));
    }

    [SharedTheory]
    [InlineData("01-ardupilot-sitl-mixed-v1-v2.tlog", "system 1 (ArduPilot, never armed) has no safepath-onboard")]
    [InlineData("02-px4-old-v1.tlog", "system 1 (PX4, never armed) has no safepath-onboard")]
    public void A_public_tlog_is_refused_with_what_it_holds(string name, string cause)
    {
        Ran ran = Report(Repository.Shared($"field-files/tlog/{name}"));

        Assert.Equal(1, ran.ExitCode);
        Assert.Contains(cause, ran.Text("error"));
        Assert.Empty(_folder.Contents());
    }

    [Fact]
    public void Bad_input_is_named_and_nothing_is_written()
    {
        (Ran Ran, string Words)[] cases =
        [
            (Report(), "--link is missing"),
            (Report(_folder["none.tlog"]), "no such file"),
            (Report(demo.Plans), "holds no .tlog"),
            (Report(Path.Combine(demo.Folder, "truth.csv")), "neither a tlog nor a flight record"),
            (Report(Logs, "--start", "noon"), "--start must be a time"),
            (Report(Logs, "--start", "2026-06-01T14:30:00"), "with its time zone"),
            (Ran.Safepath("report", demo.Plans, Logs, "-o", demo.Plans + "/"), "is the plan folder"),
        ];

        Assert.All(cases, each => Assert.Equal((2, true), (each.Ran.ExitCode, each.Ran.Error.Contains(each.Words))));
        Assert.Empty(_folder.Contents());
    }

    [Fact]
    public void Records_fetched_from_four_running_services_give_the_figures_of_their_logs()
    {
        string[] links = [.. Enumerable.Range(1, 4).SelectMany(id => new[] { "--link", Serve(id) })];
        Assert.True(SpinWait.SpinUntil(
            () => Enumerable.Range(1, 4).All(id => File.Exists(_folder[$"{id}/logs/00008.tlog"])), TimeSpan.FromMinutes(2)));

        Ran fetched = Report(links);

        AssertAgree(demo.Result, fetched);
        Assert.Equal(_folder["out/logs/vehicle-4/00007-flight.sprec"], fetched.Json.GetProperty("fetched")[3].GetString());
        Assert.Equal(fetched.Number("minSeparationM"), Report(Logs).Number("minSeparationM"));
    }

    [BrowserFact]
    public async Task On_a_phone_the_verdict_comes_first_and_no_figure_is_off_the_screen()
    {
        await using Tab tab = await Tab.OpenAsync(new Uri(Report(PartialCard()).Text("report")));
        await tab.PhotographAsync("report-from-logs");
        await tab.Page.SetViewportAsync(new() { Width = 360, Height = 640 });

        await tab.WaitUntilAsync("document.documentElement.scrollWidth <= innerWidth");
        await tab.WaitUntilAsync("[...document.querySelectorAll('#vehicles td')].every(td => td.getBoundingClientRect().right <= 360)");
        Assert.InRange(await tab.ValueAsync<double>("document.querySelector('h1').getBoundingClientRect().bottom"), 0, 320);
        Assert.Equal(["held", "not shown", "not shown", "not shown"], await tab.TextsAsync("[data-label=Guarantee]"));
        Assert.Empty(tab.Errors);
    }

    private static void AssertAgree(Ran flown, Ran reported)
    {
        Assert.True(reported.ExitCode == 0, reported.Output);
        Assert.Equal(("pass", true), (reported.Text("verdict"), reported.Json.GetProperty("simulated").GetBoolean()));
        Assert.Equal(4, reported.Vehicles.Count(vehicle => vehicle.GetProperty("guaranteeHeld").GetBoolean()));
        Assert.All(flown.Vehicles.Zip(reported.Vehicles), pair => Assert.Equal(
            pair.First.GetProperty("maxTrackingErrorM").GetDouble(), pair.Second.GetProperty("maxTrackingErrorM").GetDouble(), 0.01));
    }

    private Ran Report(params string[] args) => Ran.Safepath(["report", demo.Plans, .. args, "-o", _folder["out"], "--json"]);

    private string LogOf(int id) => Path.Combine(Logs, $"vehicle-{id}", "flight.tlog");

    private string PartialCard()
    {
        byte[] second = File.ReadAllBytes(LogOf(2));
        File.Copy(LogOf(1), _folder["00001-FLIGHT.TLOG"]);
        File.WriteAllBytes(_folder["00002-flight.tlog"], second[..(second.Length * 2 / 3)]);
        File.WriteAllBytes(_folder["00003-flight.tlog"], []);
        return _folder.Root;
    }

    /// <summary>Starts a service that has this vehicle's log on its card, and gives the link on which it is heard.</summary>
    private string Serve(int id)
    {
        File.Copy(LogOf(id), Path.Combine(Directory.CreateDirectory(_folder[$"{id}/logs"]).FullName, "00007-flight.tlog"));
        int port;
        using (var probe = UdpLink.Listen(new IPEndPoint(IPAddress.Loopback, 0)))
        {
            port = probe.LocalPort;
        }

        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "safepath-onboard.dll"),
            "--config", "none", "--link", $"udpout://127.0.0.1:{port}", "--system-id", $"{id}", "--state", _folder[$"{id}"],
        ];
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        _services.Add(Process.Start(new ProcessStartInfo(dotnet, arguments) { RedirectStandardOutput = true }));
        return $"udpin://127.0.0.1:{port}";
    }
}
