using SafePath.Ground.Fleet;

namespace SafePath.Cli.Commands;

/// <summary>Shows where an order stands while it is seen through.</summary>
internal static class OrderProgress
{
    private static readonly TimeSpan LookPeriod = TimeSpan.FromMilliseconds(200);

    /// <summary>Ctrl-C cancels the order, which for a start takes until the fleet is stood down.</summary>
    /// <param name="progress">More lines to show. Each is shown once.</param>
    public static FleetSnapshot Follow(GroundSession session, Terminal terminal, Func<FleetSnapshot, IEnumerable<string>>? progress = null)
    {
        HashSet<string> shown = [];
        TimeSpan lookAt = default;
        void Look()
        {
            if (session.Now > lookAt && session.Fleet.Snapshot() is { Operation: { } operation } seen)
            {
                lookAt = session.Now + LookPeriod;
                string[] lines =
                    [.. seen.Faults, .. seen.Warnings, operation.Text, .. operation.Problems, .. progress?.Invoke(seen) ?? []];
                lines.Where(shown.Add).ToList().ForEach(line => Show(terminal, line));
            }
        }

        return session.Finish(Look, terminal.Cancellation);
    }

    private static void Show(Terminal terminal, string line)
    {
        try
        {
            terminal.Progress(line);
        }
        catch (IOException)
        {
            // A terminal that has been closed must not end a stand-down.
        }
    }
}
