using System.Text.Json.Nodes;
using SafePath.Sitl;

namespace SafePath.Cli.Commands;

/// <summary>What "sitl --fault" adds to its answer.</summary>
internal static class FaultAnswer
{
    private const int MostSeedsListed = 10;

    public static JsonObject? Json(CampaignResult result) => result.Shown.Fault is not { } fault ? null : new()
    {
        ["respondedAsRequired"] = result.DefectSeeds.Count == 0,
        ["defectSeeds"] = new JsonArray([.. result.DefectSeeds.Select(seed => JsonValue.Create(seed))]),
        ["vehicle"] = fault.VehicleId,
        ["injected"] = new JsonArray([.. fault.Faults.Select(each => new JsonObject
        {
            ["name"] = each.Name,
            ["atS"] = Terminal.Rounded(each.AtS),
            ["phase"] = each.Phase,
            ["detail"] = each.Detail,
        })]),
        ["duties"] = new JsonArray([.. fault.Duties.Select(duty => new JsonObject
        {
            ["what"] = duty.What,
            ["met"] = duty.Met,
            ["afterS"] = Terminal.Rounded(duty.AfterS),
            ["withinS"] = duty.WithinS,
        })]),
        ["defects"] = Terminal.List(fault.Defects),
        ["counts"] = SitlAnswer.Counts(
            result.Faults.SelectMany(run => run.Fault.Faults).CountBy(each => each.Name).OrderBy(each => each.Key)),
        ["failSafe"] = result.FailSafe,
        ["coveredRuns"] = result.Faults.Count(run => run.Fault.IsCovered),
        ["stops"] = FlownStopsAnswer.Stops(result),
        ["separationLosses"] = FlownStopsAnswer.Losses(result),
    };

    public static IEnumerable<string> Lines(CampaignResult result)
    {
        if (result.Shown.Fault is not { } fault)
        {
            return [];
        }

        IReadOnlyList<int> seeds = result.DefectSeeds;
        string listed = string.Join(", ", seeds.Take(MostSeedsListed)) + (seeds.Count > MostSeedsListed ? ", ..." : string.Empty);
        string summary = (seeds.Count, result.Runs, result.Passed) switch
        {
            (0, 1, true) => "The promise was kept, and the service responded as required.",
            (0, 1, false) => "The fault broke the promise, and the service responded as required.",
            (0, var runs, _) =>
                $"Faults broke the promise in {result.FailedSeeds.Count} runs. The service responded as required in all {runs}.",
            (_, 1, _) => "DEFECT: the service did not respond as required.",
            var (count, runs, _) => $"DEFECT: the service did not respond as required in {count} of {runs} runs. Seeds: {listed}",
        };
        var struck = result.Shown.Vehicles.First(vehicle => vehicle.Id == fault.VehicleId);
        return
        [
            summary,
            .. FlownStopsAnswer.Lines(result),
            .. fault.Faults.Select(each => $"Seed {result.ShownSeed}, vehicle {fault.VehicleId}: {each}."),
            .. struck.Stop is { } stop ? [$"  {stop}"] : (string[])[],
            .. struck.Loss is { } loss ? [$"  {loss}"] : (string[])[],
            .. fault.Duties.Where(duty => duty.Met).Select(duty => $"  Met: {duty}."),
            .. fault.Defects.Select(defect => $"  DEFECT: {defect}"),
        ];
    }
}
