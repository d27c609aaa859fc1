using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.EndToEnd.Tests.Browsing;

public class ReportBrowserTests(Demo demo) : IClassFixture<Demo>
{
    [BrowserFact]
    public async Task A_flight_report_draws_and_plays_without_an_error_and_shows_a_hostile_name_as_text()
    {
        using var folder = new TempFolder();
        PlanFolder.Save(WithHostileZone(PlanFolder.Load(demo.Plans)), folder["plans"]);
        var report = new Uri(Ran.Safepath("sitl", folder["plans"], "-o", folder["flight"], "--json").Text("report"));

        await using Tab tab = await Tab.OpenAsync(report);
        await tab.WaitUntilAsync("document.querySelectorAll('#moving .dot').length === 4");
        await tab.WaitUntilAsync("document.querySelectorAll('#moving .reserve').length > 0");
        string clock = (await tab.TextsAsync("#clock")).Single();
        await tab.Page.ClickAsync("#zoom-out");
        await tab.Page.ClickAsync("#play");
        await tab.WaitUntilAsync($"document.getElementById('clock').textContent !== '{clock}'");

        Assert.Contains(await tab.TextsAsync("#map title"), text => text.Contains(Tab.HostileName));
        Assert.True(await tab.ValueAsync<bool>("document.querySelectorAll('.chart polyline').length >= 4"));
        Assert.True(await tab.ValueAsync<bool>("!window.hacked && !document.querySelector('img')"));
        Assert.Empty(tab.Errors);
        Assert.All(tab.Requests, url => Assert.Equal(report, new Uri(url)));
    }

    /// <summary>In a corner of the area, where no plan goes.</summary>
    internal static FleetPlan WithHostileZone(FleetPlan fleet)
    {
        Enu cornerM = fleet.Scenario.AreaM[0];
        var zone = new KeepOutZone(Tab.HostileName, [cornerM, cornerM + new Enu(9, 0), cornerM + new Enu(0, 9)]);
        return fleet with { Scenario = fleet.Scenario with { KeepOut = [.. fleet.Scenario.KeepOut, zone] } };
    }
}
