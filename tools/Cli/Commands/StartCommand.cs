using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Fleet;

namespace SafePath.Cli.Commands;

internal static class StartCommand
{
    public static Command Create(Terminal terminal)
    {
        var ground = new GroundOptions();
        Argument<string?> folder = GroundOptions.Folder("The folder that was uploaded.", required: true);
        Option<double?> notice = Options.Number(
            "--in", "SECONDS", "Until the first departure. Unless given, the least that the link needs.",
            StartOrder.NoticeS, FleetStart.LongestNoticeS);
        Command command = ground.AddTo(new("start", "Start all vehicles or none. Ctrl-C stands them down.") { folder, notice });
        return terminal.Define(command, parsed =>
        {
            FleetPlan plan = CheckCommand.LoadChecked(parsed.GetRequiredValue(folder)!, terminal.Cancellation);
            using GroundSession session = ground.Open(parsed, terminal, plan, needsKey: true);
            session.Fleet.Start(parsed.GetValue(notice));
            FleetSnapshot last = OrderProgress.Follow(session, terminal, seen => seen.Operation?.DepartsInS is { } leftS
                ? [$"First departure in under {5 * Math.Ceiling(leftS / 5)} s. Ctrl-C stands the fleet down"]
                : []);
            string? start = last.Operation is { State: OperationState.Succeeded, FleetStartUnixUs: { } unixUs }
                ? FleetAnswer.Utc(unixUs)
                : null;
            return FleetAnswer.Of(
                last,
                new JsonObject { ["start"] = start, ["vehicles"] = FleetAnswer.Vehicles(last) },
                start is null ? [] : [$"The first departure is at {start}. From here on, \"safepath abort\" lands the fleet."]);
        });
    }
}
