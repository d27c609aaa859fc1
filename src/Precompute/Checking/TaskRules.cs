using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using static System.FormattableString;

namespace SafePath.Precompute.Checking;

/// <summary>Whether a plan does what the scenario asks of its vehicle. Every test is written so that NaN fails it.</summary>
internal static class TaskRules
{
    private const double Rounding = PlanRules.Rounding;

    public static IEnumerable<string> Violations(PlannedMulticopter vehicle, GeoPoint origin, double fleetStartS) =>
        Agreement(vehicle, origin, fleetStartS)
            .Concat(Schedule(vehicle.Task, vehicle.Plan))
            .Concat(PlanRules.Malformation(vehicle.Plan) is null ? Places(vehicle.Task, vehicle.Plan) : [])
            .Select(text => Invariant($"Vehicle {vehicle.Task.Id}: {text}"));

    private static IEnumerable<string> Agreement(PlannedMulticopter vehicle, GeoPoint origin, double fleetStartS)
    {
        var (task, table, plan) = vehicle;
        if (plan.VehicleId != task.Id)
        {
            yield return Invariant($"it has the plan of vehicle {plan.VehicleId}.");
        }

        if (!(plan.Origin.LatDeg == origin.LatDeg && plan.Origin.LonDeg == origin.LonDeg && plan.Origin.AmslM == origin.AmslM))
        {
            yield return $"its plan's origin is {Describe(plan.Origin)}, and the scenario's is {Describe(origin)}.";
        }

        if (table.Profile != task.Profile)
        {
            yield return $"its table {table.Id} was computed for another profile than \"{task.ProfileName}\".";
        }

        if (!(Math.Abs(plan.FleetStartS - fleetStartS) <= Rounding))
        {
            yield return Invariant($"its plan starts the fleet at {plan.FleetStartS:0.######} s, ")
                + Invariant($"and the first departure is at {fleetStartS:0.######} s.");
        }
    }

    private static IEnumerable<string> Schedule(MulticopterTask task, MulticopterPlan plan)
    {
        if (task.DepartAfterS is { } afterS && !(plan.DepartS >= afterS - Rounding))
        {
            yield return Invariant($"it departs at {plan.DepartS:0.######} s, and departAfterS is {afterS:0.######} s.");
        }

        double latestS = plan.ArriveS + GroundRules.ArrivalSlackS(task.Profile);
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

        // The plan's own rules hold the height constant from here to the end of cruise.
        Enu topM = trajectory.At(plan.CruiseFromS).PositionM;
        if (!(Math.Abs(topM.Up - task.CruiseHeightM) <= Rounding))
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

    private static string Describe(GeoPoint point) => Invariant($"({point.LatDeg}°, {point.LonDeg}°, {point.AmslM} m)");
}
