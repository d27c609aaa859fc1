using SafePath.Core.Profiles;

namespace SafePath.Core.Tracking;

/// <summary>What a profile leaves to feedback and grants the disturbance. Each limit is a length, in any horizontal direction.</summary>
internal sealed class ErrorBudget
{
    private const double GravityMps2 = 9.80665;

    public ErrorBudget(MulticopterProfile profile)
    {
        Profile = profile;
        ReferenceLimits plan = profile.Plan;
        TiltAccelMps2 = GravityMps2 * Math.Tan(double.DegreesToRadians(profile.MaxTiltDeg));

        // An acceleration a takes a² / 2·jerk of speed to wind down, so the top speed and the top acceleration never add in full.
        double accelMps2 = Math.Min(plan.AccelMps2, plan.JerkMps3 / profile.DragPerS);
        FeedForwardMps2 = accelMps2 + (profile.DragPerS * (plan.SpeedMps - (accelMps2 * accelMps2 / (2 * plan.JerkMps3))));
        ControlMps2 = TiltAccelMps2 - FeedForwardMps2;

        // Feed-forward reads the reference one lag ahead. The lag then blends commands whose mean distance from that
        // instant is 2 / e lags, and holding each for a step adds up to one period.
        FeedForwardRateMps3 = plan.JerkMps3 + (profile.DragPerS * plan.AccelMps2);
        FeedForwardMissMps2 = FeedForwardRateMps3 * ((2 / Math.E * profile.LagS) + profile.ControlPeriodS);
        PushMps2 = (profile.DragPerS * profile.WindMps) + profile.ModelErrorMps2 + FeedForwardMissMps2;
    }

    public MulticopterProfile Profile { get; }

    public double TiltAccelMps2 { get; }

    public double FeedForwardMps2 { get; }

    public double FeedForwardRateMps3 { get; }

    public double FeedForwardMissMps2 { get; }

    /// <summary>The limit on feedback.</summary>
    public double ControlMps2 { get; }

    /// <summary>The limit on the disturbance to velocity.</summary>
    public double PushMps2 { get; }

    /// <summary>The limit on the disturbance to position.</summary>
    public double SlipMps => Profile.PositionRateErrorMps;

    /// <summary>States do not arrive evenly, so the bound covers any step from this to <see cref="MaxStepS"/>.</summary>
    public double MinStepS => 0.5 * Profile.ControlPeriodS;

    public double MaxStepS => 1.5 * Profile.ControlPeriodS;

    public ErrorStep Step(double durationS) => new(durationS, Profile.LagS, Profile.DragPerS);

    /// <summary>The horizontal radius that holds the error, when the predicted error is within this along each direction.</summary>
    public double BoundM(double predictedM)
    {
        double unforeseenM = (SlipMps * Profile.DelayS) + (PushMps2 * Step(Profile.DelayS).PositionPerAccel);

        // Drag can at most double the acceleration, since it alone would stop the speed from growing further.
        double betweenStepsM = 2 * (ControlMps2 + PushMps2) * MaxStepS * MaxStepS / 8;
        return (predictedM / Directions.LeastShare) + unforeseenM + betweenStepsM;
    }
}
