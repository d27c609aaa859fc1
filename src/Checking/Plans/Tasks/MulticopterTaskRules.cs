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

        // With no waypoints, the plan's own rules hold the height constant from here to the end of cruise.
        Enu topM = trajectory.At(plan.CruiseFromS).PositionM;
        if (task.Route.Count > 0 || plan.WaypointTimesS.Count > 0)
        {
            foreach (string violation in new RouteProof(task, plan).Violations())
            {
                yield return violation;
            }
        }
        else if (!(Math.Abs(topM.Up - task.CruiseHeightM) <= Rounding))
        {
            yield return Invariant($"it cruises at {topM.Up:0.######} m from {plan.CruiseFromS:0.###} s, at {topM}, ")
                + Invariant($"and cruiseHeightM is {task.CruiseHeightM:0.######} m.");
        }

        double reachM = (trajectory.EndM - task.GoalM).HorizontalLength + plan.Tube.ColumnRadiusM;
        if (!(reachM <= task.GoalRadiusM + Rounding))
        {
            yield return Invariant($"its landing column at {trajectory.EndM} reaches {reachM:0.######} m from the goal's centre, ")
                + Invariant($"and the goal's radius is {task.GoalRadiusM:0.######} m.");
        }
    }
}
