using System.CommandLine;
using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Ground.Logs;
using SafePath.Precompute.Identification;

namespace SafePath.Cli.Commands;

internal static class IdentifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var log = new Argument<string>("TLOG") { Description = "A log of a flight under acceleration setpoints." };
        Option<string> output = Options.Output("PROFILE", "The profile to write. A plot of the fit goes beside it.");
        Option<string> basis = Options.Path("--base", "PROFILE", "Gives what a log cannot show: wind, tilt, plan, navigation and clock.");
        Option<double?> vehicle = Options.Number("--vehicle", "ID", "The system id, if the log has several.", 1, 255, whole: true);
        Option<double?> cover = Options.Number(
            "--cover", "PERCENT", "How much of the flight the error bounds cover. The default of 100 takes the peaks.", 90, 100);
        var command = new Command("identify", "Fit a multicopter's profile to a flight.") { log, output, basis, vehicle, cover };
        return terminal.Define(command, parsed =>
        {
            string source = parsed.GetRequiredValue(log), path = Path.GetFullPath(parsed.GetRequiredValue(output));
            string plot = Path.ChangeExtension(path, ".fit.svg");
            string? basePath = parsed.GetValue(basis);
            MulticopterProfile? assumed = basePath is null ? null : ProfileFile.Load(basePath) as MulticopterProfile
                ?? throw new InputException($"{basePath}: is a unicycle's profile, and only multicopters can be identified.");
            using FileStream file = LogFile.Open(source);
            if (new[] { source, basePath }.OfType<string>().FirstOrDefault(input => Same(input, path) || Same(input, plot)) is { } lost)
            {
                throw new InputException($"{lost}: the output would replace this input. Name another file.");
            }

            var flight = LoggedFlight.Read(file, source, (int?)parsed.GetValue(vehicle), terminal.Cancellation);
            double share = (parsed.GetValue(cover) ?? 100) / 100;
            IdentifiedProfile fit = Identifier.Fit(flight.Stretches, source, assumed, share, terminal.Cancellation);
            fit.Save(path, plot, terminal.Cancellation);
            return IdentifyAnswer.Describe(fit, flight, basePath, path, plot);
        });
    }

    private static bool Same(string input, string output) => Target(input) == Target(output);

    private static string Target(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);
}
