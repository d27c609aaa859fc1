using SafePath.Core.Profiles;

namespace SafePath.Core.Unicycles;

/// <summary>What a unicycle's profile means for one control step, and what its bound must add to the set.</summary>
internal sealed class UnicycleBudget(UnicycleProfile profile)
{
    private const double StepTolerance = 0.02;

    /// <summary>The pose that the law is given may be off by this share of the most that the vehicle can move or turn in a step.</summary>
    private const double RoundingShare = 1e-3;

    public UnicycleProfile Profile => profile;

    public double MinStepS => (1 - StepTolerance) * profile.ControlPeriodS;

    public double MaxStepS => (1 + StepTolerance) * profile.ControlPeriodS;

    public double RoundingM => RoundingShare * profile.Limits.MaxSpeedMps * profile.ControlPeriodS;

    public double RoundingRad => RoundingShare * profile.Limits.TurnRateRadS * profile.ControlPeriodS;

    /// <summary>The middle of the reference's speeds.</summary>
    public double CruiseMps => (profile.Plan.MinSpeedMps + profile.Plan.MaxSpeedMps) / 2;

    /// <summary>How far the reference's speed can be from <see cref="CruiseMps"/>.</summary>
    public double SpeedSpreadMps => profile.Plan.MaxSpeedMps - CruiseMps;

    /// <summary>How much faster than the fastest reference the vehicle can fly.</summary>
    public double SpareAboveMps => profile.Limits.MaxSpeedMps - profile.Plan.MaxSpeedMps;

    /// <summary>How much slower than the slowest reference the vehicle can fly.</summary>
    public double SpareBelowMps => profile.Plan.MinSpeedMps - profile.Limits.MinSpeedMps;

    /// <summary>What the reference and the turn error leave of the turn rate.</summary>
    public double SpareTurnRadS => profile.Limits.TurnRateRadS - profile.Plan.TurnRateRadS - profile.TurnErrorRadS;

    /// <summary>
    /// How far a step can end from where it would in calm air with every input held at its mean: wind, the sidestep of an input
    /// that changes within the step, and the rounding of the poses at both ends.
    /// </summary>
    public double DriftM(double stepS)
    {
        double sidestepMps2 = ((profile.Plan.MaxSpeedMps + SpeedSpreadMps) * profile.Plan.TurnRateRadS)
            + (profile.Limits.MaxSpeedMps * profile.TurnErrorRadS);
        double velocityMps = profile.WindMps + (sidestepMps2 * stepS / 4) + (profile.Limits.MaxSpeedMps * RoundingRad);
        return (velocityMps * stepS) + (2 * RoundingM);
    }

    /// <summary>The same for the heading.</summary>
    public double DriftRad(double stepS) => (profile.TurnErrorRadS * stepS) + (2 * RoundingRad);

    /// <summary>The largest true error at any instant, if the error that the law sees is at most <paramref name="levelM"/>.</summary>
    public double BoundM(double levelM)
    {
        // Between two steps the error strays from the straight line that joins them, by velocities that jump and by turning.
        double turningMps2 = (profile.Limits.MaxSpeedMps * (profile.Limits.TurnRateRadS + profile.TurnErrorRadS))
            + (CruiseMps * profile.Plan.TurnRateRadS);
        return levelM + RoundingM + ((profile.WindMps + SpeedSpreadMps) * MaxStepS / 2) + (turningMps2 * MaxStepS * MaxStepS / 8);
    }
}
