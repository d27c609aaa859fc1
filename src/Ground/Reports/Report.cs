using SafePath.Core.Pictures;
using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>Writes report.html: one file that needs no network.</summary>
public static class Report
{
    private static readonly string[] Scripts = ["draw.js", "view.js", "reserves.js", "map.js", "sets.js", "charts.js", "player.js"];

    /// <param name="fleet">Plans that have passed the checker: the page says that they have.</param>
    /// <param name="pictures">Backward reachable sets of some of the fleet's vehicles.</param>
    public static string ForPlan(FleetPlan fleet, IReadOnlyList<SetPicture>? pictures = null) =>
        Page(new ReportedFleet(fleet, null, pictures ?? []));

    public static string ForFlight(FleetPlan fleet, FleetResult result) => Page(new ReportedFleet(fleet, result, []));

    internal static string Page(ReportedFleet fleet)
    {
        string script = string.Concat(Scripts.Select(Asset));
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src 'unsafe-inline'; script-src '{PageAsset.Hash(script)}'">
            <title>SafePath: {VerdictSection.Headline(fleet)}</title>
            <style>{new Html(Asset("report.css"))}</style>
            </head>
            <body>
            {VerdictSection.Of(fleet)}
            {VehicleSection.Of(fleet)}
            {StopSection.Of(fleet)}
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

    private static string Asset(string name) => PageAsset.Text(typeof(Report), name);
}
