using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Ground.Reports;
using SafePath.Precompute.Bounds;
using SafePath.Precompute.Planning;

namespace SafePath.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var scenario = new Argument<string>("SCENARIO") { Description = "A scenario (JSON)." };
        Option<string> output = Options.Output("DIR", "The folder for the plans, tables, trajectories.csv and report.html.");
        Option<string> method = Options.Choice("--method", "The planning method.", "tracking");
        var command = new Command("plan", "Plan the fleet in priority order, check the plans, and write them.")
        {
            scenario, output, method,
        };
        return terminal.Define(command, parsed =>
        {
            string folder = parsed.GetRequiredValue(output);
            return Describe(PlanInto(folder, ScenarioFile.Load(parsed.GetRequiredValue(scenario)), terminal), ReportPath(folder));
        });
    }

    public static FleetPlan PlanInto(string folder, Scenario scenario, Terminal terminal)
    {
        FleetPlan fleet = FleetPlanner.Plan(
            scenario,
            profile =>
            {
                var table = ErrorBound.Compute(profile, terminal.Progress, terminal.Cancellation).Table;
                terminal.Progress($"Verified bound: {table.BoundM:0.00} m");
                return table;
            },
            terminal.Progress,
            terminal.Cancellation);
        PlanFolder.Save(fleet, folder);
        AtomicFile.WriteText(ReportPath(folder), Report.ForPlan(fleet));
        return fleet;
    }

    private static string ReportPath(string folder) => Path.GetFullPath(Path.Combine(folder, "report.html"));

    private static Answer Describe(FleetPlan fleet, string reportPath) => new(
        Yes: true,
        new JsonObject
        {
            ["vehicles"] = new JsonArray([.. fleet.Multicopters.Select(vehicle => new JsonObject
            {
                ["id"] = vehicle.Task.Id,
                ["departS"] = Terminal.Rounded(vehicle.Plan.DepartS),
                ["arriveS"] = Terminal.Rounded(vehicle.Plan.ArriveS),
                ["boundM"] = vehicle.Table.BoundM,
                ["tubeRadiusM"] = Terminal.Rounded(vehicle.Plan.Tube.RadiusM),
                ["columnRadiusM"] = Terminal.Rounded(vehicle.Plan.Tube.ColumnRadiusM),
            })]),
            ["report"] = reportPath,
        },
        [
            "Vehicle    Departs    Arrives  Tube radius  Ground column",
            .. fleet.Multicopters.Select(vehicle => vehicle.Plan).Select(plan =>
                $"{plan.VehicleId,7} {plan.DepartS,8:0.0} s {plan.ArriveS,8:0.0} s " +
                $"{plan.Tube.RadiusM,10:0.00} m {plan.Tube.ColumnRadiusM,12:0.00} m"),
            $"Report: {reportPath}",
        ]);
}
