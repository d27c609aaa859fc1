using SafePath.Checking.Margins;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Precompute.Checking;

namespace SafePath.Checking.Plans.Stops;

/// <summary>
/// How long one multicopter's planned stop may wait to begin. The vehicle's own code says where it would begin, since that is what
/// flies, and each of those ramps is then tested here.
/// </summary>
/// <param name="WaitS">The longest, of the stops that do begin.</param>
/// <param name="Unfit">The instants that have no stop, or one that would ask more than the table was verified for.</param>
internal sealed record RampProof(double WaitS, IReadOnlyList<PlanSpan> Unfit)
{
    public static RampProof Of(Occupancy occupancy, MulticopterProfile profile, RampMargins ramp) =>
        Of(occupancy, ramp, new PlannedStops((MulticopterPlan)occupancy.Plan, profile));

    private static RampProof Of(Occupancy occupancy, RampMargins ramp, PlannedStops stops)
    {
        var plan = (MulticopterPlan)occupancy.Plan;
        if (!ramp.FitsRoom)
        {
            return new RampProof(0, [new PlanSpan(plan.CruiseFromS, plan.CruiseUntilS)]);
        }

        bool hasRoom = Array.TrueForAll(occupancy.Stretches, stretch => IsWithin(stretch, ramp.Room));
        if (hasRoom && stops.LongestWait().WaitS == 0)
        {
            return new RampProof(0, []);
        }

        var unfit = new SpanList();
        double longestS = 0, fittedS = Math.Floor(plan.CruiseFromS / StopRules.GridS) * StopRules.GridS;
        for (var (timeS, first) = (fittedS + StopRules.GridS, 0); fittedS < plan.CruiseUntilS; timeS += StopRules.GridS)
        {
            if (!stops.Fits(timeS))
            {
                continue;
            }

            while (occupancy.Stretches[first].Arc.UntilS <= timeS && first < occupancy.Stretches.Length - 1)
            {
                first++;
            }

            if (!IsAtRest(plan, timeS) && !Fits(occupancy.Stretches.AsSpan(first), ramp, timeS))
            {
                unfit.Add(fittedS, timeS);
            }
            else if (timeS - fittedS > StopRules.MaxWaitS)
            {
                unfit.Add(fittedS, timeS - StopRules.MaxWaitS);
            }

            (longestS, fittedS) = (Math.Max(longestS, timeS - fittedS), timeS);
        }

        return new RampProof(Math.Min(longestS, StopRules.MaxWaitS), unfit.Spans);
    }

    /// <summary>Such a vehicle does not move off, and so needs no ramp.</summary>
    private static bool IsAtRest(MulticopterPlan plan, double timeS) => plan.Trajectory.At(timeS) is var (_, velocityMps, accelMps2)
        && Math.Max(velocityMps.HorizontalLength, accelMps2.HorizontalLength) <= PlanRules.Rounding;

    private static bool Fits(ReadOnlySpan<Stretch> ahead, RampMargins ramp, double beginsS)
    {
        for (int i = 0; i < ahead.Length && ahead[i].Arc.FromS < beginsS + (ramp.RampS / 2); i++)
        {
            // The room's proof holds for a steady velocity, whatever comes before and after it.
            bool isSteady = ahead[i].Arc.Start.AccelMps2.Horizontal == default && ahead[i].Arc.Start.JerkMps3.Horizontal == default;
            if (!isSteady && !ramp.Fits(ahead[i].Arc, beginsS))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsWithin(Stretch stretch, ReferenceLimits room)
    {
        // Over a very short stretch, the last bits of its two times decide the jerk.
        var (fromS, untilS, (_, _, accelMps2, jerkMps3, _), _) = stretch.Arc;
        Enu gainMps2 = (untilS - fromS) * jerkMps3;
        double lengthS = untilS - fromS + (1e-15 * (1 + Math.Abs(fromS) + Math.Abs(untilS)));
        return (accelMps2 + gainMps2).HorizontalLength <= room.AccelMps2 + PlanRules.Rounding
            && gainMps2.HorizontalLength <= lengthS * (room.JerkMps3 + PlanRules.Rounding);
    }
}
