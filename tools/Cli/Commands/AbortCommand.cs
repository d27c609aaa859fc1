using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Ground.Fleet;

namespace SafePath.Cli.Commands;

internal static class AbortCommand
{
    public static Command Create(Terminal terminal)
    {
        var ground = new GroundOptions();
        Argument<string?> folder = GroundOptions.Folder("Only this plan's vehicles. Unless given, all on the links.", required: false);
        Option<int[]> vehicles = GroundOptions.Vehicles(
            "Only this vehicle. The others fly on. Only fail-safe plans keep them apart from it.");
        Command command = ground.AddTo(new("abort", "Stand vehicles down, or stop and land them on their paths.") { folder, vehicles });
        return terminal.Define(command, parsed =>
        {
            FleetPlan? plan = parsed.GetValue(folder) is { } path ? TryLoad(path, terminal) : null;
            using GroundSession session = ground.Open(parsed, terminal, plan, needsKey: true, anyLinkWillDo: true);
            session.Fleet.Abort(parsed.GetValue(vehicles) is [_, ..] named ? named : null);
            FleetSnapshot last = OrderProgress.Follow(session, terminal);
            return FleetAnswer.Of(last, new JsonObject { ["vehicles"] = FleetAnswer.Vehicles(last) }, []);
        });
    }

    /// <summary>A mistyped folder must not hold up an abort.</summary>
    private static FleetPlan? TryLoad(string folder, Terminal terminal)
    {
        try
        {
            return PlanFolder.Load(folder);
        }
        catch (InputException error)
        {
            terminal.Progress($"{error.Message} Going on without a plan.");
            return null;
        }
    }
}
