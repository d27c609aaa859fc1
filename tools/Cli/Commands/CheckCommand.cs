using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Precompute.Checking;

namespace SafePath.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A folder written by \"safepath plan\"." };
        return terminal.Define(new Command("check", "Check written plans in continuous time, without the planner.") { folder }, parsed =>
        {
            CheckResult result = PlanChecker.Check(PlanFolder.Load(parsed.GetRequiredValue(folder)));
            return new Answer(
                result.Passed,
                new JsonObject
                {
                    ["verdict"] = result.Passed ? "pass" : "fail",
                    ["minSeparationM"] = Terminal.Rounded(result.MinSeparationM),
                    ["minTubeGapM"] = Terminal.Rounded(result.MinTubeGapM),
                    ["failures"] = Terminal.List(result.Violations),
                },
                [
                    (result.Passed ? "PASS" : "FAIL") + (result.MinSeparationM is { } apartM
                        ? $": the planned positions come within {apartM:0.00} m, and their tubes within {result.MinTubeGapM:0.00} m"
                        : string.Empty),
                    .. result.Violations,
                ]);
        });
    }

    public static FleetPlan LoadChecked(string folder)
    {
        FleetPlan fleet = PlanFolder.Load(folder);
        CheckResult result = PlanChecker.Check(fleet);
        return result.Passed
            ? fleet
            : throw new RefusalException($"{folder}: the plans fail the check.\n{string.Join('\n', result.Violations)}");
    }
}
