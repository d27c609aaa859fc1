using System.CommandLine;
using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Precompute.Bounds;

namespace SafePath.Cli.Commands;

internal static class BoundCommand
{
    public static Command Create(Terminal terminal)
    {
        var profile = new Argument<string>("PROFILE") { Description = "A vehicle profile (JSON)." };
        Option<string> output = Options.Output("TABLE", "The tracking table to write.");
        var command = new Command("bound", "Find the smallest tracking error bound, verify it, and write its table.") { profile, output };
        return terminal.Define(command, parsed =>
        {
            string source = parsed.GetRequiredValue(profile), path = parsed.GetRequiredValue(output);
            VehicleProfile assumed = ProfileFile.Load(source);
            if (Path.GetFullPath(source) == Path.GetFullPath(path))
            {
                throw new InputException($"{path}: the table would replace its own profile. Name another file.");
            }

            var (table, verification) = ErrorBound.Compute(assumed, terminal.Progress, terminal.Cancellation);
            table.Save(path);
            Answer verified = VerifyCommand.Describe(table, verification);
            verified.Json["table"] = Path.GetFullPath(path);
            return verified with
            {
                Lines = [.. verified.Lines, $"Table: {Path.GetFullPath(path)} ({table.Bytes.Length / 1024.0:0.0} KiB)"],
            };
        });
    }
}
