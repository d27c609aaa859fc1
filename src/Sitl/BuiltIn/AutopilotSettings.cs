using SafePath.Core.Frames;

namespace SafePath.Sitl.BuiltIn;

/// <summary>One simulated vehicle. The defaults give PX4's SIH quadrotor with <c>SIH_KDV</c> 0.3.</summary>
/// <param name="SystemId">Its MAVLink system id.</param>
/// <param name="Origin">The scenario's origin.</param>
/// <param name="PadM">Where it stands, in the scenario's frame. The ground is level at this height.</param>
internal sealed record AutopilotSettings(byte SystemId, GeoPoint Origin, Enu PadM)
{
    /// <summary>The true UTC before the first step. A fleet shares it.</summary>
    public DateTimeOffset StartUtc { get; init; } = new(2026, 1, 1, 12, 0, 0, TimeSpan.Zero);

    public Release Release { get; init; } = Release.Of(default);

    public double DragPerS { get; init; } = 0.3;

    public double MaxTiltDeg { get; init; } = 45;

    /// <summary>As in a profile.</summary>
    public double LagS { get; init; } = 0.2;

    /// <summary>As in a profile. A little of it is left for the link and for the age of the estimate.</summary>
    public double DelayS { get; init; } = 0.1;

    /// <summary>A standard receiver's wander comes on top of the two errors below, and nothing limits it.</summary>
    public GpsKind Gps { get; init; }

    /// <summary>The horizontal estimate stays this close to the truth. With 0 it is perfect, velocity included.</summary>
    public double NavigationErrorM { get; init; } = 0.7;

    /// <summary>The same for the estimated height.</summary>
    public double HeightErrorM { get; init; } = 0.8;

    /// <summary>The autopilot's own UTC, unlike its GPS receiver's, is wrong by a seeded constant of at most this.</summary>
    public double ClockErrorS { get; init; } = 0.02;

    /// <summary>Parameters that differ from PX4's defaults. One that the release lacks is passed over.</summary>
    public IReadOnlyList<(string Name, double Value)> Parameters { get; init; } = [];

    /// <summary>The estimator has been reset this often while it started.</summary>
    public byte ResetCounter { get; init; } = 14;

    /// <summary>It streams nothing to the companion until it has heard from it, as PX4 does on USB.</summary>
    public bool WaitsToBeHeard { get; init; }

    /// <summary>How far from the pad its local origin is, give or take 30 m.</summary>
    public double OriginAwayM { get; init; } = 50;

    public LinkDelay CompanionDelay { get; init; } = new(0.001, 0.004);

    public LinkDelay GroundDelay { get; init; } = new(0.002, 0.004);

    /// <summary>
    /// If not, only the service hears the companion's link. The two position streams that it does not read then take their time on the
    /// link but are not worded, which gives the same flight sooner.
    /// </summary>
    public bool IsRecorded { get; init; } = true;

    public void Validate()
    {
        Require(SystemId > 0, "system id", "from 1 to 255");
        Require(PadM.IsFinite, "pad", "finite");
        Require(DragPerS is >= 0 and <= 10, "drag", "from 0 to 10 /s");
        Require(MaxTiltDeg is > 0 and < 90, "tilt limit", "between 0 and 90 degrees");
        Require(LagS is >= 0.02 and <= 10, "lag", "from 0.02 to 10 s");
        Require(DelayS is >= 0 and <= 10, "delay", "from 0 to 10 s");
        Require(double.IsFinite(NavigationErrorM + HeightErrorM + ClockErrorS), "errors", "finite");
        Require(NavigationErrorM >= 0 && HeightErrorM >= 0 && ClockErrorS >= 0, "errors", "0 or more");
    }

    private static void Require(bool holds, string what, string range)
    {
        if (!holds)
        {
            throw new ArgumentException($"A simulated vehicle's {what} must be {range}.");
        }
    }
}

/// <summary>Each way, a frame takes the latency plus an even share of the jitter. Frames stay in order.</summary>
internal readonly record struct LinkDelay(double LatencyS, double JitterS);
