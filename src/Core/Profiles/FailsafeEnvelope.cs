namespace SafePath.Core.Profiles;

/// <summary>
/// How far the autopilot's own failsafe may carry a vehicle once its setpoints end. It is measured and stated, not computed.
/// </summary>
public sealed record FailsafeEnvelope
{
    /// <summary>The vehicle may run on at its speed for this long before it brakes.</summary>
    public required double RunOnS { get; init; }

    /// <summary>It then slows at least this quickly.</summary>
    public required double BrakeMps2 { get; init; }

    /// <summary>How far beyond its ground column it may stray from that straight line, if it was hovering.</summary>
    public required double StrayM { get; init; }

    /// <summary>The further metres that it may stray for each m/s of its speed.</summary>
    public required double StrayS { get; init; }

    /// <summary>It may keep its height for this long.</summary>
    public required double HoldS { get; init; }

    /// <summary>It then sinks at least this quickly, down to <see cref="SlowBelowM"/>.</summary>
    public required double SinkMps { get; init; }

    public required double SlowBelowM { get; init; }

    /// <summary>The least sink rate from there to the ground.</summary>
    public required double LandMps { get; init; }

    /// <summary>The profile's own, or else that of PX4 with the parameters that preflight demands.</summary>
    internal static FailsafeEnvelope Of(MulticopterProfile profile) => profile.Failsafe ?? new()
    {
        RunOnS = 1.2,
        BrakeMps2 = 3,
        StrayM = 0.55 * ((profile.DragPerS * profile.WindMps) + profile.ModelErrorMps2),
        StrayS = 0.2,
        HoldS = 2,
        SinkMps = 1,
        SlowBelowM = 5,
        LandMps = 0.6,
    };
}
