using System.Text.Json;
using System.Text.Json.Nodes;
using SafePath.Checking.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Cli.Commands;

/// <summary>What the checker found about stops, for a program and for a person.</summary>
internal static class StopAnswer
{
    public static JsonArray Hazards(CheckResult result) => new([.. (result.Stops?.Hazards ?? []).Select(hazard => new JsonObject
    {
        ["cause"] = JsonNamingPolicy.CamelCase.ConvertName(hazard.Cause.ToString()),
        ["vehicle"] = hazard.VehicleId,
        ["other"] = hazard.OtherId,
        ["spansS"] = Spans(hazard.Spans),
        ["worstS"] = Terminal.Rounded(hazard.WorstS),
        ["otherS"] = Terminal.Rounded(hazard.OtherS),
        ["gapM"] = Terminal.RoundedDown(hazard.GapM),
    })]);

    public static JsonArray Trespasses(CheckResult result) => new([.. (result.Stops?.Trespasses ?? []).Select(trespass => new JsonObject
    {
        ["vehicle"] = trespass.VehicleId,
        ["zone"] = trespass.Zone,
        ["spansS"] = Spans(trespass.Spans),
    })]);

    public static IEnumerable<string> Lines(CheckResult result, Scenario scenario)
    {
        if (result.Stops is not { } stops)
        {
            return [];
        }

        // Where the scenario requires fail-safe plans, the hazards have been printed as violations.
        IEnumerable<string> hazards = scenario.FailSafe == FailSafeMode.Require ? [] : StopText.Hazards(stops, scenario.SeparationM);
        string?[] lines = [StopText.Verdict(result), .. hazards, .. StopText.Trespasses(stops), StopText.RunOn(stops)];
        return lines.OfType<string>();
    }

    private static JsonArray Spans(IReadOnlyList<PlanSpan> spans) =>
        new([.. spans.Select(span => new JsonArray(Terminal.Rounded(span.FromS), Terminal.Rounded(span.UntilS)))]);
}
