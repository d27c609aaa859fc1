using System.Text.Json.Nodes;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.Cli.Commands;

/// <summary>What "plan" prints.</summary>
internal static class PlanAnswer
{
    /// <param name="fallBack">The warning, if fail-safe plans were preferred and these are not.</param>
    public static Answer Of(FleetPlan fleet, bool failSafe, string? fallBack, string reportPath)
    {
        string[] warnings = [.. PlanWarnings.Of(fleet.Scenario).Append(fallBack).OfType<string>()];
        bool promised = fleet.Scenario.FailSafe != FailSafeMode.Off && failSafe;
        return new(
            Yes: true,
            new JsonObject
            {
                ["vehicles"] = new JsonArray([.. fleet.Vehicles.Select(Json)]),
                ["failSafe"] = failSafe,
                ["report"] = reportPath,
                ["warnings"] = Terminal.List(warnings),
            },
            [
                "Vehicle  Method                Departs      Arrives  Tube radius  Ground column",
                .. fleet.Vehicles.Select(vehicle => Line(vehicle.Plan)),
                .. promised ? (string[])["The plans are fail-safe: they stay apart if any vehicle has to stop."] : [],
                .. warnings.Select(warning => $"Warning: {warning}"),
                $"Report: {reportPath}",
            ]);
    }

    private static JsonObject Json(PlannedVehicle vehicle) => new()
    {
        ["id"] = vehicle.Task.Id,
        ["method"] = vehicle.Plan.Method.Name(),
        ["departS"] = Terminal.Rounded(vehicle.Plan.DepartS),
        ["arriveS"] = Terminal.Rounded(vehicle.Plan.ArriveS),
        ["boundM"] = vehicle.Table?.BoundM,
        ["tubeRadiusM"] = Terminal.Rounded(vehicle.Plan.TubeRadiusM),
        ["columnRadiusM"] = Terminal.Rounded((vehicle.Plan as MulticopterPlan)?.Tube.ColumnRadiusM),
    };

    private static string Line(FlightPlan plan) =>
        $"{plan.VehicleId,7}  {plan.Method.Name(),-17} {Shown(plan.DepartS),9} s {Shown(plan.ArriveS),10} s {Shown(plan.TubeRadiusM),10} m"
        + (plan is MulticopterPlan multicopter ? $" {Shown(multicopter.Tube.ColumnRadiusM),12} m" : string.Empty);

    /// <summary>Adding zero turns the −0 that rounding leaves into 0.</summary>
    private static string Shown(double value) => $"{Math.Round(value, 3) + 0.0:0.000}";
}
