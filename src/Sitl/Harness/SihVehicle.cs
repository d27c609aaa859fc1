using System.Runtime.InteropServices;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Mavlink;
using SafePath.Onboard.Storage;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Px4;
using SafePath.Sitl.Serial;

namespace SafePath.Sitl.Harness;

/// <summary>One real PX4 on SIH with its real safepath-onboard process, and the faults that strike that process.</summary>
internal sealed class SihVehicle : ISimulatedVehicle, IDisposable
{
    private readonly int _id;
    private readonly Fault[]? _faults;
    private readonly SitlOptions _options;
    private readonly Px4Folder _folder;
    private ChildProcess? _service;
    private Relay? _relay;
    private (OnboardProgram Program, SerialCable Cable)? _serial;
    private bool _clockStepped;

    public SihVehicle(PlannedMulticopter planned, Fault[]? faults, SitlOptions options, RunLogs logs)
    {
        (_id, _faults, _options, _folder) = (planned.Task.Id, faults, options, new Px4Folder(planned, options, logs));
        try
        {
            Px4 = new Px4Instance(_folder.Settings);
        }
        catch
        {
            _folder.Dispose();
            throw;
        }
    }

    public Px4Instance Px4 { get; }

    public ILink GroundLink => Px4.GroundLink;

    public FaultyLink? Link { get; private set; }

    public IFileStore? Store => ServiceFolder.Store;

    public bool Armed => Px4.Status.Armed;

    public Px4Mode Mode => Px4.Status.Mode;

    public List<TimedPosition> Truth { get; } = [];

    public Enu TrueVelocityMps => Px4.Status.Truth?.VelocityMps ?? default;

    public double? PlanMinusBootS { get; private set; }

    private ServiceFolder ServiceFolder => new(_folder.Path);

    /// <summary>Starts the service, behind a relay if there are faults, or a given program behind a serial cable.</summary>
    public void Connect(TrustedKeys keys, OnboardProgram? program = null)
    {
        ServiceFolder.Trust(keys);
        _serial = program is null ? null : (program, new SerialCable(Px4.CompanionUrl.Open(), program.Baud));
        if (_faults is not null)
        {
            var script = new FaultScript(_faults, () => Px4.Status.Clock?.BootTime.TotalSeconds ?? 0);
            Link = new FaultyLink(Px4.CompanionUrl.Open(), (byte)_id, script);
            _relay = new Relay(Link);
        }

        _service = StartService("onboard.log");
    }

    public void SetWind(Enu airMps) => Px4.SetWind(airMps);

    /// <summary>
    /// Each PX4 simulates its own world on its own boot clock, so the worlds are tied to UTC once and then run freely.
    /// </summary>
    public void TieClock(long unixUs, double planS)
    {
        var (utc, bootTime) = Px4.Status.Clock ?? throw new Px4Exception($"The PX4 of vehicle {_id} has not told its time.");
        PlanMinusBootS = planS + (utc - DateTimeOffset.UnixEpoch).TotalSeconds - (unixUs / 1e6) - bootTime.TotalSeconds;
        Link?.Script.PlanMinusBootS = PlanMinusBootS.Value;
    }

    public void Follow()
    {
        Px4.ThrowIfFailed();
        if (ServiceFolder.Ending(_service, _id) is { } ending)
        {
            throw new Px4Exception(ending);
        }

        Strike();
        IReadOnlyList<TruthSample> samples = Px4.TakeTruth();
        if (PlanMinusBootS is { } offsetS)
        {
            Truth.AddRange(samples.Select(sample => new TimedPosition(sample.BootTime.TotalSeconds + offsetS, sample.PositionM)));
        }
    }

    public EstimateLog Finish()
    {
        _service?.Dispose();
        _relay?.Dispose();
        return Link?.Witness.Estimates ?? ServiceFolder.ReadEstimates(_id);
    }

    public void Dispose()
    {
        _service?.Dispose();
        _relay?.Dispose();
        _serial?.Cable.Dispose();
        Px4.Dispose();
        ServiceFolder.CopyLogsTo(_folder.Logs);
        _folder.Dispose();
    }

    private ChildProcess StartService(string logName)
    {
        LinkUrl link = _serial?.Cable.Url ?? _relay?.ServiceUrl ?? Px4.CompanionUrl;
        string[] arguments = ServiceFolder.Arguments(link, _id, _options.Controller, _options.Clock);
        string[] command = _serial is var (program, _) ? [program.FullPath] :
        [
            Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet")),
            Path.Combine(AppContext.BaseDirectory, "safepath-onboard.dll"),
        ];
        var environment = Link?.Script.Find(FaultKind.ClockStep) is null ? null : Preload.SteppableClock(_folder.Path);
        return new ChildProcess(
            command[0], [.. command[1..], .. arguments], _folder.Path, Path.Combine(_folder.Logs, logName), environment);
    }

    private void Strike()
    {
        if (Link?.Script.Active(FaultKind.ServiceCrash) is not null)
        {
            _service?.Kill();
            _service = null;
        }
        else
        {
            _service ??= StartService("onboard-restarted.log");
        }

        if (!_clockStepped && Link?.Script.Active(FaultKind.ClockStep) is { } step)
        {
            _clockStepped = true;
            Preload.StepClock(_folder.Path, step.Form == FaultForm.Backwards);
        }
    }
}
