using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Onboard.Flight;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl;

public enum WindKind
{
    Calm,
    Steady,

    /// <summary>Steps in strength and direction.</summary>
    Gusts,

    /// <summary>Full strength along one line, reversing at seeded times.</summary>
    Reversing,

    /// <summary>An adversary at full strength, who sees each vehicle's true state.</summary>
    Worst,
}

public sealed record SitlOptions
{
    /// <summary>Successive runs take these in turn. With random faults the seed chooses, so that it alone repeats a run.</summary>
    public IReadOnlyList<WindKind> Winds { get; init; } = [WindKind.Gusts];

    /// <summary>Without it, each vehicle meets the most that its profile allows. It leaves a unicycle's turn error alone.</summary>
    public double? WindSpeedMps { get; init; }

    /// <summary>The first run's; each later run takes the next.</summary>
    public int Seed { get; init; } = 1;

    public int Runs { get; init; } = 1;

    public Controller Controller { get; init; }

    /// <summary>The multicopters' receiver.</summary>
    public GpsKind Gps { get; init; }

    public BuiltInFirmware Firmware { get; init; }

    public FaultKind? Fault { get; init; }

    /// <summary>The multicopter that the fault strikes. Without it a named fault strikes the first, and a drawn one any.</summary>
    public int? FaultVehicleId { get; init; }

    /// <summary>In plan time. Without it a named fault strikes in mid-cruise, and a drawn one at any time.</summary>
    public double? FaultAtS { get; init; }

    /// <summary>The build folder of a PX4 SITL. Without it the built-in autopilot flies.</summary>
    public string? Px4BuildDir { get; init; }

    /// <summary>SIH needs <see cref="Px4BuildDir"/>.</summary>
    public PhysicsKind Physics { get; init; }

    /// <summary>Flies each multicopter, in real time.</summary>
    public OnboardProgram? Onboard { get; init; }

    /// <summary>The seed chooses the fault.</summary>
    internal bool DrawsFaults => Fault is FaultKind.Random or FaultKind.Covered;

    internal SensorFault SensorFault { get; init; }

    /// <summary>The autopilots start as they come, without what an operator would have set.</summary>
    internal bool DefaultParameters { get; init; }

    /// <summary>How far every multicopter stands from its planned pad.</summary>
    internal Enu PadOffsetM { get; init; }

    /// <summary>SIH's receiver has no UTC to give.</summary>
    internal ClockSource Clock => Physics == PhysicsKind.Sih ? ClockSource.Simulated : ClockSource.Gps;

    internal Enu PadOf(PlannedMulticopter planned) => planned.Task.StartM + PadOffsetM;

    /// <summary>For the built-in autopilot.</summary>
    internal AutopilotSettings SettingsFor(PlannedMulticopter planned)
    {
        AutopilotSettings settings = BuiltInVehicle.SettingsFor(planned) with
        {
            PadM = PadOf(planned),
            Gps = Gps,
            Release = Release.Of(Firmware),
        };
        return DefaultParameters ? settings with { Parameters = [] } : settings;
    }
}
