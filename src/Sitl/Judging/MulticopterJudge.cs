using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Reports;

namespace SafePath.Sitl.Judging;

/// <summary>The judge's rules for one multicopter. They are the same for both back ends.</summary>
internal static class MulticopterJudge
{
    /// <summary>A longer hole in the truth could hide a breach.</summary>
    private const double LongestGapS = 0.25;

    private const double OnGroundM = 0.05;

    /// <summary>Three times the planned rate; a fall from 0.25 m.</summary>
    private const double HardestTouchdownMps = 3 * GroundRules.TouchdownMps;

    public static VehicleResult Decide(PlannedMulticopter planned, FlightRecord record, Action<string> fail)
    {
        MulticopterPlan plan = planned.Plan;
        bool Tracked(double timeS) => timeS >= plan.TrackFromS && timeS <= plan.TrackUntilS;
        (double TimeS, Enu ErrorM)[] errors =
            [.. record.Truth.Select(row => (row.TimeS, row.PositionM - plan.Trajectory.At(row.TimeS).PositionM))];
        string? breach = record.FindGap(plan.DepartS, LongestGapS) ?? FindBreach(planned, record.Truth);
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
            InsideTube = breach is null,
            MaxErrorM = Largest(errors.Where(row => Tracked(row.TimeS)).Select(row => row.ErrorM.HorizontalLength)),
            MaxColumnErrorM = Largest(errors.Where(row => !Tracked(row.TimeS)).Select(row => row.ErrorM.HorizontalLength)),
            MaxHeightErrorM = Largest(errors.Select(row => Math.Abs(row.ErrorM.Up))),
            MaxTrackingErrorM = Largest(record.Estimates
                .Where(row => row.TimeS >= plan.CruiseFromS && row.TimeS <= plan.CruiseUntilS)
                .Select(row => (row.PositionM - plan.Trajectory.At(row.TimeS).PositionM).HorizontalLength)),
            TouchdownS = touchdownS,
            Disarmed = record.Disarmed,
            Truth = record.Truth,
            Estimates = record.Estimates,
            Events = record.Events,
        };
    }

    public static string? FindBreach(PlannedMulticopter planned, IEnumerable<TimedPosition> truth)
    {
        MulticopterPlan plan = planned.Plan;
        double clockS = planned.Task.Profile.ClockErrorS;
        foreach (var (timeS, positionM) in truth)
        {
            Enu errorM = positionM - plan.PositionAtM(timeS);

            // The vehicle hands over by its own clock, so the plan keeps the column for that much longer.
            double radiusM = Math.Max(plan.RadiusAtM(timeS - clockS), plan.RadiusAtM(timeS + clockS));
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

    private static double Largest(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty().Max();
}
