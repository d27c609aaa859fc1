using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Mavlink;
using SafePath.Onboard;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Storage;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Harness;

/// <summary>One built-in autopilot with its onboard service, and the faults that strike inside the autopilot.</summary>
internal sealed class BuiltInVehicle : ISimulatedVehicle
{
    /// <summary>PX4 leaves its own clock alone until GPS finds it 5 s wrong.</summary>
    private const double OwnClockErrorS = 4.9;

    private readonly SimulatedAutopilot _autopilot;
    private readonly VirtualComputer _computer;
    private readonly Queue<Fault> _blows;
    private readonly bool _isRecorded;
    private bool _isParked;
    private Enu _windMps;
    private double? _planMinusElapsedS;

    /// <param name="logs">Gets its tlog; null for none.</param>
    /// <param name="faults">Null to fly unwatched, which is quicker.</param>
    /// <param name="keys">Null trusts the <see cref="SimulatorKey"/>.</param>
    public BuiltInVehicle(
        AutopilotSettings settings, Controller controller, int seed, RunLogs? logs, Fault[]? faults = null, TrustedKeys? keys = null)
    {
        bool wraps = faults?.Any(fault => fault.Form == FaultForm.Wrapping) ?? false;
        settings = settings with { ClockErrorS = OwnClockErrorS, IsRecorded = logs is not null || faults is not null };
        _isRecorded = settings.IsRecorded;
        _autopilot = new SimulatedAutopilot(wraps ? settings with { ResetCounter = byte.MaxValue } : settings, seed);
        ZeroUnixUs = 1000 * settings.StartUtc.ToUnixTimeMilliseconds();
        _blows = new(faults?.Where(fault => fault.Kind is FaultKind.EstimatorReset or FaultKind.AutopilotReboot) ?? []);
        var service = new CompanionSettings(controller) { Keys = keys ?? SimulatorKey.Trusted };
        FaultScript? script = faults is null ? null : new FaultScript(faults, () => _autopilot.BootTime.TotalSeconds);
        _computer = new VirtualComputer(settings.SystemId, _autopilot.CompanionLink, service, script, logs, ZeroUnixUs);
    }

    /// <summary>The true UTC before the first step.</summary>
    public long ZeroUnixUs { get; }

    public ILink GroundLink => _autopilot.GroundLink;

    public FaultyLink? Link => _computer.Link;

    public IFileStore? Store => _computer.Store;

    public bool Armed => _autopilot.Armed;

    public Px4Mode Mode => _autopilot.Mode;

    public List<TimedPosition> Truth { get; } = [];

    public Enu TrueVelocityMps => _autopilot.VelocityMps;

    public double? PlanMinusBootS => _planMinusElapsedS - (_autopilot.BootTime - _autopilot.Elapsed).TotalSeconds;

    public static AutopilotSettings SettingsFor(PlannedMulticopter vehicle)
    {
        var profile = vehicle.Task.Profile;
        return new AutopilotSettings((byte)vehicle.Task.Id, vehicle.Plan.Origin, vehicle.Task.StartM)
        {
            StartUtc = BuiltInBackEnd.StartUtc,
            DragPerS = profile.DragPerS,
            MaxTiltDeg = profile.MaxTiltDeg,
            LagS = profile.LagS,
            DelayS = profile.DelayS,
            NavigationErrorM = profile.NavigationErrorM,
            HeightErrorM = profile.NavigationErrorM,
            Parameters = OperatorParameters.For(profile),
            WaitsToBeHeard = true,

            // SYSTEM_TIME rounds to a millisecond.
            ClockErrorS = Math.Max(0, profile.ClockErrorS - 0.001),
        };
    }

    public void SetWind(Enu airMps) => _windMps = airMps;

    public void TieClock(long unixUs, double planS)
    {
        _planMinusElapsedS = planS - ((unixUs - ZeroUnixUs) / 1e6);
        Link?.Script.PlanMinusBootS = PlanMinusBootS!.Value;
    }

    public void AdvanceTo(TimeSpan now)
    {
        while (!_isParked && _autopilot.Elapsed < now)
        {
            Strike();
            _autopilot.Step(_windMps);
            _computer.Poll(_autopilot.Elapsed);
        }

        if (_planMinusElapsedS is { } offsetS)
        {
            Truth.Add(new TimedPosition(now.TotalSeconds + offsetS, _autopilot.PositionM));
        }
    }

    public bool TryPark() => _isParked = !_isRecorded && _autopilot is { Armed: false, OnGround: true };

    public EstimateLog Finish() => _computer.Finish();

    private void Strike()
    {
        while (_blows.TryPeek(out Fault? blow) && blow.AtS <= Link!.Script.NowS + SimulatedClock.StepS)
        {
            if (_blows.Dequeue().Kind == FaultKind.AutopilotReboot)
            {
                _autopilot.Reboot();
            }
            else
            {
                _autopilot.JumpEstimate(blow.Vector, counted: blow.Form != FaultForm.Uncounted);
            }
        }
    }
}
