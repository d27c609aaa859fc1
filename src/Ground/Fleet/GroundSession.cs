using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>
/// Runs a fleet client in real time, on links that it owns. A command steps it on its own thread, and a <see cref="GroundStation"/> on
/// a thread in the background.
/// </summary>
internal sealed class GroundSession(FleetClient fleet, IReadOnlyList<ILink> links, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(10);

    private readonly long _openedAt = time.GetTimestamp();

    public FleetClient Fleet => fleet;

    /// <summary>The time of the last step.</summary>
    public TimeSpan Now { get; private set; }

    /// <param name="keyPath">Without it the session only watches.</param>
    /// <param name="anyLinkWillDo">A link that does not open is only a warning, unless none does.</param>
    public static GroundSession Open(
        IReadOnlyList<LinkUrl> urls, FleetPlan? plan, string? keyPath, Action<string> warn, bool anyLinkWillDo = false)
    {
        SigningKey? key = keyPath is null ? null : SigningKey.Load(keyPath);
        var (links, opened) = OpenLinks(urls, warn, anyLinkWillDo);
        try
        {
            var fleet = new FleetClient(links, plan, key, keyPath is null ? null : StartRecords.Beside(keyPath), opened);
            return new GroundSession(fleet, links, TimeProvider.System);
        }
        catch
        {
            links.ForEach(link => link.Dispose());
            throw;
        }
    }

    /// <summary>The caller disposes the links.</summary>
    public static (List<ILink> Links, List<LinkUrl> Urls) OpenLinks(IReadOnlyList<LinkUrl> urls, Action<string> warn, bool anyLinkWillDo)
    {
        List<ILink> links = [];
        List<LinkUrl> opened = [];
        try
        {
            foreach (LinkUrl url in urls)
            {
                try
                {
                    links.Add(url.OpenOnGround(warn));
                    opened.Add(url);
                }
                catch (IOException error) when (anyLinkWillDo && (links.Count > 0 || url != urls[^1]))
                {
                    warn(error.Message);
                }
            }

            return (links, opened);
        }
        catch
        {
            links.ForEach(link => link.Dispose());
            throw;
        }
    }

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

        fleet.Update(Now = time.GetElapsedTime(_openedAt));
    }

    /// <summary>Sees the operation through. Cancelling a start takes until the fleet is stood down.</summary>
    /// <param name="meanwhile">Called before each step while the operation runs.</param>
    public FleetSnapshot Finish(Action meanwhile, CancellationToken cancellation)
    {
        for (bool cancelled = false; fleet.IsBusy; Step())
        {
            meanwhile();
            if (!cancelled && cancellation.IsCancellationRequested)
            {
                cancelled = true;
                fleet.Cancel();
            }
        }

        return fleet.Snapshot() is { Operation: not null } last ? last : throw new OperationCanceledException(cancellation);
    }

    public void Dispose()
    {
        foreach (ILink link in links)
        {
            link.Dispose();
        }
    }
}
