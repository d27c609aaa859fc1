using SafePath.Core.Plans;
using SafePath.Ground.Fleet;
using SafePath.Ground.Logs;

namespace SafePath.Cli.Commands;

/// <summary>Fetches a fleet's logs in real time, one vehicle after another, since they may share one radio.</summary>
internal static class LogFetching
{
    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromSeconds(2);

    public static LogFetch[] Run(
        GroundSession session, FleetPlan fleet, FetchedFiles files, long? startUnixUs, bool full, Terminal terminal)
    {
        LogFetch[] fetches = [.. fleet.Vehicles.Select(each =>
            new LogFetch(session.Fleet.SenderTo(each.Task.Id), each.Task.Id, FleetReview.PlanIdOf(each), files, startUnixUs, full))];
        session.Fleet.WantsChecks = false;
        session.Fleet.Tap = (_, frame) =>
        {
            foreach (LogFetch fetch in fetches)
            {
                fetch.Handle(frame, session.Now);
            }
        };
        foreach (LogFetch fetch in fetches)
        {
            for (TimeSpan sayAt = session.Now + ProgressPeriod; !fetch.IsDone; fetch.Update(session.Now))
            {
                if (terminal.Cancellation.IsCancellationRequested)
                {
                    fetch.KeepPart();
                    terminal.Cancellation.ThrowIfCancellationRequested();
                }

                if (session.Now >= sayAt)
                {
                    sayAt = session.Now + ProgressPeriod;
                    terminal.Progress($"Vehicle {fetch.VehicleId}: {fetch.Progress}");
                }

                session.Step();
            }

            terminal.Progress(Describe(fetch));
        }

        return fetches;
    }

    public static string Describe(LogFetch fetch) => $"Vehicle {fetch.VehicleId}: " + (fetch.Problem, fetch.Log) switch
    {
        (null, _) => $"fetched {fetch.FullLogPath ?? fetch.Log?.Source}",
        (var why, null) => $"its log was not fetched: {why}.",
        (var why, _) => $"its full log was not fetched: {why}. The same command goes on from what has come.",
    };
}
