using System.Text.Json.Nodes;
using SafePath.Core.Plans;
using SafePath.Ground.Reports;
using SafePath.Sitl;
using SafePath.Sitl.Faults;

namespace SafePath.Cli.Commands;

/// <summary>What "sitl" and "demo" print.</summary>
internal static class SitlAnswer
{
    public static Answer Of(FleetPlan fleet, CampaignResult result) => new(
        result.Passed,
        new JsonObject
        {
            ["verdict"] = result.Passed ? "pass" : "fail",
            ["autopilot"] = result.Shown.Autopilot,
            ["autopilotVersion"] = result.AutopilotVersion,
            ["physics"] = FaultNames.Of(result.Physics),
            ["clock"] = FaultNames.Of(result.Clock),
            ["gps"] = result.Gps is { } gps ? FaultNames.Of(gps) : null,
            ["maxClockErrorS"] = Terminal.Rounded(result.MaxClockErrorS),
            ["runs"] = result.Runs,
            ["failedSeeds"] = new JsonArray([.. result.FailedSeeds.Select(seed => JsonValue.Create(seed))]),
            ["shownSeed"] = result.ShownSeed,
            ["minSeparationM"] = Terminal.RoundedDown(result.MinSeparationM),
            ["vehicles"] = new JsonArray([.. result.Vehicles.Zip(fleet.Vehicles, Json)]),
            ["failures"] = Terminal.List(result.Shown.Failures),
            ["outcomes"] = Counts(result.Outcomes),
            ["guaranteeLosses"] = Counts(result.Losses),
            ["fault"] = FaultAnswer.Json(result),
            ["report"] = result.ReportPath,
        },
        Lines(fleet, result));

    public static JsonObject Counts(IEnumerable<KeyValuePair<string, int>> counts) =>
        new(counts.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value)));

    private static string Listed(IReadOnlyDictionary<string, int> counts) =>
        counts.Count == 0 ? "none" : string.Join(", ", counts.Select(pair => $"{pair.Value} {pair.Key}"));

    private static JsonObject Json(VehicleResult flown, PlannedVehicle planned) => new()
    {
        ["id"] = flown.Id,
        ["method"] = planned.Plan.Method.Name(),
        ["outcome"] = flown.Outcome,
        ["guaranteeHeld"] = flown.GuaranteeHeld,
        ["guaranteeLostS"] = Terminal.Rounded(flown.Loss?.TimeS),
        ["guaranteeLostCause"] = flown.Loss?.Cause,
        ["stop"] = flown.Stop is not { } stop ? null
            : new JsonObject { ["fromS"] = Terminal.Rounded(stop.FromS), ["cause"] = stop.Cause, ["inReserve"] = stop.InReserve },
        ["insideTube"] = flown.InsideTube,
        ["maxErrorM"] = Terminal.Rounded(flown.MaxErrorM),
        ["tubeRadiusM"] = Terminal.Rounded(planned.Plan.TubeRadiusM),
        ["maxTrackingErrorM"] = Terminal.Rounded(flown.MaxTrackingErrorM),
        ["boundM"] = planned.Table?.BoundM,
        ["maxColumnErrorM"] = Terminal.Rounded(flown.MaxColumnErrorM),
        ["columnRadiusM"] = Terminal.Rounded((planned.Plan as MulticopterPlan)?.Tube.ColumnRadiusM),
        ["maxHeightErrorM"] = Terminal.Rounded(flown.MaxHeightErrorM),
        ["touchdownS"] = Terminal.Rounded(flown.TouchdownS),
        ["arrivedS"] = flown.Outcome == "arrived" ? Terminal.Rounded(flown.TouchdownS) : null,
        ["disarmed"] = flown.Disarmed,
    };

    private static IEnumerable<string> Lines(FleetPlan fleet, CampaignResult result)
    {
        string runs = result.Runs > 1 ? $", {result.Runs - result.FailedSeeds.Count} of {result.Runs} runs passed" : string.Empty;
        yield return $"{(result.Passed ? "PASS" : "FAIL")}: {result.AutopilotVersion}{runs}";
        foreach (string line in FaultAnswer.Lines(result))
        {
            yield return line;
        }

        foreach (string failure in result.Shown.Failures.Except(result.Shown.Fault?.Defects ?? []))
        {
            yield return result.Runs > 1 ? $"Seed {result.ShownSeed}: {failure}" : failure;
        }

        int decimals = fleet.Vehicles.Any(vehicle => vehicle is PlannedUnicycle) ? 4 : 2;
        string Shown(double? value) => value is { } number ? (Math.Round(number, decimals) + 0.0).ToString($"F{decimals}", null) : "-";
        yield return Row("Vehicle", "Method", "Outcome", "Arrived", "True error / tube", "Tracking error / bound", "Guarantee");
        foreach (var (flown, planned) in result.Vehicles.Zip(fleet.Vehicles))
        {
            string set = flown.InsideTube ? "in its set" : "NOT IN ITS SET";
            yield return Row(
                $"{flown.Id}",
                planned.Plan.Method.Name(),
                flown.Outcome,
                flown.TouchdownS is null || flown.Outcome != "arrived" ? "-" : $"{Shown(flown.TouchdownS)} s",
                Shown(flown.MaxErrorM) + (planned.Plan is FeedbackPlan ? $" m, {set}" : $" / {Shown(planned.Plan.TubeRadiusM)} m"),
                planned.Table is { } table ? $"{Shown(flown.MaxTrackingErrorM)} / {Shown(table.BoundM)} m" : "-",
                Guarantee(flown));
        }

        if (result.Runs > 1)
        {
            yield return $"Outcomes: {Listed(result.Outcomes)}. Guarantees lost: {Listed(result.Losses)}.";
        }

        if (result.MinSeparationM is { } apartM)
        {
            apartM = Math.Round(apartM, decimals, MidpointRounding.ToZero);
            yield return $"Closest approach: {Shown(apartM)} m (at least {fleet.Scenario.SeparationM} m required)";
        }

        yield return $"Report: {result.ReportPath}";
    }

    private static string Guarantee(VehicleResult flown) => flown switch
    {
        { GuaranteeHeld: true } => "held",
        { Loss: null, Stop.InReserve: true } => "stopped, inside its reserve",
        _ => "NOT HELD",
    };

    private static string Row(string id, string method, string outcome, string arrived, string error, string tracking, string guarantee) =>
        $"{id,7}  {method,-17}  {outcome,-12} {arrived,11}  {error,20}  {tracking,22}  {guarantee}";
}
