using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;

namespace SafePath.Ground.Control;

/// <summary>
/// Gives a fleet its orders and tells its live status. Any thread may call it. One order runs at a time, and only an abort can take the
/// place of another. An order that does not succeed always throws.
/// </summary>
public sealed class GroundStation : IAsyncDisposable
{
    private readonly SessionThread _thread;
    private readonly FleetPlan? _plan;
    private readonly IEnumerable<string> _linkWarnings;
    private int _aborts;

    internal GroundStation(GroundSession session, FleetPlan? plan, IEnumerable<string> linkWarnings) =>
        (_thread, _plan, _linkWarnings) = (new SessionThread(session), plan, linkWarnings);

    /// <summary>Opens the links and begins to listen. It does not wait for a vehicle to be heard.</summary>
    /// <exception cref="InputException">There is no link, one is misspelt, or the key cannot be read.</exception>
    /// <exception cref="IOException">A link cannot be opened.</exception>
    public static GroundStation Open(GroundStationOptions options)
    {
        LinkUrl[] urls = [.. options.Links.Select(ParseLink).Distinct()];
        if (urls.Length == 0)
        {
            throw new InputException("Links is empty. Give one, such as serial:///dev/ttyUSB0:57600.");
        }

        // A copy, so that the plans that are checked are the ones that are signed.
        FleetPlan? plan = options.Plan is { } given ? given with { Vehicles = [.. given.Vehicles] } : null;
        var warnings = new ConcurrentQueue<string>();
        return new GroundStation(GroundSession.Open(urls, plan, options.KeyPath, warnings.Enqueue), plan, warnings);
    }

    /// <summary>What is known of the fleet now.</summary>
    public Task<FleetStatus> GetStatusAsync(CancellationToken cancellation = default) =>
        _thread.Ask(fleet => new FleetStatus(fleet.Snapshot(), _linkWarnings)).WaitAsync(cancellation);

    /// <summary>The status now, and again after each period, until the caller leaves the loop. It adds no load to the radio.</summary>
    public async IAsyncEnumerable<FleetStatus> WatchAsync(
        TimeSpan period, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        using var timer = new PeriodicTimer(period);
        do
        {
            yield return await GetStatusAsync(cancellation).ConfigureAwait(false);
        }
        while (await timer.WaitForNextTickAsync(cancellation).ConfigureAwait(false));
    }

    /// <summary>Checks the plans and verifies their tables, then signs them and sends each vehicle what it lacks.</summary>
    /// <exception cref="RefusalException">The plans fail the check, there is no plan or key, or another order is under way.</exception>
    /// <exception cref="OrderFailedException">Some vehicle has not stored its plan.</exception>
    public Task<OrderResult> UploadAsync(CancellationToken cancellation = default) =>
        CheckAndOrderAsync(OperationKind.Upload, fleet => fleet.Upload(DateTimeOffset.UtcNow), cancellation);

    /// <summary>
    /// Checks the plans and starts all vehicles or none, with the least notice that the link needs. It returns just before the first
    /// departure. From then on the fleet flies without this station, and only <see cref="AbortAsync()"/> stops it.
    /// </summary>
    /// <param name="cancellation">Stands the fleet down. The task ends only when that is confirmed or has failed.</param>
    /// <exception cref="RefusalException">The plans fail the check, there is no plan or key, or another order is under way.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled, and no vehicle takes off.</exception>
    /// <exception cref="OrderFailedException">The fleet was not started, or not every vehicle was stood down in time.</exception>
    public Task<OrderResult> StartAsync(CancellationToken cancellation = default) =>
        CheckAndOrderAsync(OperationKind.Start, fleet => fleet.Start(), cancellation);

    /// <summary>As <see cref="StartAsync(CancellationToken)"/>, with this much time until the first departure.</summary>
    /// <exception cref="InputException">The notice is not from 7 to 590 s.</exception>
    public Task<OrderResult> StartAsync(TimeSpan notice, CancellationToken cancellation = default) =>
        notice.TotalSeconds is >= StartOrder.NoticeS and <= FleetStart.LongestNoticeS
            ? CheckAndOrderAsync(OperationKind.Start, fleet => fleet.Start(notice.TotalSeconds), cancellation)
            : throw new InputException(
                $"The notice must be from {StartOrder.NoticeS} to {FleetStart.LongestNoticeS} s, but is {notice.TotalSeconds} s.");

    /// <summary>
    /// Stands the plan's vehicles down, or lands them where they are. With no plan it goes to all on the links. It cannot be cancelled, and
    /// returns when each vehicle has confirmed, which is before it has landed.
    /// </summary>
    /// <exception cref="RefusalException">There is no key.</exception>
    /// <exception cref="OrderFailedException">Some vehicle has not confirmed, and may fly.</exception>
    public Task<OrderResult> AbortAsync() => OrderAbortAsync(null);

    /// <summary>
    /// As <see cref="AbortAsync()"/>, for one vehicle. The others fly on, and only fail-safe plans keep them apart from it. A start
    /// that is under way is stood down as a whole.
    /// </summary>
    /// <exception cref="InputException">The id is not from 1 to 254.</exception>
    public Task<OrderResult> AbortAsync(int vehicleId) => vehicleId is >= 1 and <= 254
        ? OrderAbortAsync([vehicleId])
        : throw new InputException($"A vehicle's id must be from 1 to 254, but is {vehicleId}.");

    /// <summary>Cancels an upload or a start that is under way, sees an abort through, and closes the links. A flight goes on.</summary>
    public ValueTask DisposeAsync() => new(_thread.CloseAsync());

    private static LinkUrl ParseLink(string text) =>
        LinkUrl.TryParse(text, out LinkUrl? url, out string? error) ? url : throw new InputException(error);

    private async Task<OrderResult> CheckAndOrderAsync(OperationKind kind, Action<FleetClient> begin, CancellationToken cancellation)
    {
        int abortsBefore = Volatile.Read(ref _aborts);
        FleetPlan plan = _plan ?? throw new RefusalException("The station has no plan. Open it with one.");
        await Task.Run(() => PlanClearance.Require(plan, toSign: kind == OperationKind.Upload, null, cancellation), cancellation)
            .ConfigureAwait(false);

        void BeginUnlessAborted(FleetClient fleet)
        {
            // An order that the check held up must not undo an abort that was given after it.
            if (Volatile.Read(ref _aborts) != abortsBefore)
            {
                throw new OrderFailedException(new OrderResult(OrderResult.Overtaken));
            }

            begin(fleet);
        }

        return OrderResult.Of(kind, await _thread.Order(BeginUnlessAborted, cancellation).ConfigureAwait(false), cancellation);
    }

    private async Task<OrderResult> OrderAbortAsync(int[]? only)
    {
        Interlocked.Increment(ref _aborts);
        FleetSnapshot last = await _thread.Order(fleet => fleet.Abort(only), CancellationToken.None).ConfigureAwait(false);
        return OrderResult.Of(OperationKind.Abort, last, CancellationToken.None);
    }
}
