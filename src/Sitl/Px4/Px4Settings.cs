using SafePath.Core.Frames;

namespace SafePath.Sitl.Px4;

/// <summary>One real PX4 flying a quadrotor.</summary>
/// <param name="BuildDir">The build folder of a PX4 SITL, which holds <c>bin/px4</c> and <c>etc</c>.</param>
/// <param name="WorkDir">A folder for this instance alone. It is created if need be, and gets <c>px4.log</c>.</param>
/// <param name="SystemId">Its MAVLink system id.</param>
/// <param name="Origin">The scenario's origin.</param>
/// <param name="PadM">Where it should stand. See <see cref="Px4Instance.PadM"/> for where SIH puts it.</param>
internal sealed record Px4Settings(string BuildDir, string WorkDir, byte SystemId, GeoPoint Origin, Enu PadM)
{
    public double DragPerS { get; init; } = 0.3;

    /// <summary>On the built-in physics. With more than one inertial unit, PX4 runs an estimator for each.</summary>
    public int Imus { get; init; } = 1;

    /// <summary>The companion's link has all the streams of Onboard mode, slowed to fit this rate. The default slows none.</summary>
    public int OnboardBytesPerS { get; init; } = 400_000;

    /// <summary>Those that differ from PX4's defaults. One that the firmware lacks is skipped.</summary>
    public IReadOnlyList<(string Name, double Value)> Parameters { get; init; } = [];
}

/// <summary>PX4 could not be started, or failed. The message is for the user.</summary>
internal sealed class Px4Exception(string message) : Exception(message);

/// <summary>SIH's true state in the scenario's frame, stamped with that PX4's own clock.</summary>
internal readonly record struct TruthSample(TimeSpan BootTime, Enu PositionM, Enu VelocityMps);

/// <summary>PX4's two clocks, read together. The first is the host's; the second is simulated, and runs slower.</summary>
internal readonly record struct ClockPair(DateTimeOffset Utc, TimeSpan BootTime);
