using SafePath.Checking.Margins;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using static System.FormattableString;
using static SafePath.Core.Plans.PlanRules;

namespace SafePath.Checking.Plans.Tasks;

/// <summary>Whether a unicycle's plan does what the scenario asks. Null stands for a rule that is kept, and NaN fails each.</summary>
internal static class UnicycleTaskRules
{
    public static IEnumerable<string?> Violations(PlannedUnicycle vehicle)
    {
        var (task, table, plan) = vehicle;
        IEnumerable<string?> ofMethod = plan switch
        {
            FeedbackPlan feedback => [.. UnicycleRules.Flown(plan, task.Profile.Limits), .. FeedbackRules.Violations(task, feedback)],
            PathPlan { TableId: null } basic => [.. UnicycleRules.Flown(plan, task.Profile.Limits), NoTube(basic)],
            _ when table is null => [.. UnicycleRules.Flown(plan, task.Profile.Plan), "its plan is for tracking, and it has no table."],
            _ => UnicycleRules.Tracked((PathPlan)plan, table, new UnicycleMargins(table.Profile).SinglePrecisionRangeM),
        };
        return Ends(task, plan).Concat(ofMethod);
    }

    private static string? NoTube(PathPlan plan) =>
        plan.RadiusM == 0 ? null : Invariant($"its tube radius is {plan.RadiusM} m, and the basic method has none.");

    private static IEnumerable<string> Ends(UnicycleTask task, UnicyclePlan plan)
    {
        Pose start = plan.Path.Start;
        double offM = (start.PositionM - task.StartM).HorizontalLength;
        if (!(offM <= Rounding))
        {
            yield return Invariant($"it starts at {start.PositionM}, {offM:0.######} m from its start at {task.StartM}.");
        }

        double offRad = Math.Abs(Math.IEEERemainder(start.AngleRad - task.Start.AngleRad, Math.Tau));
        if (!(offRad <= Rounding))
        {
            yield return Invariant($"it starts {double.RadiansToDegrees(offRad):0.######}° ")
                + Invariant($"off its headingDeg of {task.HeadingDeg:0.######}°.");
        }

        if (!(Math.Abs(plan.HeightM - task.CruiseHeightM) <= Rounding))
        {
            yield return Invariant($"it flies at {plan.HeightM:0.######} m, and cruiseHeightM is {task.CruiseHeightM:0.######} m.");
        }

        // A set with no spans has no arrival, and fails as malformed.
        if (plan is not FeedbackPlan { Occupancy.Spans: [] } && !(plan.ArriveS <= task.ArriveByS + Rounding))
        {
            yield return Invariant($"it may arrive as late as {plan.ArriveS:0.######} s, and arriveByS is {task.ArriveByS:0.######} s.");
        }

        double radiusM = plan is PathPlan path ? path.RadiusM : 0;
        double reachM = (plan.Path.End.PositionM - task.GoalM).HorizontalLength + radiusM;
        if (!(reachM <= task.GoalRadiusM + Rounding))
        {
            yield return Invariant($"its {(radiusM == 0 ? "path" : "tube")} ends at {plan.Path.EndS:0.###} s, ")
                + Invariant($"at {plan.PositionAtM(plan.Path.EndS)}, and reaches {reachM:0.######} m from the goal's centre; ")
                + Invariant($"the goal's radius is {task.GoalRadiusM:0.######} m.");
        }
    }
}
