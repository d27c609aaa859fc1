using System.Net;
using System.Net.Sockets;
using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Live;

/// <summary>
/// A simulated fleet that stands on its pads with no plans onboard, and takes orders on loopback as a real one does by radio. It runs in
/// the background until it is stopped.
/// </summary>
public sealed class LiveSimulator : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task<CampaignResult?> _run;

    private LiveSimulator(FleetPlan fleet, LiveSimulatorOptions options)
    {
        var live = new LiveOptions(options.GroundPort ?? FreePort(), new TrustedKeys(options.TrustedKey), options.Speed);
        var run = new LiveRun(fleet, options.Conditions, live, options.Progress ?? (_ => { }), _stop.Token);
        Link = live.Link;
        _run = Task.Factory.StartNew(
            () => run.Run(options.OutputFolder, _ => _ready.SetResult())?.Result,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    /// <summary>The link on which a ground station hears this fleet.</summary>
    public string Link { get; }

    /// <summary>Returns once every vehicle can be heard.</summary>
    /// <param name="fleet">Gives the vehicles, their pads and the zones. Its plans still have to be uploaded.</param>
    /// <param name="cancellation">Gives up the wait. It has no effect afterwards.</param>
    /// <exception cref="InputException">An option cannot be used, or the output folder cannot be written.</exception>
    /// <exception cref="RefusalException">The fleet cannot be simulated live, or PX4 failed.</exception>
    public static async Task<LiveSimulator> StartAsync(
        FleetPlan fleet, LiveSimulatorOptions options, CancellationToken cancellation = default)
    {
        Require(options);
        var simulator = new LiveSimulator(fleet, options);
        try
        {
            Task first = await Task.WhenAny(simulator._ready.Task, simulator._run).WaitAsync(cancellation).ConfigureAwait(false);
            await first.ConfigureAwait(false);
            return simulator;
        }
        catch
        {
            await simulator.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Ends the simulation, judges the last flight on the true positions, and writes its report and logs.</summary>
    /// <returns>Null if no flight could be judged, as when no vehicle took off.</returns>
    /// <exception cref="RefusalException">PX4 failed during the simulation.</exception>
    public Task<CampaignResult?> StopAsync()
    {
        if (!_run.IsCompleted)
        {
            _stop.Cancel();
        }

        return _run;
    }

    /// <summary>As <see cref="StopAsync"/>, but it tells neither the verdict nor a failure.</summary>
    public async ValueTask DisposeAsync()
    {
        await ((Task)StopAsync()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private static void Require(LiveSimulatorOptions options)
    {
        string? fault = options switch
        {
            { Speed: not (>= 1 and <= LiveOptions.FastestSpeed) } =>
                $"Speed must be from 1 to {LiveOptions.FastestSpeed}, but is {options.Speed}.",
            { GroundPort: < 1 or > IPEndPoint.MaxPort } => $"GroundPort must be from 1 to 65535, but is {options.GroundPort}.",
            { Conditions: { Runs: not 1 } or { Winds.Count: not 1 } or { DrawsFaults: true } } =>
                "A live simulation is one run, so it takes one kind of wind and no random fault.",
            { Conditions.Onboard: not null } => "A live simulation flies this build's own service. Leave out Onboard.",
            { Conditions.Physics: PhysicsKind.Sih, Speed: > 1 } => "SIH flies in real time. Leave out Speed.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        // Found now, and not after the flight.
        using var probe = new FileBatch();
        probe.Add(PlanFolder.ReportPath(options.OutputFolder), []);
    }

    private static int FreePort()
    {
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        probe.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }
}
