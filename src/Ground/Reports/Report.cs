using System.Security.Cryptography;
using System.Text;
using SafePath.Core.Pictures;
using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>Writes report.html: one file that needs no network.</summary>
public static class Report
{
    private static readonly string[] Scripts = ["draw.js", "view.js", "map.js", "sets.js", "charts.js", "player.js"];

    /// <param name="fleet">Plans that have passed the checker: the page says that they have.</param>
    /// <param name="pictures">Backward reachable sets of some of the fleet's vehicles.</param>
    public static string ForPlan(FleetPlan fleet, IReadOnlyList<SetPicture>? pictures = null) =>
        Page(new ReportedFleet(fleet, null, pictures ?? []));

    public static string ForFlight(FleetPlan fleet, FleetResult result) => Page(new ReportedFleet(fleet, result, []));

    private static string Page(ReportedFleet fleet)
    {
        string script = string.Concat(Scripts.Select(Asset));
        string scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{scriptHash}'">
            <title>SafePath: {VerdictSection.Headline(fleet)}</title>
            <style>{new Html(Asset("report.css"))}</style>
            </head>
            <body>
            {VerdictSection.Of(fleet)}
            {VehicleSection.Of(fleet)}
            <noscript><p>The map and the charts need JavaScript.</p></noscript>
            {MapSection.Of(fleet)}
            {ChartSections.ClosestApproach(fleet)}
            {(fleet.Flown ? ChartSections.Errors(fleet) : Html.Empty)}
            {(fleet.Result is { } result ? FactSections.Flight(result, fleet.Scale) : Html.Empty)}
            {FactSections.Assumptions(fleet)}
            <script type="application/json" id="data">{new Html(new PageData(fleet).Json())}</script>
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
