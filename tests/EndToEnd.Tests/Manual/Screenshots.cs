using PuppeteerSharp;
using PuppeteerSharp.Media;
using SafePath.EndToEnd.Tests.Browsing;

namespace SafePath.EndToEnd.Tests.Manual;

/// <summary>Takes the manual's pictures of the tutorial's own flights. tools/screenshots runs it.</summary>
[Collection(nameof(Alone))]
public class Screenshots
{
    [ScreenshotFact]
    public async Task The_reports_and_the_console_are_photographed_with_every_guarantee_held()
    {
        Assert.True(BrowserFactAttribute.Program is not null, new BrowserFactAttribute().Skip);
        using var tutorial = new Tutorial();
        foreach (var (command, _) in Tutorial.Steps)
        {
            Tutorial.Run(command);
        }

        await using (Tab report = await OpenReportAsync(tutorial.Folder["flight/report.html"], timeS: 45, width: 1100))
        {
            await SaveAsync(report, "report.png", from: "header", to: "#map");
        }

        await using (Tab report = await OpenReportAsync(tutorial.Folder["fleet-flight/report.html"], timeS: -26, width: 800))
        {
            await report.Page.SelectAsync("#view", "plans");
            await SaveAsync(report, "fleet.png", from: "#map", to: "#map");
        }

        using Running sitl = Running.LiveSitl(tutorial.Folder["fleet"], tutorial.Folder);
        sitl.Insist("upload");
        sitl.Insist("start");
        using var console = new Running(sitl.Command("console"));
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Ready.GetProperty("url").GetString()));
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = 1200, Height = 800 });
        await tab.WaitForTextAsync("#vehicle-1 .state", "Flying");

        // By then all four are in their cruise.
        await Task.Delay(TimeSpan.FromSeconds(25));
        await tab.WaitUntilAsync("document.querySelectorAll('.card.good').length === 4");
        await tab.Page.ScreenshotAsync(Path.Combine(Tab.ScreenshotFolder, "console.png"));
        Assert.Empty(tab.Errors);
    }

    private static async Task<Tab> OpenReportAsync(string path, int timeS, int width)
    {
        Tab tab = await Tab.OpenAsync(new Uri($"{new Uri(path).AbsoluteUri}#t={timeS}"));
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 660 });
        await tab.WaitForTextAsync("header.pass", "Pass");
        await tab.WaitUntilAsync("document.querySelector('#moving .dot')");
        return tab;
    }

    /// <summary>From the top left of one element to the bottom right of another.</summary>
    private static async Task SaveAsync(Tab tab, string name, string from, string to)
    {
        decimal[] box = await tab.ValueAsync<decimal[]>($$"""
            (([from, to]) => [from.left, from.top, to.right - from.left, to.bottom - from.top].map(Math.round))(
              ['{{from}}', '{{to}}'].map((each) => document.querySelector(each).getBoundingClientRect()))
            """);
        var clip = new Clip { X = box[0], Y = box[1], Width = box[2], Height = box[3] };
        await tab.Page.ScreenshotAsync(Path.Combine(Tab.ScreenshotFolder, name), new ScreenshotOptions { Clip = clip });
    }

    private sealed class ScreenshotFactAttribute : FactAttribute
    {
        public ScreenshotFactAttribute() => Skip = Tab.ScreenshotFolder is null ? "Run tools/screenshots." : null;
    }
}
