using SafePath.Mavlink;
using SafePath.Onboard;
using SafePath.Onboard.Storage;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Harness;

/// <summary>A companion computer in virtual time: its service, its disk, and the faults that strike either.</summary>
internal sealed class VirtualComputer
{
    private readonly byte _id;
    private readonly ILink _toAutopilot;
    private readonly CompanionSettings _settings;
    private readonly EstimateLog _estimates;
    private readonly RunLogs? _logs;
    private readonly Stream? _log;
    private readonly long _zeroUnixUs;
    private VirtualService? _service;
    private TimeSpan _serviceStartedAt;

    /// <param name="script">Null to fly unwatched, which is quicker.</param>
    /// <param name="logs">Gets its tlog; null for none.</param>
    /// <param name="zeroUnixUs">The true UTC when it is switched on.</param>
    public VirtualComputer(byte id, ILink toAutopilot, CompanionSettings settings, FaultScript? script, RunLogs? logs, long zeroUnixUs)
    {
        (_id, _settings, _logs, _zeroUnixUs) = (id, settings, logs, zeroUnixUs);
        Link = script is null ? null : new FaultyLink(toAutopilot, id, script);
        _toAutopilot = Link ?? toAutopilot;
        _estimates = Link?.Witness.Estimates ?? new EstimateLog(id);
        _log = logs is not null ? new MemoryStream() : script?.Find(FaultKind.DiskFull) is not null ? Stream.Null : null;
        _service = StartService(TimeSpan.Zero);
    }

    public MemoryStore Store { get; } = new();

    /// <summary>Null without faults.</summary>
    public FaultyLink? Link { get; }

    /// <summary>Call after each step of the autopilot.</summary>
    /// <param name="now">Since it was switched on.</param>
    public void Poll(TimeSpan now)
    {
        if (Link is not { Script: var script } link)
        {
            _service?.Poll(now);
            return;
        }

        link.Pump();

        // Only what the service has stored outlives a crash.
        _service = script.Active(FaultKind.ServiceCrash) is null && link.Witness.Thrown is null ? _service ?? StartService(now) : null;
        if (_service is null || script.Active(FaultKind.LoopStall) is not null)
        {
            return;
        }

        try
        {
            _service.DiskFault = script.Active(FaultKind.DiskFull) is null ? null : "No space left on device";
            _service.Poll(now - _serviceStartedAt);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A defect like any other, which the campaign must report with its seed.
            link.Witness.Thrown = error;
        }
    }

    /// <summary>Stops the service, hands over its log, and gives the estimates that it received.</summary>
    public EstimateLog Finish()
    {
        _service?.Stop();
        if (_log is MemoryStream bytes)
        {
            _logs?.AddTlog(_id, bytes.WriteTo);
        }

        return _estimates;
    }

    private VirtualService StartService(TimeSpan now)
    {
        _serviceStartedAt = now;
        var endpoint = new MavlinkEndpoint(_toAutopilot, Address.Companion(_id))
        {
            Tap = Link is null ? (_, frame) => _estimates.Handle(frame) : null,
        };
        return new VirtualService(endpoint, Store, _settings, _log, _zeroUnixUs);
    }
}
