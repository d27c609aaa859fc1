using SafePath.Onboard.Flight;
using SafePath.Sitl.Faults;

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

    /// <summary>Hits the first multicopter.</summary>
    public FaultKind? Fault { get; init; }

    /// <summary>The build folder of a PX4 SITL. Without it the built-in autopilot flies.</summary>
    public string? Px4BuildDir { get; init; }

    /// <summary>Flies each multicopter, in real time.</summary>
    public OnboardProgram? Onboard { get; init; }
}
