using System.Security.Cryptography;
using System.Text;
using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>Writes report.html: one file that needs no network.</summary>
public static class Report
{
    /// <param name="fleet">Plans that have passed the checker: the page says that they have.</param>
    public static string ForPlan(FleetPlan fleet) => Page(fleet, null);

    public static string ForFlight(FleetPlan fleet, FleetResult result) => Page(fleet, result);

    private static string Page(FleetPlan fleet, FleetResult? result)
    {
        ReportedVehicle[] vehicles = ReportedVehicle.All(fleet, result);
        var spacing = new Spacing(vehicles, result);
        string script = string.Concat(Asset("draw.js"), Asset("map.js"), Asset("charts.js"), Asset("player.js"));
        string scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{scriptHash}'">
            <title>SafePath: {VerdictSection.Headline(result)}</title>
            <style>{new Html(Asset("report.css"))}</style>
            </head>
            <body>
            {VerdictSection.Of(vehicles, result)}
            {VehicleSection.Of(vehicles, flown: result is not null)}
            <noscript><p>The map and the charts need JavaScript.</p></noscript>
            {FigureSections.Map(vehicles, flown: result is not null)}
            {FigureSections.ClosestApproach(vehicles, spacing, fleet.Scenario.SeparationM, flown: result is not null)}
            {(result is null ? Html.Empty : FigureSections.Errors(vehicles))}
            {(result is null ? Html.Empty : FactSections.Flight(result))}
            {FactSections.Assumptions(fleet)}
            <script type="application/json" id="data">{new Html(PageData.Json(fleet.Scenario, vehicles, spacing))}</script>
            <script>{new Html(script)}</script>
            </body>
            </html>

            """).Markup;
    }

    /// <summary>Browsers hash a script after making its line ends LF.</summary>
    private static string Asset(string name)
    {
        using Stream stream = typeof(Report).Assembly.GetManifestResourceStream(typeof(Report), $"Assets.{name}")
            ?? throw new InvalidOperationException($"The report's {name} is not embedded.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
