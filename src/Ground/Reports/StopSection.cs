using SafePath.Checking.Plans;

namespace SafePath.Ground.Reports;

/// <summary>Whether the plans are fail-safe, and if not, who endangers whom.</summary>
internal static class StopSection
{
    /// <summary>For the top of a plan's page.</summary>
    public static Html Summary(ReportedFleet fleet) => fleet.Stops is { Hazards.Count: var hazards }
        ? Html.Of($"""It is <a href="#stops">{(hazards == 0 ? "fail-safe" : "not fail-safe")}</a>.""")
        : Html.Empty;

    public static Html Of(ReportedFleet fleet)
    {
        if (fleet.Stops is not { } stops)
        {
            return Html.Empty;
        }

        var safe = Html.Of($"""
            <p><strong>These plans are fail-safe.</strong> The vehicles stay apart if any one of them stops or never leaves, and if all
            hear an abort within {fleet.Scenario.AbortSpreadS:0.###} s of each other. That holds while each stays in its reserve.</p>
            """);
        var exposed = Html.Of($"""
            <p class="exposed"><strong>These plans are not fail-safe.</strong>
            The separation is not guaranteed once a vehicle has to stop.</p>
            {VerdictSection.List(StopText.Hazards(stops, fleet.Scenario.SeparationM))}
            """);
        var trespasses = Html.Of($"""
            <p>A stop comes down where it is, so it need not keep to the area and the zones.</p>
            {VerdictSection.List(StopText.Trespasses(stops))}
            """);
        return Html.Of($"""
            <section id="stops"><h2>If a vehicle has to stop</h2>
            {(stops.Hazards.Count == 0 ? safe : exposed)}{trespasses.If(stops.Trespasses.Count > 0)}
            {(StopText.RunOn(stops) is { } runOn ? Html.Of($"<p class=\"note\">{runOn}</p>") : Html.Empty)}</section>
            """);
    }
}
