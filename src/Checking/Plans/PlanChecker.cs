using SafePath.Checking.Plans;
using SafePath.Checking.Plans.Geometry;
using SafePath.Checking.Plans.Stops;
using SafePath.Checking.Plans.Tasks;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Precompute.Verification;
using static System.FormattableString;

namespace SafePath.Precompute.Checking;

/// <summary>
/// Tests a fleet's plans against their scenario and tables in continuous time. It uses nothing of a planner, and sizes the tubes itself.
/// </summary>
public static class PlanChecker
{
    /// <summary>With the search's own precision, this makes up the rounding that a distance is allowed.</summary>
    internal const double AllowanceM = PlanRules.Rounding - Approach.PrecisionM;

    public static CheckResult Check(FleetPlan fleet, CancellationToken cancellation = default) => Check(fleet, stops: true, cancellation);

    /// <summary>Also verifies each table again, where a plain check takes its bound on trust. That takes seconds.</summary>
    public static CheckResult CheckWithTables(FleetPlan fleet, CancellationToken cancellation = default)
    {
        IEnumerable<string> tables =
            from table in fleet.Vehicles.Select(vehicle => vehicle.Table).OfType<TrackingTable>().DistinctBy(table => table.Id)
            from failure in TableVerifier.Verify(table, cancellation).Failures
            select $"Table {table.Id} fails verification. {failure}";
        var (plans, failures) = Jobs.Both(() => Check(fleet, cancellation), tables.ToArray, cancellation);
        return plans with { Violations = [.. plans.Violations, .. failures] };
    }

    /// <summary>Finds the same violations as a whole check, but examines the stops only if the scenario requires them to be safe.</summary>
    internal static CheckResult CheckRules(FleetPlan fleet, CancellationToken cancellation = default) =>
        Check(fleet, stops: fleet.Scenario.FailSafe == FailSafeMode.Require, cancellation);

    /// <summary>Whether the stops have no hazard. It tests no other rule, and ends at the first that it finds.</summary>
    internal static bool StopsAreSafe(FleetPlan fleet, CancellationToken cancellation = default) =>
        ProofOfAll(fleet, cancellation)?.Holds() ?? false;

    /// <summary>The findings about stops alone. Null if a plan cannot be measured.</summary>
    internal static StopFindings? Stops(FleetPlan fleet, CancellationToken cancellation = default) =>
        ProofOfAll(fleet, cancellation)?.Findings();

    /// <summary>Every rule but those of stops, and the proof that each feedback law keeps its vehicle inside its set.</summary>
    internal static CheckResult CheckClaims(FleetPlan fleet) => CheckClaims(fleet, Occupancies.Of(fleet.Vehicles), default);

    private static StopProof? ProofOfAll(FleetPlan fleet, CancellationToken cancellation) =>
        Occupancies.Of(fleet.Vehicles) is var vehicles && vehicles.Length == fleet.Vehicles.Count
            ? new StopProof(fleet, vehicles, cancellation)
            : null;

    private static CheckResult Check(FleetPlan fleet, bool stops, CancellationToken cancellation)
    {
        Occupancy[] vehicles = Occupancies.Of(fleet.Vehicles);
        var (claims, findings) = Jobs.Both(
            () => CheckClaims(fleet, vehicles, cancellation),
            () => stops ? new StopProof(fleet, vehicles, cancellation).Findings() : null,
            cancellation);
        IEnumerable<string?> laws = fleet.Vehicles.Select(vehicle => LawProof.Violation(vehicle, cancellation));
        IEnumerable<string> hazards = findings is not null && fleet.Scenario.FailSafe == FailSafeMode.Require
            ? StopText.Hazards(findings, fleet.Scenario.SeparationM)
            : [];
        return claims with { Violations = [.. claims.Violations, .. laws.OfType<string>(), .. hazards], Stops = findings };
    }

    private static CheckResult CheckClaims(FleetPlan fleet, Occupancy[] vehicles, CancellationToken cancellation)
    {
        Scenario scenario = fleet.Scenario;
        List<string> violations = [.. Roster(fleet)];
        double fleetStartS = fleet.Vehicles.Select(vehicle => vehicle.Plan.DepartS).DefaultIfEmpty().Min();
        string[] Own(int i) => [.. TaskRules.Violations(fleet.Vehicles[i], scenario.Origin, fleetStartS)];
        violations.AddRange(Jobs.Each(fleet.Vehicles.Count, Own, cancellation).SelectMany(own => own));

        // These two take turns, since both open the clusters of a set.
        violations.AddRange(Fences(scenario, vehicles));
        CheckResult apart = Separation.Check(vehicles, scenario.SeparationM);
        return apart with { Violations = [.. violations, .. apart.Violations] };
    }

    /// <summary>A vehicle with no plan still stands on its pad, unseen by every other test.</summary>
    private static IEnumerable<string> Roster(FleetPlan fleet)
    {
        if (fleet.Vehicles.Count == 0)
        {
            yield return "The fleet has no plans.";
        }

        if (!(fleet.Scenario.SeparationM > 0))
        {
            yield return Invariant($"The separation is {fleet.Scenario.SeparationM} m, and must be more than 0.");
        }

        if (!(fleet.Scenario.AbortSpreadS >= 0))
        {
            yield return Invariant($"The spread of an abort is {fleet.Scenario.AbortSpreadS} s, and must be 0 or more.");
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

    private static IEnumerable<string> Fences(Scenario scenario, Occupancy[] vehicles) => scenario.KeepOut
        .Select(Fence.Of)
        .Prepend(Fence.Around(scenario.AreaM))
        .SelectMany(fence => fence.Malformation is { } fault ? [fault] : vehicles.Select(fence.Violation).OfType<string>());
}
