using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Ground.Reports;
using SafePath.Onboard.Flight;
using SafePath.Sitl;

namespace SafePath.Cli.Commands;

internal static class SitlCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A folder written by \"safepath plan\"." };
        Option<string> output = Options.Output("OUT", "The folder for report.html, truth.csv and the logs.");
        Option<string> px4 = Options.Px4();
        Option<string> wind = Options.Choice(
            "--wind", "With \"all\", the runs take each kind in turn.", "gusts", "calm", "steady", "reversing", "worst", "all");
        Option<double?> speed = Options.Number("--wind-speed", "MPS", "The wind's top speed. [default: the profile's]", 0, 100);
        Option<double?> seed = Options.Number("--seed", "N", "The first run's seed. [default: 1]", 0, 1e9, whole: true);
        Option<double?> runs = Options.Number(
            "--runs", "N", "How many flights, each with the next seed. [default: one for each kind of wind]", 1, 1e6, whole: true);
        Option<string> controller = Options.Choice(
            "--controller", "\"autopilot\" flies PX4's own loop, for comparison.", "table", "autopilot");
        var command = new Command("sitl", "Fly the plans in simulation, and judge them on the true positions.")
        {
            folder, output, px4, wind, speed, seed, runs, controller,
        };
        return terminal.Define(command, parsed =>
        {
            var winds = Enum.TryParse(parsed.GetValue(wind), ignoreCase: true, out WindKind one) ? [one] : Enum.GetValues<WindKind>();
            if (parsed.GetValue(runs) < winds.Length)
            {
                throw new InputException($"--wind all needs --runs of {winds.Length} or more, one for each kind.");
            }

            var options = new SitlOptions
            {
                Winds = winds,
                WindSpeedMps = parsed.GetValue(speed),
                Seed = (int)(parsed.GetValue(seed) ?? 1),
                Runs = (int)(parsed.GetValue(runs) ?? winds.Length),
                Controller = Enum.Parse<Controller>(parsed.GetRequiredValue(controller), ignoreCase: true),
                Px4BuildDir = parsed.GetValue(px4),
            };
            FleetPlan fleet = CheckCommand.LoadChecked(parsed.GetRequiredValue(folder), terminal.Cancellation);
            return Fly(fleet, options, parsed.GetRequiredValue(output), terminal);
        });
    }

    public static Answer Fly(FleetPlan fleet, SitlOptions options, string folder, Terminal terminal)
    {
        CampaignResult result = Campaign.Run(fleet, options, folder, terminal.Progress, terminal.Cancellation);
        return new Answer(
            result.Passed,
            new JsonObject
            {
                ["verdict"] = result.Passed ? "pass" : "fail",
                ["autopilot"] = result.Shown.Autopilot,
                ["autopilotVersion"] = result.AutopilotVersion,
                ["runs"] = result.Runs,
                ["failedSeeds"] = new JsonArray([.. result.FailedSeeds.Select(seed => JsonValue.Create(seed))]),
                ["shownSeed"] = result.ShownSeed,
                ["minSeparationM"] = Terminal.Rounded(result.MinSeparationM),
                ["vehicles"] = new JsonArray([.. result.Vehicles.Zip(fleet.Multicopters, ToJson)]),
                ["failures"] = Terminal.List(result.Shown.Failures),
                ["report"] = result.ReportPath,
            },
            Lines(fleet, result));
    }

    private static JsonObject ToJson(VehicleResult flown, PlannedMulticopter planned) => new()
    {
        ["id"] = flown.Id,
        ["outcome"] = flown.Outcome,
        ["guaranteeHeld"] = flown.GuaranteeHeld,
        ["insideTube"] = flown.InsideTube,
        ["maxErrorM"] = Terminal.Rounded(flown.MaxErrorM),
        ["tubeRadiusM"] = Terminal.Rounded(planned.Plan.Tube.RadiusM),
        ["maxTrackingErrorM"] = Terminal.Rounded(flown.MaxTrackingErrorM),
        ["boundM"] = planned.Table.BoundM,
        ["maxColumnErrorM"] = Terminal.Rounded(flown.MaxColumnErrorM),
        ["columnRadiusM"] = Terminal.Rounded(planned.Plan.Tube.ColumnRadiusM),
        ["maxHeightErrorM"] = Terminal.Rounded(flown.MaxHeightErrorM),
        ["touchdownS"] = Terminal.Rounded(flown.TouchdownS),
        ["disarmed"] = flown.Disarmed,
    };

    private static IEnumerable<string> Lines(FleetPlan fleet, CampaignResult result)
    {
        string runs = result.Runs > 1 ? $", {result.Runs - result.FailedSeeds.Count} of {result.Runs} runs passed" : string.Empty;
        yield return $"{(result.Passed ? "PASS" : "FAIL")}: {result.AutopilotVersion}{runs}";
        foreach (string failure in result.Shown.Failures)
        {
            yield return result.Runs > 1 ? $"Seed {result.ShownSeed}: {failure}" : failure;
        }

        yield return "Vehicle  Outcome       True error / tube  Tracking error / bound  Guarantee";
        foreach (var (flown, planned) in result.Vehicles.Zip(fleet.Multicopters))
        {
            yield return $"{flown.Id,7}  {flown.Outcome,-12} {flown.MaxErrorM,9:0.00} / {planned.Plan.Tube.RadiusM:0.00} m " +
                $"{flown.MaxTrackingErrorM,14:0.00} / {planned.Table.BoundM:0.00} m  {(flown.GuaranteeHeld ? "held" : "NOT HELD")}";
        }

        if (result.MinSeparationM is { } apartM)
        {
            yield return $"Closest approach: {apartM:0.00} m (at least {fleet.Scenario.SeparationM} m required)";
        }

        yield return $"Report: {result.ReportPath}";
    }
}
