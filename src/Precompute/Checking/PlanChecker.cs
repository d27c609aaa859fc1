using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using static System.FormattableString;

namespace SafePath.Precompute.Checking;

/// <summary>Tests a fleet's plans against their scenario and tables in continuous time. It shares no code with the planner.</summary>
public static class PlanChecker
{
    /// <summary>With the search's own precision, this makes up the rounding that a distance is allowed.</summary>
    internal const double AllowanceM = PlanRules.Rounding - Approach.PrecisionM;

    public static CheckResult Check(FleetPlan fleet)
    {
        Scenario scenario = fleet.Scenario;
        List<string> violations = [.. Roster(fleet)];
        double fleetStartS = fleet.Multicopters.Select(vehicle => vehicle.Plan.DepartS).DefaultIfEmpty().Min();
        foreach (PlannedMulticopter vehicle in fleet.Multicopters)
        {
            violations.AddRange(TaskRules.Violations(vehicle, scenario.Origin, fleetStartS));
            violations.AddRange(PlanRules.Violations(vehicle.Plan, vehicle.Table));
        }

        Occupancy[] vehicles = Occupancies(fleet);
        violations.AddRange(Fences(scenario, vehicles));
        if (vehicles.Length < 2)
        {
            return new CheckResult(violations, null, null);
        }

        double separationM = double.PositiveInfinity, gapM = double.PositiveInfinity;
        double leastAllowedM = Math.Max(scenario.SeparationM - AllowanceM, AllowanceM);
        foreach (var (first, second) in vehicles.SelectMany((first, i) => vehicles.Skip(i + 1).Select(second => (first, second))))
        {
            separationM = first.ClosestTo(second, tubes: false, separationM)?.DistanceM ?? separationM;
            if (first.ClosestTo(second, tubes: true, double.MaxNumber(gapM, leastAllowedM)) is { } gap)
            {
                gapM = Math.Min(gapM, gap.DistanceM);
                if (gap.DistanceM < leastAllowedM)
                {
                    violations.Add(Conflict(first.Plan, second.Plan, gap, scenario.SeparationM));
                }
            }
        }

        return new CheckResult(violations, separationM, gapM);
    }

    /// <summary>A vehicle with no plan still stands on its pad, unseen by every other test.</summary>
    private static IEnumerable<string> Roster(FleetPlan fleet)
    {
        if (fleet.Multicopters.Count == 0)
        {
            yield return "The fleet has no plans.";
        }

        if (!(fleet.Scenario.SeparationM > 0))
        {
            yield return Invariant($"The separation is {fleet.Scenario.SeparationM} m, and must be more than 0.");
        }

        ILookup<int, VehicleTask> asked = fleet.Scenario.Vehicles.ToLookup(task => task.Id);
        ILookup<int, VehicleTask> planned = fleet.Vehicles.ToLookup(vehicle => vehicle.Task.Id, vehicle => vehicle.Task);
        foreach (int id in asked.Concat(planned).Select(tasks => tasks.Key).Distinct())
        {
            if (asked[id].Count() != 1 || planned[id].Count() != 1)
            {
                yield return Invariant($"Vehicle {id}: it needs one task in the scenario and one plan, ")
                    + Invariant($"and has {asked[id].Count()} and {planned[id].Count()}.");
            }
            else if (asked[id].Single() != planned[id].Single())
            {
                yield return Invariant($"Vehicle {id}: it was planned for another task than the scenario's.");
            }
        }
    }

    /// <summary>Leaves out the plans that cannot be measured; their own rules have already failed them.</summary>
    private static Occupancy[] Occupancies(FleetPlan fleet)
    {
        PlannedMulticopter[] sound = [.. fleet.Multicopters.Where(vehicle => PlanRules.Malformation(vehicle.Plan) is null)];
        if (sound.Length == 0)
        {
            return [];
        }

        double fromS = sound.Min(vehicle => vehicle.Plan.DepartS) - 1, untilS = sound.Max(vehicle => vehicle.Plan.ArriveS) + 1;
        return [.. sound.Select(vehicle => new Occupancy(vehicle, fromS, untilS))];
    }

    private static IEnumerable<string> Fences(Scenario scenario, Occupancy[] vehicles) => scenario.KeepOut
        .Select(zone => new Fence($"the keep-out zone \"{zone.Name}\"", zone.PolygonM, keepsIn: false))
        .Prepend(new Fence("the area", scenario.AreaM, keepsIn: true))
        .SelectMany(fence => fence.IsPolygon
            ? vehicles.Select(fence.Violation).OfType<string>()
            : [$"The polygon of {fence.Name} needs at least 3 corners, all finite."]);

    private static string Conflict(MulticopterPlan first, MulticopterPlan second, Approach gap, double separationM) =>
        Invariant($"Vehicles {first.VehicleId} and {second.VehicleId}: ")
        + Invariant($"their tubes are {gap.DistanceM:0.######} m apart at {gap.TimeS:0.###} s, ")
        + Invariant($"at {first.Trajectory.At(gap.TimeS).PositionM} and {second.Trajectory.At(gap.TimeS).PositionM}; ")
        + Invariant($"the separation is {separationM:0.######} m.");
}
