using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Mavlink;
using SafePath.Onboard;
using SafePath.Onboard.Storage;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Px4;
using SafePath.Sitl.Serial;

namespace SafePath.Sitl.Harness;

/// <summary>One real PX4 on the built-in physics, with the service's own code in the same time or a given program beside it.</summary>
internal sealed class LockstepVehicle : ISimulatedVehicle, IDisposable
{
    private readonly byte _id;
    private readonly SitlOptions _options;
    private readonly RunLogs _logs;
    private readonly Px4Folder _folder;
    private readonly FaultScript? _script;
    private readonly SensorFaults _sensorFaults;
    private ILink? _companionLink;
    private VirtualComputer? _computer;
    private CabledService? _program;
    private long _switchedOnUs;
    private long _unixUs;

    public LockstepVehicle(PlannedMulticopter planned, Fault[]? faults, SitlOptions options, int seed, RunLogs logs)
    {
        (_id, _options, _logs) = ((byte)planned.Task.Id, options, logs);
        _script = faults is null ? null : new FaultScript(faults, () => BootS);
        _sensorFaults = new SensorFaults(options.SensorFault, (planned.Plan.CruiseFromS + planned.Plan.CruiseUntilS) / 2);
        _folder = new Px4Folder(planned, options, logs);
        try
        {
            // PX4 gives a serial port half of what its baud rate carries.
            int bytesPerS = (options.Onboard?.Baud ?? OnboardProgram.UsualBaud) / 20;
            Px4 = new LockstepPx4(_folder.Settings with { OnboardBytesPerS = bytesPerS, Imus = _sensorFaults.Imus }, options.Gps, seed);
        }
        catch
        {
            _folder.Dispose();
            throw;
        }
    }

    public LockstepPx4 Px4 { get; }

    public ILink GroundLink => Px4.Process.GroundLink;

    public FaultyLink? Link => _computer?.Link;

    public IFileStore? Store => _computer?.Store;

    public bool Armed => Px4.Armed;

    public Px4Mode Mode => Px4.Status.Mode;

    public List<TimedPosition> Truth { get; } = [];

    public Enu TrueVelocityMps => Px4.Body.VelocityMps;

    public double? PlanMinusBootS { get; private set; }

    private double BootS => Px4.BootUs / 1e6;

    /// <summary>Switches the companion computer on.</summary>
    public void Connect(TrustedKeys keys)
    {
        // What PX4 sent to the ground while nobody listened is stale.
        while (GroundLink.Receive(new byte[2048]) > 0)
        {
        }

        ILink link = Px4.Process.CompanionUrl.Open();
        if (_options.Onboard is { } program)
        {
            _program = new CabledService(_id, link, program, _options, keys, _logs);
            return;
        }

        // As on a serial port, which nothing else reads.
        var settings = new CompanionSettings(_options.Controller, Clock: _options.Clock) { Keys = keys, OwnsLink = true };
        (_companionLink, _switchedOnUs) = (link, _unixUs);
        _computer = new VirtualComputer(_id, link, settings, _script, _logs, _unixUs);
    }

    public void SetWind(Enu airMps) => Px4.WindMps = airMps;

    public void TieClock(long unixUs, double planS)
    {
        PlanMinusBootS = planS + ((_unixUs - unixUs) / 1e6) - BootS;
        _script?.PlanMinusBootS = PlanMinusBootS.Value;
    }

    /// <param name="unixUs">The true UTC after the step.</param>
    public void BeginStep(long unixUs)
    {
        Px4.Gps.IsLost = _script?.Active(FaultKind.GpsLoss) is not null;
        _sensorFaults.Strike(Px4, BootS + (PlanMinusBootS ?? FaultScript.BeforeStartS));
        Px4.BeginStep(_unixUs = unixUs);
    }

    /// <summary>Call once PX4 has ended its step. What the service sends, PX4 takes in before the end of the next.</summary>
    public void PollService()
    {
        _program?.ThrowIfEnded();
        _computer?.Poll(TimeSpan.FromMicroseconds(_unixUs - _switchedOnUs));
    }

    public void RecordTruth()
    {
        if (PlanMinusBootS is { } offsetS)
        {
            Truth.Add(new TimedPosition(BootS + offsetS, Px4.Body.PositionM));
        }
    }

    public EstimateLog Finish() => _computer?.Finish() ?? _program?.Finish() ?? new EstimateLog(_id);

    public void Dispose()
    {
        _program?.Dispose();
        _companionLink?.Dispose();
        Px4.Dispose();
        _folder.Dispose();
    }
}
