using SafePath.Core.Plans;
using SafePath.Core.Profiles;

namespace SafePath.Checking.Margins;

/// <summary>
/// The room and the time that a multicopter's plan must reserve. The planner and the vehicle have their own formulas for these. Here each
/// is a chain of errors that leads from the reference to the true vehicle, so that one mistake cannot pass both.
/// </summary>
internal static class TubeMargins
{
    // PX4's defaults for MPC_XY_P and MPC_XY_VEL_P_ACC. Preflight checks the real ones.
    private const double PositionGainPerS = 0.95;
    private const double VelocityGainPerS = 1.8;

    public static PlanRequirements Requirements(MulticopterProfile profile, double boundM) => new(
        new Tube(RadiusM(profile, boundM), ColumnRadiusM(profile, boundM), HalfHeightM(profile)),
        HighestHandOverM(profile),
        RouteVerticalAccelMps2(profile));

    /// <summary>A vehicle whose clock is late, and which is as high as it can be when its plan ends, sinks on to the ground.</summary>
    public static double LatestTouchdownS(MulticopterProfile profile, double plannedS)
    {
        double planEndsS = plannedS + profile.ClockErrorS;
        return planEndsS + (HeightErrorM(profile) / GroundRules.TouchdownMps);
    }

    private static double RadiusM(MulticopterProfile profile, double boundM)
    {
        // The vehicle follows the reference at its own time, which is elsewhere than the reference at the fleet's.
        double ownReferenceM = profile.ClockErrorS * profile.Plan.SpeedMps;
        double estimateM = ownReferenceM + boundM;
        return estimateM + profile.NavigationErrorM;
    }

    private static double ColumnRadiusM(MulticopterProfile profile, double boundM)
    {
        // The reference stands over one spot, so the clock adds nothing. The autopilot resists a steady disturbance only once its velocity
        // loop sees an error, and a vehicle at rest has that error only once the position loop asks for it.
        double askedMps = MulticopterMargins.SteadyDisturbanceMps2(profile) / VelocityGainPerS;
        double estimateM = boundM + (askedMps / PositionGainPerS);

        // The vehicle enters the column from its tube.
        return Math.Max(estimateM + profile.NavigationErrorM, RadiusM(profile, boundM));
    }

    private static double HalfHeightM(MulticopterProfile profile)
    {
        double aboveM = (profile.ClockErrorS * profile.Plan.ClimbMps) + HeightErrorM(profile);
        double belowM = (profile.ClockErrorS * profile.Plan.DescentMps) + HeightErrorM(profile);
        return Math.Max(aboveM, belowM);
    }

    /// <summary>Between the true height and the reference's at the vehicle's own time.</summary>
    private static double HeightErrorM(MulticopterProfile profile)
    {
        // Height is the difference of two estimates, and their errors may be opposite.
        double onPadM = profile.NavigationErrorM, inFlightM = profile.NavigationErrorM;
        return onPadM + profile.VerticalErrorM + inFlightM;
    }

    /// <summary>The autopilot's own loop may fly above the usual height only while a wandering estimate could hide the ground.</summary>
    public static double HighestHandOverM(MulticopterProfile profile) =>
        Math.Max(GroundRules.HandOverHeightM, profile.Wanders ? HeightErrorM(profile) : 0);

    /// <summary>
    /// Vertical acceleration distorts the horizontal command in proportion to both. An upright climb has only feedback to distort, and a
    /// route may cause no more distortion with all of the thrust.
    /// </summary>
    public static double RouteVerticalAccelMps2(MulticopterProfile profile)
    {
        // A profile that leaves feedback under a hundredth of feed-forward has no bound. The floor only keeps the limit positive.
        var margins = new MulticopterMargins(profile);
        double feedbackShare = Math.Max(margins.FeedbackMps2 / margins.HorizontalThrustMps2, 1.0 / 101);
        return feedbackShare * ReferenceLimits.VerticalAccelMps2;
    }
}
