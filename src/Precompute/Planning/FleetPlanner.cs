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
    private const int MostPairsNamed = 12;

    /// <summary>Plans each vehicle in priority order, to leave as late as its deadline allows, or with none as early as it can.</summary>
    /// <param name="tableFor">
    /// Called once for each distinct profile of a tracking vehicle, and not at all if the scenario is plainly impossible.
    /// </param>
    /// <param name="progress">It is also given the warning, if fail-safe plans were preferred and are not what it returns.</param>
    /// <exception cref="InputException">The scenario has no vehicles, or a multicopter whose method is not tracking.</exception>
    /// <exception cref="RefusalException">Some vehicle has no plan, or the problem is too large. The message says why.</exception>
    public static FleetPlan Plan(
        Scenario scenario,
        Func<VehicleProfile, TrackingTable> tableFor,
        Action<string>? progress = null,
        CancellationToken cancellation = default) => Plan(scenario, tableFor, mostBytes: null, progress, cancellation);

    /// <summary>
    /// As <see cref="Plan(Scenario, Func{VehicleProfile, TrackingTable}, Action{string}?, CancellationToken)"/>, but tries other orders if
    /// the scenario's is refused or makes the fleet slow. The result's scenario lists the vehicles in the order that was used.
    /// </summary>
    public static FleetPlan PlanInAnyOrder(
        Scenario scenario,
        Func<VehicleProfile, TrackingTable> tableFor,
        Action<string>? progress = null,
        CancellationToken cancellation = default) =>
        Told(PlanAndWarn(scenario, tableFor, anyOrder: true, mostBytes: null, progress, cancellation), progress);

    internal static FleetPlan Plan(
        Scenario scenario,
        Func<VehicleProfile, TrackingTable> tableFor,
        long? mostBytes,
        Action<string>? progress,
        CancellationToken cancellation) =>
        Told(PlanAndWarn(scenario, tableFor, anyOrder: false, mostBytes, progress, cancellation), progress);

    /// <param name="mostBytes">The memory that the search for one vehicle may take. Null leaves it to the machine.</param>
    /// <returns>The warning is null unless fail-safe plans were preferred, and these are not.</returns>
    internal static (FleetPlan Fleet, string? Warning) PlanAndWarn(
        Scenario scenario,
        Func<VehicleProfile, TrackingTable> tableFor,
        bool anyOrder,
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
        long searchBytes = mostBytes ?? MemoryLimit.OfThisMachine().SearchBytes;
        FleetPlan Search(bool failSafe)
        {
            FleetPlan InOrder(Scenario ordered, Action<string>? told) =>
                new FleetQueue(ordered, tables, failSafe, searchBytes, told, cancellation).PlanAll();
            FleetPlan fleet = anyOrder ? new OrderSearch(scenario, InOrder, progress).Run() : InOrder(scenario, progress);
            TrajectoriesCsv.RequireRoom(fleet);
            progress?.Invoke("Checking the plans");
            cancellation.ThrowIfCancellationRequested();
            return RequireSafe(AsStored(fleet), failSafe, cancellation);
        }

        if (scenario.FailSafe == FailSafeMode.Off)
        {
            return (Search(failSafe: false), null);
        }

        try
        {
            return scenario.Vehicles.OfType<UnicycleTask>().FirstOrDefault() is { } unicycle
                ? throw Site.Refuse(unicycle, "it is a unicycle, which cannot stop.")
                : (Search(failSafe: true), null);
        }
        catch (RefusalException refusal) when (scenario.FailSafe == FailSafeMode.Prefer)
        {
            progress?.Invoke("No fail-safe plans were found. Planning without reserves");
            FleetPlan fleet = Search(failSafe: false);
            return (fleet, Warning(PlanChecker.Check(fleet, cancellation), refusal));
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException($"{refusal.Message} The plans must be fail-safe, since failSafe is \"require\".", refusal);
        }
    }

    private static FleetPlan Told((FleetPlan Fleet, string? Warning) result, Action<string>? progress)
    {
        if (result.Warning is not null)
        {
            progress?.Invoke($"Warning: {result.Warning}");
        }

        return result.Fleet;
    }

    private static string? Warning(CheckResult check, RefusalException refusal)
    {
        string[] pairs =
        [
            .. (check.Stops?.Hazards ?? []).Where(hazard => hazard.OtherId is not null)
                .Select(hazard => (Math.Min(hazard.VehicleId, hazard.OtherId!.Value), Math.Max(hazard.VehicleId, hazard.OtherId.Value)))
                .Distinct()
                .Order()
                .Select(pair => $"{pair.Item1} and {pair.Item2}"),
        ];
        string more = pairs.Length > MostPairsNamed ? $", and {pairs.Length - MostPairsNamed} more pairs" : string.Empty;
        string named = pairs.Length > 0
            ? $" A stop could bring these vehicles too near each other: {string.Join(", ", pairs.Take(MostPairsNamed))}{more}."
            : string.Empty;
        return check.FailSafe ? null : $"These plans are not fail-safe.{named} The search for fail-safe plans ended so: {refusal.Message}";
    }

    /// <summary>A route that gives no radius lands at its goal's centre, and is promised to be within its ground column of that.</summary>
    private static VehicleTask WithGoalRadius(VehicleTask task, Dictionary<VehicleProfile, TrackingTable> tables) =>
        task is MulticopterTask { Route.Count: > 0, GoalRadiusM: 0, Profile: var profile }
            ? task with { GoalRadiusM = Math.Ceiling((100 * Flyer.TubeFor(profile, tables[profile].BoundM).ColumnRadiusM) + 0.5) / 100 }
            : task;

    /// <summary>What is checked is what a reader of the files will get.</summary>
    private static FleetPlan AsStored(FleetPlan fleet)
    {
        double fleetStartS = fleet.Vehicles.Min(vehicle => vehicle.Plan.DepartS);
        PlannedVehicle Stored(PlannedVehicle vehicle)
        {
            byte[] file = FlightPlanFile.Encode(vehicle.Plan with { FleetStartS = fleetStartS });
            FlightPlan plan = FlightPlanFile.Decode(file, $"the plan of vehicle {vehicle.Task.Id}");
            return vehicle is PlannedUnicycle unicycle
                ? unicycle with { Plan = (UnicyclePlan)plan }
                : (PlannedMulticopter)vehicle with { Plan = (MulticopterPlan)plan };
        }

        return fleet with { Vehicles = [.. fleet.Vehicles.Select(Stored)] };
    }

    /// <summary>The checker takes nothing on trust from the search, so a fault in the search ends here and not in the air.</summary>
    private static FleetPlan RequireSafe(FleetPlan fleet, bool failSafe, CancellationToken cancellation)
    {
        Scenario strict = fleet.Scenario with { FailSafe = failSafe ? FailSafeMode.Require : FailSafeMode.Off };
        return PlanChecker.CheckRules(fleet with { Scenario = strict }, cancellation) is { Passed: false } result
            ? throw new RefusalException(
                $"The plans that were found fail their check, so none is given. {string.Join(" ", result.Violations)}")
            : fleet;
    }
}
