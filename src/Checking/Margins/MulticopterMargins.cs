using SafePath.Checking.Tables.Multicopters;
using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Checking.Margins;

/// <summary>
/// The limits on a multicopter's feedback and disturbance, and what its bound must add to its set. The solver and the vehicle have closed
/// forms for these. Here they are searched for and integrated from the profile, so that one mistake cannot pass both.
/// </summary>
internal sealed class MulticopterMargins
{
    private const double StandardGravityMps2 = 9.80665;

    /// <summary>The share of a control period by which a state may come early or late.</summary>
    private const double Jitter = 0.5;

    private static readonly double EarlyLags = SumEarliness();

    public MulticopterMargins(MulticopterProfile profile)
    {
        Profile = profile;
        (ShortestStepS, LongestStepS) = ((1 - Jitter) * profile.ControlPeriodS, LongestStepOf(profile));

        // In level flight the upright part of the thrust carries the weight, and the rest accelerates.
        double thrustMps2 = StandardGravityMps2 / double.CosPi(profile.MaxTiltDeg / 180);
        HorizontalThrustMps2 = Math.Sqrt((thrustMps2 - StandardGravityMps2) * (thrustMps2 + StandardGravityMps2));
        FeedForwardMps2 = LargestFeedForwardMps2();
        DisturbanceMps2 = SteadyDisturbanceMps2(profile) + FeedForwardErrorMps2();
    }

    /// <summary>
    /// The longest vector whose part along each line that the law reads is at most 1. Those limits make a polygon, and this is its
    /// furthest corner.
    /// </summary>
    public static double CornerRatio { get; } = FurthestCorner([.. Directions.All]);

    public MulticopterProfile Profile { get; }

    public double ShortestStepS { get; }

    public double LongestStepS { get; }

    /// <summary>At the tilt limit.</summary>
    public double HorizontalThrustMps2 { get; }

    /// <summary>The most that following a reference within the plan's limits can take.</summary>
    public double FeedForwardMps2 { get; }

    /// <summary>What is always left for feedback.</summary>
    public double FeedbackMps2 => HorizontalThrustMps2 - FeedForwardMps2;

    /// <summary>All that accelerates the error, but for feedback and the drag on the error's own velocity.</summary>
    public double DisturbanceMps2 { get; }

    public static double LongestStepOf(MulticopterProfile profile) => (1 + Jitter) * profile.ControlPeriodS;

    /// <summary>What acts on a vehicle that hovers: the wind's drag, and whatever the model does not explain.</summary>
    public static double SteadyDisturbanceMps2(MulticopterProfile profile) => profile.ModelErrorMps2 + (profile.WindMps * profile.DragPerS);

    /// <summary>The largest error at any instant, if at each step the predicted error is within this along every line.</summary>
    public double BoundM(double levelM)
    {
        // The prediction knows nothing of the disturbance. That does most by acting in full, one way, for the whole delay.
        ErrorState unpredicted = new AxisPlant(Profile).Advance(default, 0, DisturbanceMps2, Profile.PositionRateErrorMps, Profile.DelayS);

        // Between two steps the error can move out and be turned back. It stops furthest out at half time, if all forces oppose it.
        // Drag is one of them, and at the speed where it balances the others it is as strong as they are.
        double forcingMps2 = FeedbackMps2 + DisturbanceMps2, dragMps2 = forcingMps2, halfStepS = LongestStepS / 2;
        double overshootM = (forcingMps2 + dragMps2) * halfStepS * halfStepS / 2;
        return (CornerRatio * levelM) + unpredicted.PositionM + overshootM;
    }

    private static double FurthestCorner(Enu[] lines)
    {
        Enu[] normals = [.. lines.Concat(lines.Select(line => -line)).OrderBy(normal => Math.Atan2(normal.North, normal.East))];

        // Where the sides a·x = 1 and b·x = 1 meet, by Cramer's rule.
        static double Corner(Enu a, Enu b) => (a - b).Length / Math.Abs((a.East * b.North) - (a.North * b.East));
        return normals.Zip([.. normals[1..], normals[0]], Corner).Max();
    }

    /// <summary>A reference that accelerates must be below its top speed, by as much as it will gain while it eases off.</summary>
    private double LargestFeedForwardMps2()
    {
        ReferenceLimits plan = Profile.Plan;
        double NeededMps2(double accelMps2)
        {
            double easingS = accelMps2 / plan.JerkMps3, gainedMps = easingS * accelMps2 / 2;
            return accelMps2 + (Profile.DragPerS * (plan.SpeedMps - gainedMps));
        }

        // The need is concave in the acceleration, so a ternary search finds its peak.
        double lowMps2 = 0, highMps2 = plan.AccelMps2;
        for (int round = 0; round < 100; round++)
        {
            double thirdMps2 = (highMps2 - lowMps2) / 3;
            if (NeededMps2(lowMps2 + thirdMps2) < NeededMps2(highMps2 - thirdMps2))
            {
                lowMps2 += thirdMps2;
            }
            else
            {
                highMps2 -= thirdMps2;
            }
        }

        return NeededMps2(highMps2);
    }

    /// <summary>How far the acceleration that feed-forward achieves can be from the one that the reference needs at that instant.</summary>
    private double FeedForwardErrorMps2()
    {
        // A command is meant for half a period into its hold, and may be in force from the hold's start to the end of the longest step.
        double meantS = Profile.ControlPeriodS / 2, holdErrorS = Math.Max(meantS, LongestStepS - meantS);

        // The need is acceleration plus drag, so it changes by jerk plus the drag's rate.
        double timingErrorS = holdErrorS + (2 * EarlyLags * Profile.LagS);
        return (timingErrorS * Profile.Plan.JerkMps3) + (timingErrorS * Profile.Plan.AccelMps2 * Profile.DragPerS);
    }

    private static double SumEarliness()
    {
        // The lag blends earlier commands, with a weight that decays with their age, and each was read one lag ahead. Their mean age is one
        // lag too, so the younger ones are as early in sum as the older ones are late. Simpson's rule sums the younger ones, in lags.
        const int Panels = 1000;
        static double Earliness(double age) => (1 - age) * Math.Exp(-age);
        return Enumerable.Range(0, Panels).Sum(
            i => Earliness((double)i / Panels) + (4 * Earliness((i + 0.5) / Panels)) + Earliness((i + 1.0) / Panels)) / (6 * Panels);
    }
}
