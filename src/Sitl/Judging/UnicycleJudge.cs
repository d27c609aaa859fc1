using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Unicycles;
using SafePath.Ground.Reports;

namespace SafePath.Sitl.Judging;

/// <summary>The judge's rules for one unicycle, whose truth must run from its departure to its arrival.</summary>
internal static class UnicycleJudge
{
    // What summing a flight's steps in double precision can lose, for each metre from the origin and each second from zero.
    private const double RoundingPerM = 1e-9;
    private const double RoundingPerS = 1e-12;

    public static VehicleResult Decide(PlannedUnicycle planned, FlightRecord record, Action<string> fail)
    {
        UnicyclePlan plan = planned.Plan;
        double roundingS = RoundingPerS * Math.Max(1000, Math.Abs(plan.DepartS));
        double roundingM = (RoundingPerM * Math.Max(planned.Task.StartM.Length, planned.Task.GoalM.Length))
            + (roundingS * planned.Task.Profile.Limits.MaxSpeedMps);
        bool inGoal = record.Truth is [.., var last] && OutsideGoalM(planned, last) <= roundingM;
        string? breach = record.FindGap(plan.DepartS, planned.Task.Profile.ControlPeriodS + roundingS);
        var (largestM, piece) = (0.0, 0);
        foreach (var (index, row) in record.Truth.Index())
        {
            double errorM = (row.PositionM - plan.PositionAtM(row.TimeS)).Length;
            largestM = errorM > largestM ? errorM : largestM;

            // A set holds the vehicle until it has arrived.
            breach ??= row.TimeS < plan.DepartS - roundingS ? $"appeared at {row.TimeS:0.000} s, before its departure."
                : plan is PathPlan path ? FindBreach(path, row.TimeS, errorM - roundingM)
                : inGoal && index == record.Truth.Count - 1 ? null
                : FindBreach((FeedbackPlan)plan, row, roundingM, ref piece);
        }

        foreach (string failure in new[] { breach, FindBadEnding(planned, record, inGoal, roundingS) }.OfType<string>())
        {
            fail(failure);
        }

        bool finished = record.Outcome == FlightOutcome.Arrived;
        return new VehicleResult
        {
            Id = planned.Task.Id,
            Outcome = finished && !inGoal ? "missed" : record.OutcomeName,

            // Only tracking has a service that could claim more than the ground has seen.
            GuaranteeHeld = record.GuaranteeHeld && (plan.Method == PlanningMethod.Tracking || (breach is null && inGoal)),
            InsideTube = breach is null,
            MaxErrorM = largestM,
            MaxColumnErrorM = 0,
            MaxHeightErrorM = 0,
            MaxTrackingErrorM = largestM,
            TouchdownS = finished && inGoal ? record.Truth[^1].TimeS : null,
            Disarmed = true,
            Truth = record.Truth,
            Estimates = record.Estimates,
            Events = record.Events,
        };
    }

    private static double OutsideGoalM(PlannedUnicycle planned, TimedPosition row) =>
        (row.PositionM - planned.Task.GoalM).HorizontalLength - planned.Task.GoalRadiusM;

    private static string? FindBreach(PathPlan plan, double timeS, double errorM) =>
        errorM <= plan.RadiusM ? null
        : plan.Method == PlanningMethod.Basic
            ? $"left its path at {timeS:0.000} s. The basic method assumes no disturbance: fly it with --wind calm, or use another method."
        : $"left its tube at {timeS:0.000} s, where the radius is {plan.RadiusM:0.0000} m.";

    /// <param name="piece">The one that held the last sample, and so most likely holds this one.</param>
    private static string? FindBreach(FeedbackPlan plan, TimedPosition row, double roundingM, ref int piece)
    {
        OccupiedSpan? span = Math.Abs(row.PositionM.Up - plan.HeightM) <= roundingM ? plan.Occupancy.SpanAt(row.TimeS) : null;
        for (int tried = 0; tried < span?.Pieces.Length; tried++, piece++)
        {
            piece %= span.Pieces.Length;
            if (span.Pieces[piece].At(span.Share(row.TimeS)).BeyondM(row.PositionM) <= roundingM)
            {
                return null;
            }
        }

        return $"left its occupancy set at {row.TimeS:0.000} s.";
    }

    private static string? FindBadEnding(PlannedUnicycle planned, FlightRecord record, bool inGoal, double roundingS)
    {
        if (record.Truth is not [.., var last])
        {
            return "did not depart.";
        }

        double lateS = last.TimeS - planned.Task.ArriveByS;
        return record.Outcome != FlightOutcome.Arrived
                ? $"stopped at {last.TimeS:0.000} s with its guarantee lost: "
                + (planned.Plan is FeedbackPlan ? "its law has no ruling for its state." : "its onboard service gave up the plan.")
            : planned.Plan is PathPlan && last.TimeS < planned.Plan.ArriveS - roundingS
                ? $"cannot be judged: there is no true position after {last.TimeS:0.000} s."
            : !inGoal ? $"ended {OutsideGoalM(planned, last):0.0000} m outside its goal."
            : lateS > roundingS ? $"arrived {lateS:0.000###} s late."
            : null;
    }
}
