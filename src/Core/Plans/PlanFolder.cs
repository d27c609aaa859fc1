using System.Text;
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

    public static string ReportPath(string folder) => Path.Combine(folder, "report.html");

    /// <summary>A save that fails or is cancelled leaves the folder as it was.</summary>
    /// <param name="reportHtml">If given, it is replaced together with the fleet.</param>
    /// <exception cref="RefusalException">trajectories.csv would be too large.</exception>
    public static void Save(FleetPlan fleet, string folder, string? reportHtml = null, CancellationToken cancellation = default)
    {
        TrajectoriesCsv.RequireRoom(fleet);
        using var batch = new FileBatch(cancellation);
        IEnumerable<TrackingTable> tables = fleet.Vehicles.Select(vehicle => vehicle.Table).OfType<TrackingTable>();
        foreach (TrackingTable table in tables.DistinctBy(table => table.Id))
        {
            batch.Add(TablePath(folder, table.Id), stream => stream.Write(table.Bytes.Span));
        }

        foreach (PlannedVehicle vehicle in fleet.Vehicles)
        {
            batch.Add(PlanPath(folder, vehicle.Task.Id), FlightPlanFile.Encode(vehicle.Plan));
        }

        batch.Add(Path.Combine(folder, "trajectories.csv"), stream => TrajectoriesCsv.Write(stream, fleet, cancellation));
        if (reportHtml is not null)
        {
            batch.Add(ReportPath(folder), Encoding.UTF8.GetBytes(reportHtml));
        }

        // The scenario is last, so a save that is killed halfway is never read as a fleet.
        batch.Add(Path.Combine(folder, ScenarioName), Encoding.UTF8.GetBytes(ScenarioFile.Format(fleet.Scenario)));

        // A plan left from an earlier fleet could be uploaded by mistake, and was never checked against this one.
        batch.Commit(Directory.GetFiles(folder)
            .Select(path => Path.GetFileName(path))
            .Where(name => PlanName().IsMatch(name))
            .Select(name => Path.Combine(folder, name))
            .Except(fleet.Vehicles.Select(vehicle => PlanPath(folder, vehicle.Task.Id))));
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

    [GeneratedRegex(@"^vehicle-\d+\.spplan$")]
    private static partial Regex PlanName();
}
