using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Reports;

namespace SafePath.Sitl.Judging;

/// <summary>The judge's rules for one multicopter. They are the same for both back ends.</summary>
internal static class MulticopterJudge
{
    public const double OnGroundM = 0.05;

    /// <summary>A longer hole in the truth could hide a breach.</summary>
    private const double LongestGapS = 0.25;

    /// <summary>Three times the planned rate; a fall from 0.25 m.</summary>
    private const double HardestTouchdownMps = 3 * GroundRules.TouchdownMps;

    public static VehicleResult Decide(PlannedMulticopter planned, FlightRecord record, Action<string> fail)
    {
        MulticopterPlan plan = planned.Plan;
        PlannedStop? stop = StopOf(planned, record.Claims);
        double trackUntilS = stop?.TrackUntilS ?? plan.TrackUntilS, cruiseUntilS = Math.Min(plan.CruiseUntilS, trackUntilS);
        Enu ErrorM(TimedPosition row) => row.PositionM - (stop?.At(row.TimeS).PositionM ?? plan.PositionAtM(row.TimeS));
        double trackedM = 0, columnM = 0, heightM = 0;
        foreach (TimedPosition row in record.Truth)
        {
            Enu errorM = ErrorM(row);
            ref double levelM = ref row.TimeS >= plan.TrackFromS && row.TimeS <= trackUntilS ? ref trackedM : ref columnM;
            (levelM, heightM) = (Larger(levelM, errorM.HorizontalLength), Larger(heightM, Math.Abs(errorM.Up)));
        }

        string? breach = record.FindGap(plan.DepartS, LongestGapS) ?? FindBreach(planned, record.Truth, stop);
        if (breach is not null)
        {
            fail(breach);
        }

        double? touchdownS = Touchdown(record.Truth, record.GroundM);
        if (FindBadEnding(planned, record, touchdownS) is { } ending)
        {
            fail(ending);
        }

        // A tube that is taller than the cruise is high reaches into the ground.
        bool Grounded(TimedPosition row) =>
            row.TimeS >= plan.CruiseFromS && row.TimeS <= plan.CruiseUntilS && row.PositionM.Up <= record.GroundM + OnGroundM;
        if (record.Outcome == FlightOutcome.Arrived && record.Truth.Where(Grounded).Take(1).ToArray() is [var struck])
        {
            fail($"touched the ground in its cruise, at {struck.TimeS:0.0} s.");
        }

        return new VehicleResult
        {
            Id = planned.Task.Id,
            Outcome = record.OutcomeName,
            GuaranteeHeld = record.GuaranteeHeld,
            Loss = record.Claims?.Loss,
            Stop = record.Claims?.Stop,
            InsideTube = breach is null,
            MaxErrorM = trackedM,
            MaxColumnErrorM = columnM,
            MaxHeightErrorM = heightM,
            MaxTrackingErrorM = record.Estimates
                .Where(row => row.TimeS >= plan.CruiseFromS && row.TimeS <= cruiseUntilS)
                .Select(row => ErrorM(row).HorizontalLength)
                .Aggregate(0.0, Larger),
            TouchdownS = touchdownS,
            Disarmed = record.Disarmed,
            Truth = record.Truth,
            Estimates = record.Estimates,
            Events = record.Events,
        };
    }

    /// <summary>The reference of the planned stop that the ground was told of, if any.</summary>
    public static PlannedStop? StopOf(PlannedMulticopter planned, Claims? claims) =>
        claims?.Stop is { FromS: var fromS } ? new PlannedStops(planned.Plan, planned.Task.Profile).From(fromS) : null;

    /// <param name="stop">Its reference takes the place of the plan's.</param>
    public static string? FindBreach(PlannedMulticopter planned, IEnumerable<TimedPosition> truth, PlannedStop? stop = null)
    {
        MulticopterPlan plan = planned.Plan;
        double clockS = planned.Task.Profile.ClockErrorS;
        double RadiusAtM(double timeS) => stop?.RadiusAtM(timeS) ?? plan.RadiusAtM(timeS);
        foreach (var (timeS, positionM) in truth)
        {
            Enu errorM = positionM - (stop?.At(timeS).PositionM ?? plan.PositionAtM(timeS));

            // The vehicle hands over by its own clock, so the plan keeps the column for that much longer.
            double radiusM = Math.Max(RadiusAtM(timeS - clockS), RadiusAtM(timeS + clockS));
            if (!(errorM.HorizontalLength <= radiusM))
            {
                return $"left its tube at {timeS:0.0} s, where the radius is {radiusM:0.00} m.";
            }

            if (!(Math.Abs(errorM.Up) <= plan.Tube.HalfHeightM))
            {
                string side = errorM.Up > 0 ? "above" : "below";
                return $"left its tube at {timeS:0.0} s, more than {plan.Tube.HalfHeightM:0.00} m {side} its plan.";
            }
        }

        return null;
    }

    /// <summary>When it came down for the last time; null if it never flew or is still flying.</summary>
    private static double? Touchdown(IReadOnlyList<TimedPosition> truth, double groundM)
    {
        int down = truth.Count;
        while (down > 0 && truth[down - 1].PositionM.Up <= groundM + OnGroundM)
        {
            down--;
        }

        return down > 0 && down < truth.Count ? truth[down].TimeS : null;
    }

    private static string? FindBadEnding(PlannedMulticopter planned, FlightRecord record, double? touchdownS)
    {
        if (touchdownS is not { } downS)
        {
            return record.Truth.Any(row => row.PositionM.Up > record.GroundM + OnGroundM) ? "did not land." : "did not take off.";
        }

        double outsideM = (record.Truth[^1].PositionM - planned.Task.GoalM).HorizontalLength - planned.Task.GoalRadiusM;
        TimedPosition[] last = [.. record.Truth.Where(row => row.TimeS < downS).TakeLast(5)];
        double sinkMps = last.Length < 2 ? 0 : (last[0].PositionM.Up - last[^1].PositionM.Up) / (last[^1].TimeS - last[0].TimeS);
        return !(outsideM <= 0) ? $"landed {outsideM:0.0} m outside its goal."
            : downS > planned.Task.ArriveByS ? $"landed {downS - planned.Task.ArriveByS:0.00} s late."
            : sinkMps > HardestTouchdownMps ? $"hit the ground at {sinkMps:0.0} m/s."
            : !record.Disarmed ? "did not disarm."
            : record.Outcome != FlightOutcome.Arrived ? "reached its goal, but its onboard service did not fly the plan to the end."
            : null;
    }

    private static double Larger(double largest, double value) => double.IsFinite(value) && value > largest ? value : largest;
}
