using System.Diagnostics;
using System.Text.RegularExpressions;
using SafePath.Core.Files;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;

namespace SafePath.Core.Plans;

/// <summary>The folder that planning writes: the scenario, its tables, a plan for each vehicle, and trajectories.csv.</summary>
public static partial class PlanFolder
{
    /// <summary>Not "scenario.json", which may be the user's own file in the same folder.</summary>
    private const string ScenarioName = "planned.scenario.json";

    public static string PlanPath(string folder, int vehicleId) => Path.Combine(folder, $"vehicle-{vehicleId}.spplan");

    public static string TablePath(string folder, string tableId) => Path.Combine(folder, $"{tableId}.sptable");

    public static void Save(FleetPlan fleet, string folder)
    {
        // Everything is encoded before anything is removed, so a fleet that cannot be stored costs nothing.
        string scenario = ScenarioFile.Format(fleet.Scenario);
        (int Id, byte[] File)[] plans = [.. fleet.Vehicles.Select(vehicle => (vehicle.Task.Id, FlightPlanFile.Encode(vehicle.Plan)))];
        string rows = PositionsCsv.Format(fleet.Vehicles.Select(vehicle => (vehicle.Task.Id, Rows(vehicle, fleet.Scenario.SeparationM))));
        foreach (TrackingTable table in fleet.Vehicles.Select(vehicle => vehicle.Table).OfType<TrackingTable>().DistinctBy(table => table.Id))
        {
            table.Save(TablePath(folder, table.Id));
        }

        // The scenario goes first and comes back last, so a save cut short is never read as a mix of two fleets.
        RemoveFleet(folder);
        foreach (var (id, file) in plans)
        {
            AtomicFile.Write(PlanPath(folder, id), file);
        }

        AtomicFile.WriteText(Path.Combine(folder, "trajectories.csv"), rows);
        AtomicFile.WriteText(Path.Combine(folder, ScenarioName), scenario);
    }

    public static FleetPlan Load(string folder)
    {
        string scenarioPath = Path.Combine(folder, ScenarioName);
        if (!File.Exists(scenarioPath))
        {
            throw new InputException($"{folder}: is not a plan folder: it has no {ScenarioName}. Make one with \"safepath plan\".");
        }

        Scenario scenario = ScenarioFile.Load(scenarioPath);
        var tables = new Dictionary<string, TrackingTable>();
        TrackingTable Table(string id) => tables.TryGetValue(id, out TrackingTable? table) ? table : tables[id] = LoadTable(folder, id);
        var vehicles = new List<PlannedVehicle>();
        foreach (VehicleTask task in scenario.Vehicles)
        {
            string path = PlanPath(folder, task.Id);
            FlightPlan plan = FlightPlanFile.Load(path);
            if (plan.VehicleId != task.Id)
            {
                throw new InputException($"{path}: is the plan of vehicle {plan.VehicleId}, not of vehicle {task.Id}. Plan again.");
            }

            vehicles.Add((task, plan) switch
            {
                (MulticopterTask own, MulticopterPlan flight) when Table(flight.TableId) is MulticopterTable table =>
                    new PlannedMulticopter(own, table, flight),
                (UnicycleTask own, PathPlan { TableId: { } id } flight) when Table(id) is UnicycleTable table =>
                    new PlannedUnicycle(own, table, flight),
                (UnicycleTask own, UnicyclePlan { Method: not PlanningMethod.Tracking } flight) => new PlannedUnicycle(own, null, flight),
                _ => throw new InputException($"{path}: this plan or its table is not for a {task.Profile.Model}. Plan again."),
            });
        }

        return vehicles.Count > 0 ? new FleetPlan(scenario, vehicles) : throw new InputException($"{scenarioPath}: has no vehicles.");
    }

    private static TrackingTable LoadTable(string folder, string id)
    {
        string path = TablePath(folder, id);
        var table = TrackingTable.Load(path);
        return table.Id == id ? table : throw new InputException($"{path}: is not the table that the plans were made for. Plan again.");
    }

    /// <summary>A plan left from an earlier fleet could be uploaded by mistake, and was never checked against this one.</summary>
    private static void RemoveFleet(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return;
        }

        try
        {
            File.Delete(Path.Combine(folder, ScenarioName));
            foreach (string path in Directory.GetFiles(folder).Where(path => PlanName().IsMatch(Path.GetFileName(path))))
            {
                File.Delete(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: the earlier plans cannot be removed: {error.Message} Choose another folder.", error);
        }
    }

    private static IEnumerable<TimedPosition> Rows(PlannedVehicle vehicle, double separationM)
    {
        FlightPlan plan = vehicle.Plan;
        var (fastestMps, endS) = vehicle switch
        {
            PlannedMulticopter { Task.Profile.Plan: var limits } =>
                (limits.SpeedMps + Math.Max(limits.ClimbMps, limits.DescentMps), plan.ArriveS),
            PlannedUnicycle { Plan.Path: var path } => (path.Legs.Max(leg => leg.Steering.SpeedMps), path.EndS),
            _ => throw new UnreachableException(),
        };

        // Rows are rounded, so they are a little closer than they must be.
        double durationS = endS - plan.DepartS;
        int steps = (int)Math.Ceiling(durationS / Math.Min(0.1, separationM / 6 / fastestMps));
        for (int i = 0; i <= steps; i++)
        {
            double timeS = plan.DepartS + (durationS * i / steps);
            yield return new TimedPosition(timeS, plan.PositionAtM(timeS));
        }
    }

    [GeneratedRegex(@"^vehicle-\d+\.spplan$")]
    private static partial Regex PlanName();
}
