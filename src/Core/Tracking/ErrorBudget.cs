using SafePath.Core.Profiles;

namespace SafePath.Core.Tracking;

/// <summary>What a profile leaves to feedback and grants the disturbance, on each horizontal axis.</summary>
internal sealed class ErrorBudget
{
    private const double GravityMps2 = 9.80665;

    public ErrorBudget(MulticopterProfile profile)
    {
        Profile = profile;
        ReferenceLimits plan = profile.Plan;
        TiltAccelMps2 = GravityMps2 * Math.Tan(double.DegreesToRadians(profile.MaxTiltDeg));
        FeedForwardMps2 = plan.AccelMps2 + (profile.DragPerS * plan.SpeedMps);

        // Both axes may be at their limit at once.
        ControlMps2 = (TiltAccelMps2 - FeedForwardMps2) / Math.Sqrt(2);

        // Feed-forward reads the reference one lag ahead. The lag then blends commands whose mean distance from that
        // instant is 2 / e lags, and holding each for a step adds up to one period.
        double feedForwardRateMps3 = plan.JerkMps3 + (profile.DragPerS * plan.AccelMps2);
        FeedForwardMissMps2 = feedForwardRateMps3 * ((2 / Math.E * profile.LagS) + profile.ControlPeriodS);
        PushMps2 = (profile.DragPerS * profile.WindMps) + profile.ModelErrorMps2 + FeedForwardMissMps2;
    }

    public MulticopterProfile Profile { get; }

    public double TiltAccelMps2 { get; }

    public double FeedForwardMps2 { get; }

    public double FeedForwardMissMps2 { get; }

    /// <summary>The limit on feedback.</summary>
    public double ControlMps2 { get; }

    /// <summary>The limit on the disturbance to velocity.</summary>
    public double PushMps2 { get; }

    /// <summary>What feedback has left against the full push. Kept positive for profiles that get no bound.</summary>
    public double SpareMps2 => Math.Max(ControlMps2 - PushMps2, 0.1 * PushMps2);

    /// <summary>The limit on the disturbance to position.</summary>
    public double SlipMps => Profile.PositionRateErrorMps;

    /// <summary>States do not arrive evenly, so the bound covers any step from this to <see cref="MaxStepS"/>.</summary>
    public double MinStepS => 0.5 * Profile.ControlPeriodS;

    public double MaxStepS => 1.5 * Profile.ControlPeriodS;

    public ErrorStep Step(double durationS) => new(durationS, Profile.LagS, Profile.DragPerS);

    /// <summary>The horizontal radius that holds the error, when the predicted error of each axis is within this at every step.</summary>
    public double BoundM(double predictedM, double controlMps2)
    {
        double unforeseenM = (SlipMps * Profile.DelayS) + (PushMps2 * Step(Profile.DelayS).PositionPerAccel);

        // Drag can at most double the acceleration, since it alone would stop the speed from growing further.
        double betweenStepsM = 2 * (controlMps2 + PushMps2) * MaxStepS * MaxStepS / 8;
        return Math.Sqrt(2) * (predictedM + unforeseenM + betweenStepsM);
    }
}
