using System.Diagnostics;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning.Multicopters;

namespace SafePath.Precompute.Planning;

/// <summary>Sequential planning of any mix of vehicles, each by its own method.</summary>
public static class FleetPlanner
{
    /// <summary>A larger fleet does not announce every vehicle, but one every <see cref="ProgressPeriod"/>.</summary>
    private const int MostAnnounced = 20;

    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromSeconds(2);

    /// <summary>Plans each vehicle in priority order, to leave as late as its deadline allows, or with none as early as it can.</summary>
    /// <param name="tableFor">
    /// Called once for each distinct profile of a tracking vehicle, and not at all if the scenario is plainly impossible.
    /// </param>
    /// <exception cref="InputException">The scenario has no vehicles, or a multicopter whose method is not tracking.</exception>
    /// <exception cref="RefusalException">Some vehicle has no plan, or the problem is too large. The message says why.</exception>
    public static FleetPlan Plan(
        Scenario scenario,
        Func<VehicleProfile, TrackingTable> tableFor,
        Action<string>? progress = null,
        CancellationToken cancellation = default) => Plan(scenario, tableFor, mostBytes: null, progress, cancellation);

    /// <param name="mostBytes">The memory that the search for one vehicle may take. Null leaves it to the machine.</param>
    internal static FleetPlan Plan(
        Scenario scenario,
        Func<VehicleProfile, TrackingTable> tableFor,
        long? mostBytes,
        Action<string>? progress,
        CancellationToken cancellation)
    {
        Feasibility.Require(scenario, cancellation);
        var tables = scenario.Vehicles
            .Where(task => task.Method == PlanningMethod.Tracking)
            .Select(task => task.Profile)
            .Distinct()
            .ToDictionary(profile => profile, tableFor);
        scenario = scenario with { Vehicles = [.. scenario.Vehicles.Select(task => WithGoalRadius(task, tables))] };
        MemoryLimit memory = mostBytes is { } bytes ? new MemoryLimit(bytes) : MemoryLimit.OfThisMachine();
        var queue = new FleetQueue(scenario, tables, memory.SearchBytes, progress, cancellation);
        var silence = new Stopwatch();
        foreach (var (index, task) in scenario.Vehicles.Index())
        {
            if (index == 0 || scenario.Vehicles.Count <= MostAnnounced || silence.Elapsed >= ProgressPeriod)
            {
                progress?.Invoke($"Planning vehicle {task.Id} ({index + 1} of {scenario.Vehicles.Count})");
                silence.Restart();
            }

            cancellation.ThrowIfCancellationRequested();
            queue.PlanNext();
            memory.Keep(queue.Planned[^1], scenario.Vehicles.Count);
        }

        TrajectoriesCsv.RequireRoom(new FleetPlan(scenario, queue.Planned));
        progress?.Invoke("Checking the plans");
        cancellation.ThrowIfCancellationRequested();
        double fleetStartS = queue.Planned.Min(vehicle => vehicle.Plan.DepartS);
        return RequireSafe(new FleetPlan(scenario, [.. queue.Planned.Select(vehicle => AsStored(vehicle, fleetStartS))]), cancellation);
    }

    /// <summary>A route that gives no radius lands at its goal's centre, and is promised to be within its ground column of that.</summary>
    private static VehicleTask WithGoalRadius(VehicleTask task, Dictionary<VehicleProfile, TrackingTable> tables) =>
        task is MulticopterTask { Route.Count: > 0, GoalRadiusM: 0, Profile: var profile }
            ? task with { GoalRadiusM = Math.Ceiling((100 * Flyer.TubeFor(profile, tables[profile].BoundM).ColumnRadiusM) + 0.5) / 100 }
            : task;

    /// <summary>What is checked is what a reader of the file will get.</summary>
    private static PlannedVehicle AsStored(PlannedVehicle vehicle, double fleetStartS)
    {
        byte[] file = FlightPlanFile.Encode(vehicle.Plan with { FleetStartS = fleetStartS });
        FlightPlan plan = FlightPlanFile.Decode(file, $"the plan of vehicle {vehicle.Task.Id}");
        return vehicle is PlannedUnicycle unicycle
            ? unicycle with { Plan = (UnicyclePlan)plan }
            : (PlannedMulticopter)vehicle with { Plan = (MulticopterPlan)plan };
    }

    /// <summary>The checker takes nothing on trust from the search, so a fault in the search ends here and not in the air.</summary>
    private static FleetPlan RequireSafe(FleetPlan fleet, CancellationToken cancellation) =>
        PlanChecker.Check(fleet, cancellation) is { Passed: false } result
            ? throw new RefusalException(
                $"The plans that were found fail their check, so none is given. {string.Join(" ", result.Violations)}")
            : fleet;
}
