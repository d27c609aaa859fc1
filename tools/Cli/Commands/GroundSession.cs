using System.Diagnostics;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;

namespace SafePath.Cli.Commands;

/// <summary>Runs a fleet client in real time, on links that it owns.</summary>
internal sealed class GroundSession(FleetClient fleet, IReadOnlyList<ILink> links, Terminal terminal) : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LookPeriod = TimeSpan.FromMilliseconds(200);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly SignalGrace _grace = new();

    public FleetClient Fleet => fleet;

    /// <summary>The time of the last step.</summary>
    public TimeSpan Now { get; private set; }

    public void Step()
    {
        if (links is [var only] && !fleet.HasNoLinkLeft)
        {
            only.WaitForData(LongestWait);
        }
        else
        {
            Thread.Sleep(2);
        }

        fleet.Update(Now = _clock.Elapsed);
    }

    /// <summary>Sees the operation through. Ctrl-C cancels it, which for a start takes until the fleet is stood down.</summary>
    /// <param name="progress">More lines to show. Each is shown once.</param>
    public FleetSnapshot Finish(Func<FleetSnapshot, IEnumerable<string>>? progress = null)
    {
        HashSet<string> shown = [];
        bool cancelled = false;
        for (TimeSpan lookAt = default; fleet.IsBusy; Step())
        {
            if (!cancelled && terminal.Cancellation.IsCancellationRequested)
            {
                cancelled = true;
                fleet.Cancel();
            }

            if (Now > lookAt && fleet.Snapshot() is { Operation: { } operation } seen)
            {
                lookAt = Now + LookPeriod;
                string[] lines =
                    [.. seen.Faults, .. seen.Warnings, operation.Text, .. operation.Problems, .. progress?.Invoke(seen) ?? []];
                lines.Where(shown.Add).ToList().ForEach(Show);
            }
        }

        return fleet.Snapshot() is { Operation: not null } last ? last : throw new OperationCanceledException();
    }

    public void Dispose()
    {
        _grace.Dispose();
        foreach (ILink link in links)
        {
            link.Dispose();
        }
    }

    private void Show(string line)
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
