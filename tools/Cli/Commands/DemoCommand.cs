using System.CommandLine;
using SafePath.Core.Scenarios;
using SafePath.Sitl;

namespace SafePath.Cli.Commands;

internal static class DemoCommand
{
    /// <summary>Built into the program, so that the demo runs from any folder.</summary>
    private const string Example = "crossing.scenario.json";

    public static Command Create(Terminal terminal)
    {
        Option<string> output = Options.Output("DIR", "The folder for the plans, report.html and truth.csv.", fallback: "safepath-demo");
        Option<string> px4 = Options.Px4();
        var command = new Command("demo", "Bound, plan, check, upload and fly four drones across one field in gusts.") { output, px4 };
        return terminal.Define(command, parsed =>
        {
            var options = new SitlOptions { Px4BuildDir = parsed.GetValue(px4) };
            Campaign.RequireBackEnd(options);
            string folder = parsed.GetRequiredValue(output), plans = Path.Combine(folder, "plan");
            using var reader = new StreamReader(typeof(DemoCommand).Assembly.GetManifestResourceStream(Example) ?? Stream.Null);
            PlanCommand.PlanInto(plans, ScenarioFile.Parse(reader.ReadToEnd(), Example) with { FailSafe = FailSafeMode.Prefer }, terminal);
            terminal.Progress("Checking the written plans");
            return SitlCommand.Fly(CheckCommand.LoadChecked(plans, terminal.Cancellation), options, folder, terminal);
        });
    }
}
