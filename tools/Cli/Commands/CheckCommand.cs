using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core.Plans;
using SafePath.Ground.Fleet;
using SafePath.Precompute.Checking;

namespace SafePath.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A folder written by \"safepath plan\"." };
        return terminal.Define(new Command("check", "Check written plans in continuous time, without the planner.") { folder }, parsed =>
        {
            FleetPlan fleet = PlanFolder.Load(parsed.GetRequiredValue(folder));
            CheckResult result = PlanChecker.CheckWithTables(fleet, terminal.Cancellation);
            return new Answer(
                result.Passed,
                new JsonObject
                {
                    ["verdict"] = result.Passed ? "pass" : "fail",
                    ["minSeparationM"] = Terminal.RoundedDown(result.MinSeparationM),
                    ["minTubeGapM"] = Terminal.RoundedDown(result.MinTubeGapM),
                    ["failures"] = Terminal.List(result.Violations),
                    ["failSafe"] = result.FailSafe,
                    ["hazards"] = StopAnswer.Hazards(result),
                    ["trespasses"] = StopAnswer.Trespasses(result),
                    ["stopRunsOnS"] = Terminal.Rounded(result.Stops?.RunsOnS),
                },
                [Summary(result), .. result.Violations, .. StopAnswer.Lines(result, fleet.Scenario)]);
        });
    }

    public static FleetPlan LoadChecked(string folder, CancellationToken cancellation, bool toSign = false)
    {
        FleetPlan fleet = PlanFolder.Load(folder);
        PlanClearance.Require(fleet, toSign, folder, cancellation);
        return fleet;
    }

    private static string Summary(CheckResult result)
    {
        static string? Within(string what, double? apartM) =>
            Terminal.RoundedDown(apartM) is { } shownM ? $"{what} come within {shownM:0.######} m" : null;
        string?[] figures = [Within("the planned positions", result.MinSeparationM), Within("the tubes or sets", result.MinTubeGapM)];
        string measured = string.Join(", and ", figures.OfType<string>());
        return (result.Passed ? "PASS" : "FAIL") + (measured.Length > 0 ? $": {measured}" : string.Empty);
    }
}
