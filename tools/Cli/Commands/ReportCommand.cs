using System.CommandLine;
using SafePath.Core;
using SafePath.Core.Flights;
using SafePath.Core.Plans;
using SafePath.Ground.Fleet;
using SafePath.Ground.Logs;
using SafePath.Ground.Reports;

namespace SafePath.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "The plan folder that was flown." };
        var sources = new Argument<string[]>("LOG")
        {
            Description = "Tlogs of the vehicles or of a ground station, flight records, or folders of them. With none, they are fetched.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        Option<string> output = Options.Output("OUT", "The folder for report.html, estimates.csv and the logs fetched.");
        var start = Options.Time("--start", "Which start to report, such as 2026-06-01T14:30:00Z. [default: the last]");
        var full = new Option<bool>("--full") { Description = "Also fetch each whole log, which is slow over a radio." };
        var ground = new GroundOptions();
        var command = new Command("report", "Report on a flight from its logs, which are on disk or fetched from the vehicles.")
        {
            folder, sources, output, start, full,
        };
        return terminal.Define(ground.AddTo(command, withKey: false), parsed =>
        {
            var (plans, into, paths) = (parsed.GetRequiredValue(folder), parsed.GetRequiredValue(output), parsed.GetValue(sources) ?? []);
            long? startUnixUs = StartTime.UnixUs(parsed.GetValue(start));
            bool fetching = paths.Length == 0 || parsed.GetValue(full) || parsed.GetValue(ground.Link) is [_, ..];
            FleetPlan fleet = CheckCommand.LoadChecked(plans, terminal.Cancellation);
            FleetReview.Multicopters(fleet);
            if (Path.GetFullPath(PlanFolder.ReportPath(plans)) == Path.GetFullPath(PlanFolder.ReportPath(into)))
            {
                throw new InputException($"{into}: is the plan folder, whose own report would be replaced. Name another folder.");
            }

            List<RecordedLog> logs = LogFile.ReadFlights(paths, terminal);
            LogFetch[] fetches = [];
            if (fetching)
            {
                using GroundSession session = ground.Open(parsed, terminal, fleet, needsKey: false);
                fetches = LogFetching.Run(session, fleet, ReportFolder.Logs(into), startUnixUs, parsed.GetValue(full), terminal);
            }

            logs.AddRange(fetches.Select(each => each.Log).OfType<RecordedLog>());
            var unfetched = fetches.Where(each => each.Log is null).ToDictionary(each => each.VehicleId, each => $"{each.Problem}");
            FleetResult result = FleetReview.Of(fleet, logs, startUnixUs, unfetched);
            return ReportAnswer.Of(fleet, result, ReportFolder.Save(into, fleet, result, terminal.Cancellation), fetches);
        });
    }
}
