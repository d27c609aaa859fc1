using System.Collections.Concurrent;
using System.CommandLine;
using SafePath.Core.Files;
using SafePath.Core.Pictures;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Ground.Reports;
using SafePath.Precompute.Bounds;
using SafePath.Precompute.Pictures;
using SafePath.Precompute.Planning;

namespace SafePath.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var scenario = new Argument<string>("SCENARIO") { Description = "A scenario (JSON)." };
        Option<string> output = Options.Output("DIR", "The folder for the plans, tables, trajectories.csv and report.html.");
        Option<string> method = Options.Choice("--method", "The method of each vehicle that names none.", [.. PlanningMethods.Names]);
        var failSafe = new Option<string>("--fail-safe")
        {
            Description = "Whether the plans must stay apart when a vehicle has to stop. [default: the scenario's failSafe, else off]",
        }.AcceptOnlyFromAmong(FailSafeModes.Names);
        Option<string> order = Options.Choice(
            "--order", "The order of priority: as listed, or searched for if that is refused or slow.", "given", "auto");
        var show = new Option<string[]>("--show")
        {
            HelpName = "ID|none",
            Description = "A vehicle whose backward reachable set the report draws; repeat it for more. " +
                "[default: all of a few, else the last]",
        };
        var noCache = new Option<bool>("--no-cache") { Description = "Compute every table afresh, and keep none for later." };
        var command = new Command("plan", "Plan the fleet in priority order, check the plans, and write them.")
        {
            scenario, output, method, failSafe, order, show, noCache,
        };
        return terminal.Define(command, parsed =>
        {
            string folder = parsed.GetRequiredValue(output);
            Scenario asked = ScenarioFile.Load(parsed.GetRequiredValue(scenario))
                .WithDefaultMethod(PlanningMethods.Parse(parsed.GetRequiredValue(method)) ?? PlanningMethod.Tracking);
            asked = asked with { FailSafe = FailSafeModes.Parse(parsed.GetValue(failSafe) ?? string.Empty) ?? asked.FailSafe };
            TableCache? cache = parsed.GetValue(noCache) ? null : new TableCache(TableCache.UsualFolder);
            IReadOnlyList<int>? shownIds = SetPictures.Choose(asked, parsed.GetValue(show) ?? []);
            bool anyOrder = parsed.GetValue(order) == "auto";
            var (fleet, isFailSafe, warning) = PlanInto(folder, asked, terminal, shownIds, cache, anyOrder);
            return PlanAnswer.Of(fleet, isFailSafe, warning, Path.GetFullPath(PlanFolder.ReportPath(folder)));
        });
    }

    /// <returns>The warning is null unless fail-safe plans were preferred, and these are not.</returns>
    public static (FleetPlan Fleet, bool FailSafe, string? Warning) PlanInto(
        string folder,
        Scenario scenario,
        Terminal terminal,
        IReadOnlyList<int>? shownIds = null,
        TableCache? cache = null,
        bool anyOrder = false)
    {
        var (fleet, warning) = FleetPlanner.PlanAndWarn(
            scenario,
            profile =>
            {
                var table = cache?.Get(profile, terminal.Progress, terminal.Cancellation)
                    ?? ErrorBound.Compute(profile, terminal.Progress, terminal.Cancellation).Table;
                terminal.Progress($"Verified bound: {table.BoundM:0.00##} m");
                return table;
            },
            anyOrder,
            mostBytes: null,
            terminal.Progress,
            terminal.Cancellation);

        // The pictures are drawn meanwhile but taken last, so that nothing that happens to them can lose the plans.
        var said = new BlockingCollection<string>();
        Task<IReadOnlyList<SetPicture>> drawing = Task.Run(() => SetPictures.Of(fleet, shownIds, said.Add, terminal.Cancellation));
        drawing.ContinueWith(_ => said.CompleteAdding(), TaskScheduler.Default);
        var reported = new ReportedFleet(fleet, null, []);
        string report = Report.Page(reported);
        terminal.Progress("Writing the plans");
        PlanFolder.Save(fleet, folder, report, terminal.Cancellation);
        terminal.Progress("The plans are written");

        foreach (string text in said.GetConsumingEnumerable())
        {
            terminal.Progress(text);
        }

        if (drawing.GetAwaiter().GetResult() is { Count: > 0 } pictures)
        {
            AtomicFile.WriteText(PlanFolder.ReportPath(folder), Report.Page(reported with { Pictures = new PictureData(pictures) }));
        }

        return (fleet, reported.Stops is { Hazards.Count: 0 }, warning);
    }
}
