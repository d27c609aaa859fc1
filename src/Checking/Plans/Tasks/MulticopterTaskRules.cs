using SafePath.Checking.Margins;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using static System.FormattableString;

namespace SafePath.Checking.Plans.Tasks;

/// <summary>Whether a multicopter's plan does what the scenario asks. Every test is written so that NaN fails it.</summary>
internal static class MulticopterTaskRules
{
    private const double Rounding = PlanRules.Rounding;

    public static IEnumerable<string> Violations(MulticopterTask task, MulticopterPlan plan) =>
        Deadline(task, plan).Concat(PlanRules.Malformation(plan) is null ? Places(task, plan) : []);

    private static IEnumerable<string> Deadline(MulticopterTask task, MulticopterPlan plan)
    {
        double latestS = TubeMargins.LatestTouchdownS(task.Profile, plan.ArriveS);
        if (!(latestS <= task.ArriveByS + Rounding))
        {
            yield return Invariant($"it may touch down as late as {latestS:0.######} s (planned {plan.ArriveS:0.###} s), ")
                + Invariant($"and arriveByS is {task.ArriveByS:0.######} s.");
        }
    }

    private static IEnumerable<string> Places(MulticopterTask task, MulticopterPlan plan)
    {
        Trajectory trajectory = plan.Trajectory;
        double offPadM = (trajectory.StartM - task.StartM).HorizontalLength;
        if (!(offPadM <= Rounding))
        {
            yield return Invariant($"it starts at {trajectory.StartM}, {offPadM:0.######} m from its pad at {task.StartM}.");
        }

        if (plan.Slopes && task.HeightRangeM is null)
        {
            yield return "its plan may change height in cruise, and its task gives no heightRangeM.";
        }

        bool isRoute = task.Route.Count > 0 || plan.WaypointTimesS.Count > 0;
        foreach (string violation in isRoute ? new RouteProof(task, plan).Violations() : Heights(task, plan))
        {
            yield return violation;
        }

        double reachM = (trajectory.EndM - task.GoalM).HorizontalLength + plan.Tube.ColumnRadiusM;
        if (!(reachM <= task.GoalRadiusM + Rounding))
        {
            yield return Invariant($"its landing column at {trajectory.EndM} reaches {reachM:0.######} m from the goal's centre, ")
                + Invariant($"and the goal's radius is {task.GoalRadiusM:0.######} m.");
        }
    }

    /// <summary>Unless the plan slopes, its own rules hold the height constant through the cruise.</summary>
    private static IEnumerable<string> Heights(MulticopterTask task, MulticopterPlan plan)
    {
        string Cruises(double timeS) => Invariant($"it cruises at {plan.PositionAtM(timeS).Up:0.######} m ")
            + Invariant($"{(plan.Slopes ? "at" : "from")} {timeS:0.###} s, at {plan.PositionAtM(timeS)}, ");
        if (task.HeightRangeM is not var (lowM, highM))
        {
            if (!(Math.Abs(plan.PositionAtM(plan.CruiseFromS).Up - task.CruiseHeightM) <= Rounding))
            {
                yield return Cruises(plan.CruiseFromS) + Invariant($"and cruiseHeightM is {task.CruiseHeightM:0.######} m.");
            }

            yield break;
        }

        var (outsideM, worstS) = new TurningPoints(plan.Trajectory).Peak(
            plan.CruiseFromS, plan.CruiseUntilS, state => Math.Max(lowM - state.PositionM.Up, state.PositionM.Up - highM));
        if (!(outsideM <= Rounding))
        {
            yield return Cruises(worstS) + Invariant($"and heightRangeM is from {lowM:0.######} to {highM:0.######} m.");
        }
    }
}
