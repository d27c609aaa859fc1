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
    internal static FailsafeEnvelope Of(MulticopterProfile profile) => profile.Failsafe ?? OfPx4(profile);

    /// <summary>Fitted to flights, with the margins that docs/evidence/results.md gives.</summary>
    private static FailsafeEnvelope OfPx4(MulticopterProfile profile)
    {
        double pushMps2 = (profile.DragPerS * profile.WindMps) + profile.ModelErrorMps2;
        double tiltMps2 = 9.80665 * Math.Tan(double.DegreesToRadians(profile.MaxTiltDeg));
        double brakeMps2 = Math.Clamp(tiltMps2 - pushMps2, 0.5, 5);

        // Until its time-out PX4 keeps the last acceleration. If that fought a wind which has since turned, the two add speed.
        double gainedMps = 0.9 * pushMps2;
        return new FailsafeEnvelope
        {
            RunOnS = 1.2 + (gainedMps / brakeMps2) + profile.ClockErrorS,
            BrakeMps2 = brakeMps2,
            StrayM = (0.65 * pushMps2) + (0.45 * profile.Plan.AccelMps2),
            StrayS = 0.3 * gainedMps / brakeMps2,

            // The descent builds up only as the braking ends.
            HoldS = 1.2 + (profile.Plan.SpeedMps / (2 * brakeMps2)),
            SinkMps = Math.Max(1, profile.Plan.DescentMps / 1.5),
            SlowBelowM = 8,
            LandMps = 0.5,
        };
    }
}
