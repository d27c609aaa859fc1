using System.Text.Json.Nodes;
using SafePath.Core.Plans;
using SafePath.Ground.Logs;
using SafePath.Ground.Reports;

namespace SafePath.Cli.Commands;

internal static class ReportAnswer
{
    public static Answer Of(FleetPlan fleet, FleetResult result, string report, IReadOnlyList<LogFetch> fetches)
    {
        LogEvidence logs = result.Logs ?? throw new ArgumentException("The result is not from logs.", nameof(result));
        var byId = result.Vehicles.ToDictionary(vehicle => vehicle.Id);
        (PlannedVehicle Planned, VehicleResult? Flown)[] vehicles =
            [.. fleet.Vehicles.Select(each => (each, byId.GetValueOrDefault(each.Task.Id)))];
        double? separationM = Terminal.RoundedDown(result.Closest?.DistanceM);
        string[] unfetched = [.. fetches.Where(each => each.Problem is not null).Select(LogFetching.Describe)];
        return new Answer(
            result.Passed && !fetches.Any(each => each is { Log: not null, Problem: not null }),
            new JsonObject
            {
                ["verdict"] = result.Passed ? "pass" : result.Failures.Count > 0 ? "fail" : "incomplete",
                ["positions"] = "estimated",
                ["simulated"] = logs.SimulatedIds.Count > 0,
                ["start"] = logs.Start,
                ["otherStarts"] = Terminal.List(logs.OtherStarts),
                ["failures"] = Terminal.List(result.Failures),
                ["notShown"] = Terminal.List(logs.Doubts),
                ["minSeparationM"] = separationM,
                ["report"] = report,
                ["fetched"] = Terminal.List(fetches.SelectMany(each => new[] { each.Log?.Source, each.FullLogPath }).OfType<string>()),
                ["notFetched"] = Terminal.List(unfetched),
                ["vehicles"] = new JsonArray([.. vehicles.Select(each => ToJson(each.Planned, each.Flown, logs))]),
            },
            [
                LogVerdictSection.Headline(result),
                .. result.Failures.Select(text => $"  {text}"),
                .. logs.Doubts.Select(text => $"  Not shown: {text}"),
                $"Start: {logs.Start}",
                .. logs.OtherStarts.Select(other => $"Not judged: the start at {other}. Choose it with --start."),
                .. vehicles.Select(each => Line(each.Planned, each.Flown)),
                .. separationM is { } leastM ? [$"Closest approach: {Math.Floor(1000 * leastM) / 1000:0.000} m"] : (string[])[],
                logs.Autopilot,
                LogEvidence.NoTruth,
                .. unfetched,
                $"Report: {report}",
            ]);
    }

    /// <summary>For the plan's tube, which a stop gives up.</summary>
    private static bool? Held(VehicleResult? flown) => flown switch
    {
        { Loss: not null } or { Stop: not null } => false,
        { GuaranteeHeld: true } => true,
        _ => null,
    };

    private static JsonObject ToJson(PlannedVehicle planned, VehicleResult? flown, LogEvidence logs)
    {
        VehicleResult? whole = flown is { IsWhole: true } ? flown : null;
        return new JsonObject
        {
            ["id"] = planned.Task.Id,
            ["log"] = logs.Sources.GetValueOrDefault(planned.Task.Id),
            ["outcome"] = flown?.Outcome ?? "unknown",
            ["guaranteeHeld"] = Held(flown),
            ["guaranteeLostS"] = Terminal.Rounded(flown?.Loss?.TimeS),
            ["guaranteeLostCause"] = flown?.Loss?.Cause,
            ["stop"] = flown?.Stop is not { } stop ? null : new JsonObject
            {
                ["fromS"] = Terminal.Rounded(stop.FromS),
                ["cause"] = stop.Cause,
                ["inReserve"] = stop.InReserve,
            },
            ["insideTube"] = flown is { InsideTube: false } ? false : whole?.InsideTube,
            ["maxErrorM"] = Terminal.Rounded(whole?.MaxErrorM),
            ["tubeRadiusM"] = Terminal.Rounded(planned.Plan.TubeRadiusM),
            ["maxTrackingErrorM"] = Terminal.Rounded(whole?.MaxTrackingErrorM),
            ["boundM"] = Terminal.Rounded(planned.Table?.BoundM),
            ["maxColumnErrorM"] = Terminal.Rounded(whole?.MaxColumnErrorM),
            ["maxHeightErrorM"] = Terminal.Rounded(whole?.MaxHeightErrorM),
        };
    }

    private static string Line(PlannedVehicle planned, VehicleResult? flown)
    {
        string guarantee = flown switch
        {
            { Loss: not null } => "lost",
            { Stop.InReserve: true } => "kept for its stop, inside its reserve",
            { GuaranteeHeld: true } => "held",
            _ => "not shown",
        };
        string error = $", estimated error {flown?.MaxErrorM:0.000} m / tube {planned.Plan.TubeRadiusM:0.000} m";
        return $"Vehicle {planned.Task.Id}: " + (flown is null ? "no log" : $"outcome {flown.Outcome}, guarantee {guarantee}")
            + (flown is { IsWhole: true } ? error : null);
    }
}
