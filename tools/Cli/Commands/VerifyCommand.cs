using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core.Tracking;
using SafePath.Precompute.Verification;

namespace SafePath.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("TABLE") { Description = "A tracking table." };
        return terminal.Define(new Command("verify", "Attack a table's stored law, without the solver.") { path }, parsed =>
        {
            var table = TrackingTable.Load(parsed.GetRequiredValue(path));
            return Describe(table, TableVerifier.Verify(table, terminal.Cancellation));
        });
    }

    public static Answer Describe(TrackingTable table, VerificationResult result) => new(
        result.Passed,
        new JsonObject
        {
            ["verdict"] = result.Passed ? "pass" : "fail",
            ["boundM"] = result.BoundM,
            ["worstErrorM"] = result.WorstErrorM,
            ["statesChecked"] = result.StatesChecked,
            ["flownS"] = result.FlownS,
            ["tableId"] = table.Id,
            ["tableBytes"] = table.Bytes.Length,
            ["failures"] = Terminal.List(result.Failures),
        },
        [
            $"{(result.Passed ? "PASS" : "FAIL")}: horizontal bound of {Figures.Text(result.BoundM)} m " +
            $"in wind of {table.Profile.WindMps} m/s",
            .. result.Failures,
            $"One step checked from {result.StatesChecked:N0} states; " +
            $"worst error in {result.FlownS:N0} s of attack flights {Figures.Text(result.WorstErrorM)} m",
        ]);
}
