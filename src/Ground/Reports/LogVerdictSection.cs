namespace SafePath.Ground.Reports;

/// <summary>The top of a page made from flight logs.</summary>
internal static class LogVerdictSection
{
    public static string Headline(FleetResult result) => result.Failures.Count > 0 ? "Fail"
        : result.Passed ? "Pass, by the vehicles' own estimates"
        : "Incomplete: the logs do not show the whole flight";

    public static Html Of(ReportedFleet fleet, FleetResult result, LogEvidence logs)
    {
        string tone = result.Failures.Count > 0 ? "fail" : result.Passed ? "pass" : "warn";
        string kind = logs.SimulatedIds.Count > 0 ? "simulated flight" : "flight";
        var doubts = Html.Of($"<p><strong>Not shown by the logs:</strong></p>{VerdictSection.Findings(logs.Doubts)}");
        var others = Html.Of($"""
            <p>The logs also hold other starts, which are not judged here: {string.Join(", ", logs.OtherStarts)}.
            Choose one with <code>--start</code>.</p>
            """);
        return Html.Of($"""
            <header class="verdict {tone}"><p class="product">SafePath {kind}, from logs</p><h1>{Headline(result)}</h1>
            {VerdictSection.Findings(result.Failures)}{VerdictSection.Stops(fleet)}{doubts.If(logs.Doubts.Count > 0)}
            <p>Started at {logs.Start}. Vehicles with a log: {result.Vehicles.Count} of {fleet.Vehicles.Length}.
            <strong>{logs.Autopilot}</strong></p>
            <p>{LogEvidence.NoTruth} A vehicle truly stays in its tube only while <a href="#assumptions">the assumptions</a> hold.</p>
            {others.If(logs.OtherStarts.Count > 0)}</header>
            """);
    }
}
