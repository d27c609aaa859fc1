using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Core.Plans;

/// <summary>What the planner, the checker and the vehicle agree on for a planned stop, which slows the plan's clock to a halt.</summary>
internal static class StopRules
{
    /// <summary>A vehicle whose plan leaves no room for the ramp flies on for at most this long to where it does.</summary>
    public const double MaxWaitS = 6;

    /// <summary>A stop that waits begins at a multiple of this, so that each can be checked before the flight.</summary>
    public const double GridS = 0.25;

    /// <summary>Of the profile's acceleration and jerk. A larger share would need a longer ramp.</summary>
    private const double RoomShare = 0.68;

    private const double RampStepsPerS = 10;

    /// <summary>
    /// How long the clock takes to halt: as short a time as provably fits every plan within <see cref="Room"/>.
    /// The vehicle covers half as many seconds of its path. It is found by a search, so keep it rather than ask again.
    /// </summary>
    public static double RampS(MulticopterProfile profile)
    {
        // A ramp that is slow enough leaves a plan as it is, which is strictly within the table's limits.
        var budget = new ErrorBudget(profile);
        int tooShort = 0, enough = 1 << 20;
        while (enough - tooShort > 1)
        {
            int middle = (tooShort + enough) / 2;
            (tooShort, enough) = FitsRoom(new ClockRamp(middle / RampStepsPerS), budget) ? (tooShort, middle) : (middle, enough);
        }

        return enough / RampStepsPerS;
    }

    /// <summary>A plan within these limits can begin the ramp at any instant, and still keep to its table's.</summary>
    public static ReferenceLimits Room(MulticopterProfile profile) =>
        profile.Plan with { AccelMps2 = RoomShare * profile.Plan.AccelMps2, JerkMps3 = RoomShare * profile.Plan.JerkMps3 };

    /// <summary>
    /// From the estimate at which a vehicle decides to stop to the first instant at which the stop may begin.
    /// The commands already sent have fed the plan forward up to there.
    /// </summary>
    public static double LeadS(MulticopterProfile profile) => profile.DelayS + profile.LagS + (profile.ControlPeriodS / 2);

    private static bool FitsRoom(ClockRamp ramp, ErrorBudget budget)
    {
        ReferenceLimits room = Room(budget.Profile);
        for (int i = 0; i < RampSlice.Count; i++)
        {
            var slice = RampSlice.Of(ramp, budget.Profile.DragPerS, i);
            if (Most(slice.FeedForward, room) > budget.FeedForwardMps2 || Most(slice.Change, room) > budget.FeedForwardRateMps3)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The longest that the weighted sum can be. Along any direction, an acceleration a took a² / 2·jerk of speed to build up and
    /// takes as much to wind down, so the speed along it is that much under the limit.
    /// </summary>
    private static double Most(RampSlice.Weights weights, ReferenceLimits limits)
    {
        double ofAccel = weights.OfAccel.Most, ofVelocity = weights.OfVelocity.Most;
        double accelMps2 = Math.Min(limits.AccelMps2, Math.Sqrt(2 * limits.JerkMps3 * limits.SpeedMps));
        if (ofVelocity * accelMps2 > ofAccel * limits.JerkMps3)
        {
            accelMps2 = ofAccel * limits.JerkMps3 / ofVelocity;
        }

        double speedMps = limits.SpeedMps - (accelMps2 * accelMps2 / (2 * limits.JerkMps3));
        return (weights.OfJerk.Most * limits.JerkMps3) + (ofAccel * accelMps2) + (ofVelocity * speedMps);
    }
}
