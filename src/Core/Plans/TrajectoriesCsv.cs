using System.Diagnostics;
using SafePath.Core.Scenarios;
using static System.FormattableString;

namespace SafePath.Core.Plans;

/// <summary>The rows of trajectories.csv: each vehicle's reference, or its undisturbed flight.</summary>
internal static class TrajectoriesCsv
{
    private const double LongestStepS = 0.1;

    /// <summary>Five would do, but rows are rounded.</summary>
    private const double RowsPerSeparation = 6;

    private const double MostRows = 50e6;
    private const double RowBytes = 40;

    /// <summary>Refuses a scenario that would need too many rows even if every flight were straight.</summary>
    public static void RequireRoom(Scenario scenario) => RequireRoom(
        "at least",
        scenario.Vehicles.Sum(task => Math.Max(0, (task.GoalM - task.StartM).HorizontalLength - task.GoalRadiusM))
            * RowsPerSeparation / scenario.SeparationM);

    public static void RequireRoom(FleetPlan fleet) =>
        RequireRoom("about", fleet.Vehicles.Sum(vehicle => Sampling(vehicle, fleet.Scenario.SeparationM).Steps + 1));

    public static void Write(Stream stream, FleetPlan fleet, CancellationToken cancellation) => PositionsCsv.Write(
        stream, fleet.Vehicles.Select(vehicle => (vehicle.Task.Id, Rows(vehicle, fleet.Scenario.SeparationM))), cancellation);

    private static void RequireRoom(string howNear, double rows)
    {
        if (rows > MostRows)
        {
            throw new RefusalException(
                Invariant($"trajectories.csv would have {howNear} {rows / 1e6:#,0.#} million rows ({rows * RowBytes / 1e9:#,0.#} GB), ")
                + Invariant($"and the limit is {MostRows / 1e6} million. Raise separationM, shorten the flights, or plan fewer vehicles."));
        }
    }

    private static (double DurationS, double Steps) Sampling(PlannedVehicle vehicle, double separationM)
    {
        var (fastestMps, endS) = vehicle switch
        {
            PlannedMulticopter { Task.Profile.Plan: var limits } =>
                (limits.SpeedMps + Math.Max(limits.ClimbMps, limits.DescentMps), vehicle.Plan.ArriveS),
            PlannedUnicycle { Plan.Path: var path } => (path.Legs.Max(leg => leg.Steering.SpeedMps), path.EndS),
            _ => throw new UnreachableException(),
        };
        double durationS = endS - vehicle.Plan.DepartS;
        return (durationS, Math.Ceiling(durationS / Math.Min(LongestStepS, separationM / RowsPerSeparation / fastestMps)));
    }

    private static IEnumerable<TimedPosition> Rows(PlannedVehicle vehicle, double separationM)
    {
        FlightPlan plan = vehicle.Plan;
        var (durationS, steps) = Sampling(vehicle, separationM);
        for (int i = 0; i <= steps; i++)
        {
            double timeS = plan.DepartS + (durationS * i / steps);
            yield return new TimedPosition(timeS, plan.PositionAtM(timeS));
        }
    }
}
