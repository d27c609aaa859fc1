using SafePath.Checking.Margins;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using static System.FormattableString;

namespace SafePath.Checking.Plans.Tasks;

/// <summary>Every rule that concerns one vehicle alone, but for the area and the zones. NaN fails each.</summary>
internal static class TaskRules
{
    public static IEnumerable<string> Violations(PlannedVehicle vehicle, GeoPoint origin, double fleetStartS)
    {
        int id = vehicle.Task.Id;
        IEnumerable<string?> agreement = Agreement(vehicle, origin, fleetStartS);
        if (vehicle is not PlannedMulticopter(var task, var table, var plan))
        {
            return PlanRules.About(id, agreement.Concat(UnicycleTaskRules.Violations((PlannedUnicycle)vehicle)));
        }

        return PlanRules.About(id, agreement.Concat(MulticopterTaskRules.Violations(task, plan)))
            .Concat(PlanRules.Violations(plan, table, TubeMargins.Requirements(table.Profile, table.BoundM)));
    }

    private static IEnumerable<string> Agreement(PlannedVehicle vehicle, GeoPoint origin, double fleetStartS)
    {
        var (task, plan) = (vehicle.Task, vehicle.Plan);
        if (plan.VehicleId != task.Id)
        {
            yield return Invariant($"it has the plan of vehicle {plan.VehicleId}.");
        }

        if (!(plan.Origin.LatDeg == origin.LatDeg && plan.Origin.LonDeg == origin.LonDeg && plan.Origin.AmslM == origin.AmslM))
        {
            yield return $"its plan's origin is {Describe(plan.Origin)}, and the scenario's is {Describe(origin)}.";
        }

        if (plan.Method != task.Method)
        {
            yield return $"its plan's method is {plan.Method.Name()}, and its task's is {task.Method.Name()}.";
        }

        if (vehicle.Table is { } table && table.Profile != task.Profile)
        {
            yield return $"its table {table.Id} was computed for another profile than \"{task.ProfileName}\".";
        }

        if (!(Math.Abs(plan.FleetStartS - fleetStartS) <= PlanRules.Rounding))
        {
            yield return Invariant($"its plan starts the fleet at {plan.FleetStartS:0.######} s, ")
                + Invariant($"and the first departure is at {fleetStartS:0.######} s.");
        }

        if (task.DepartAfterS is { } afterS && !(plan.DepartS >= afterS - PlanRules.Rounding))
        {
            yield return Invariant($"it departs at {plan.DepartS:0.######} s, and departAfterS is {afterS:0.######} s.");
        }
    }

    private static string Describe(GeoPoint point) => Invariant($"({point.LatDeg}°, {point.LonDeg}°, {point.AmslM} m)");
}
