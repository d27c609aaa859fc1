using SafePath.Core.Frames;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

/// <summary>One position estimate, in the autopilot's own frame and time.</summary>
/// <param name="Resets">Changes when the estimator has jumped.</param>
internal readonly record struct StateSample(double BootS, Ned PositionM, Ned VelocityMps, double YawRad, byte Resets = 0)
{
    public static TimeSpan LongestSilence { get; } = TimeSpan.FromSeconds(0.4);
}

internal enum VehicleKind
{
    Other,
    Px4Multicopter,

    /// <summary>The built-in simulator's unicycle.</summary>
    Kinematic,
}

/// <summary>The latest that is known of the autopilot.</summary>
internal readonly record struct AutopilotState
{
    public bool Heard { get; init; }

    public VehicleKind Kind { get; init; }

    public bool Armed { get; init; }

    /// <summary>In Offboard, with no failsafe in force.</summary>
    public bool Offboard { get; init; }

    public bool Landed { get; init; }

    public bool EstimatorReady { get; init; }

    public GeoPoint? Origin { get; init; }

    public long? UnixMinusBootUs { get; init; }

    /// <summary>The recent mean time between position estimates.</summary>
    public double StatePeriodS { get; init; }
}

/// <summary>Everything that the flight core learns in one step.</summary>
/// <param name="Now">Monotonic time.</param>
/// <param name="Sample">The newest estimate, if one has come since the last step.</param>
internal readonly record struct Observation(TimeSpan Now, AutopilotState Autopilot, StateSample? Sample = null, StartOrder? Start = null);
