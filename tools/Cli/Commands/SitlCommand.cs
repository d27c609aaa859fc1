using System.CommandLine;
using SafePath.Core;
using SafePath.Core.Plans;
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

    public static Answer Fly(FleetPlan fleet, SitlOptions options, string folder, Terminal terminal) =>
        SitlAnswer.Of(fleet, Campaign.Run(fleet, options, folder, terminal.Progress, terminal.Cancellation));
}
