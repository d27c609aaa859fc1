using System.Text.Json;
using SafePath.Core.Plans;
using SafePath.Precompute.Planning;

namespace SafePath.EndToEnd.Tests.Browsing;

public class ConsoleBrowserTests(Demo demo) : IClassFixture<Demo>
{
    [BrowserFact]
    public async Task The_console_uploads_starts_and_aborts_a_live_fleet_and_shows_when_it_falls_silent()
    {
        using var folder = new TempFolder();
        FleetPlan crossing = ReportBrowserTests.WithHostileZone(PlanFolder.Load(demo.Plans));
        var pair = crossing.Scenario with { Vehicles = [.. crossing.Scenario.Vehicles.Take(2)] };
        PlanFolder.Save(FleetPlanner.Plan(pair, _ => crossing.Vehicles[0].Table), folder["plans"]);
        using Running sitl = Running.LiveSitl(folder["plans"], folder);
        using var console = new Running(sitl.Command("console"));
        var url = new Uri(console.Ready.GetProperty("url").GetString());
        await using Tab tab = await Tab.OpenAsync(url);

        await tab.WaitForTextAsync("#vehicle-2 li", "no plan is stored");
        Assert.True(await tab.ValueAsync<bool>("document.getElementById('start').disabled"));
        Assert.Contains(await tab.TextsAsync("#map title"), text => text.Contains(Tab.HostileName));
        await tab.PhotographAsync("not-ready");
        await tab.PressUntilAsync("document.querySelector('progress:not([hidden])')", "#upload");
        await tab.PhotographAsync("uploading");
        await tab.WaitForTextAsync("#title", "Ready to start");
        await tab.PhotographAsync("ready");

        // One press does not start.
        await tab.PressUntilAsync("!document.getElementById('confirmation').hidden", "#start");
        await tab.WaitForTextAsync("#question", "Start vehicles 1, 2?");
        await tab.PhotographAsync("confirming");
        Assert.DoesNotContain(tab.Requests, asked => asked.Contains("/start"));
        await tab.PressUntilAsync("document.getElementById('title').textContent.startsWith('Take-off in')", "#confirm", "#start");
        await tab.PhotographAsync("countdown");

        await tab.WaitForTextAsync("#vehicle-1 .state", "Flying");
        await tab.WaitForTextAsync("#vehicle-2 .state", "Flying");
        await tab.WaitForTextAsync("#headline.good", "Flying");
        await tab.WaitForTextAsync("#vehicle-1 dl", "Room left");
        await tab.WaitUntilAsync("document.querySelectorAll('#map .ring, #map .marker').length === 4");
        await tab.PhotographAsync("flying");

        // Nor does one press abort a flight, and the abort of one vehicle leaves the other alone.
        await tab.Page.ClickAsync("#vehicle-2 .abort");
        Assert.DoesNotContain(tab.Requests, asked => asked.Contains("/abort"));
        await AbortAsync(tab, "#vehicle-2 .abort");
        await tab.WaitForTextAsync("#alerts li", "Vehicle 2: Stopping, inside its reserve");
        await tab.WaitForTextAsync("#vehicle-1.good", "Guarantee holds");
        await tab.PhotographAsync("alert");
        await AbortAsync(tab, "#abort-all");
        await tab.WaitForTextAsync("#subtitle", "2 landed early");
        await tab.PhotographAsync("landed");

        Assert.Equal(1, sitl.Stop().ExitCode);
        var verdict = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(folder["flight/verdict.json"]));
        Assert.All(verdict.GetProperty("vehicles").EnumerateArray(), vehicle => Assert.Equal(
            ("landed-early", "aborted", true, true),
            (vehicle.GetProperty("outcome").GetString(), vehicle.GetProperty("stop").GetProperty("cause").GetString(),
                vehicle.GetProperty("stop").GetProperty("inReserve").GetBoolean(), vehicle.GetProperty("disarmed").GetBoolean())));
        await tab.WaitUntilAsync("document.querySelectorAll('.card.stale').length === 2");
        await tab.PhotographAsync("silent");
        Assert.Empty(tab.Errors);
        Assert.True(await tab.ValueAsync<bool>("!window.hacked && !document.querySelector('img')"));
        Assert.All(tab.Requests, asked => Assert.Matches($"^(data:|http://127.0.0.1:{url.Port}/)", asked));
    }

    [BrowserFact]
    public async Task A_page_that_loses_its_server_drops_all_green_and_says_that_an_abort_may_not_have_been_sent()
    {
        using var folder = new TempFolder();
        FleetPlan crossing = PlanFolder.Load(demo.Plans);
        var one = crossing.Scenario with { Vehicles = [crossing.Scenario.Vehicles[0]] };
        PlanFolder.Save(FleetPlanner.Plan(one, _ => crossing.Vehicles[0].Table), folder["plans"]);
        using Running sitl = Running.LiveSitl(folder["plans"], folder);
        sitl.Insist("upload");
        using var console = new Running(sitl.Command("console"));
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Ready.GetProperty("url").GetString()));
        await tab.WaitForTextAsync("#headline.good", "Ready to start");
        await tab.PressUntilAsync("!document.getElementById('confirmation').hidden", "#start");

        Assert.Equal(0, console.Stop().ExitCode);

        await tab.WaitForTextAsync("#title", "No contact with the console");
        Assert.True(await tab.ValueAsync<bool>("!document.querySelector('.good, #confirmation:not([hidden])')"));
        await AbortAsync(tab, "#abort-all");
        await tab.WaitForTextAsync("#alerts li", "ABORT MAY NOT HAVE BEEN SENT");
        await tab.PhotographAsync("cut-off");
    }

    /// <summary>Presses until the order goes, since on a busy machine a first press can lapse before the second.</summary>
    private static async Task AbortAsync(Tab tab, string button)
    {
        do
        {
            await tab.Page.ClickAsync(button);
        }
        while (await tab.ValueAsync<bool>($"document.querySelector('{button}').classList.contains('primed')"));
    }
}
