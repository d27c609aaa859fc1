using SafePath.Core.Pictures;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Ground.Reports;

/// <summary>All that one page shows.</summary>
internal sealed record ReportedFleet
{
    private const int MostCharted = 12;
    private const int MostNamed = 12;

    public ReportedFleet(FleetPlan fleet, FleetResult? result, IReadOnlyList<SetPicture> pictures)
    {
        (Scenario, Result, Vehicles) = (fleet.Scenario, result, ReportedVehicle.All(fleet, result));
        HasMulticopters = Vehicles.Any(vehicle => vehicle.IsMulticopter);
        HasUnicycles = Vehicles.Any(vehicle => !vehicle.IsMulticopter);
        HasTubes = Vehicles.Any(vehicle => vehicle.Tracks);
        HasSets = Vehicles.Any(vehicle => vehicle.Plan is FeedbackPlan);
        HasHeights = Vehicles.Any(vehicle => vehicle.Planned.Task.CruiseHeightM != 0);
        Stops = HasMulticopters ? PlanChecker.Stops(fleet) : null;
        Scale = new Scale(fleet);
        Spacing = new Spacing(Vehicles, result, Scale);
        Pictures = new PictureData(pictures);
        HashSet<ReportedVehicle> worst = [.. Vehicles
            .OrderBy(vehicle => vehicle.Result is { InsideTube: true })
            .ThenByDescending(vehicle => vehicle.Tracks ? vehicle.Result?.MaxErrorM / vehicle.Tube.RadiusM : 0)
            .Take(result is null ? 0 : MostCharted)];
        Charted = Array.FindAll(Vehicles, worst.Contains);
    }

    public Scenario Scenario { get; }

    public FleetResult? Result { get; }

    public bool Flown => Result is not null;

    public bool FromLogs => Result?.Logs is not null;

    /// <summary>What the positions of a flight are.</summary>
    public string Measured => FromLogs ? "estimated" : "true";

    public ReportedVehicle[] Vehicles { get; }

    /// <summary>The vehicles whose errors get charts: in a large fleet, those that came nearest to leaving their tubes.</summary>
    public ReportedVehicle[] Charted { get; }

    /// <summary>Null if no vehicle is of a kind that can stop.</summary>
    public StopFindings? Stops { get; }

    public Scale Scale { get; }

    public Spacing Spacing { get; }

    public PictureData Pictures { get; init; }

    public bool HasMulticopters { get; }

    public bool HasUnicycles { get; }

    public bool HasRoutes => Array.Exists(Vehicles, vehicle => vehicle.Planned.Task is MulticopterTask { Route.Count: > 0 });

    public bool HasHeights { get; }

    public bool HasTubes { get; }

    public bool HasSets { get; }

    /// <summary>A list that stays short in a city.</summary>
    public static string Ids(IReadOnlyCollection<ReportedVehicle> vehicles) =>
        string.Join(", ", vehicles.Take(MostNamed).Select(vehicle => vehicle.Id))
        + (vehicles.Count > MostNamed ? $" and {vehicles.Count - MostNamed} more" : string.Empty);

    public static string Named(IReadOnlyCollection<ReportedVehicle> vehicles) =>
        $"{(vehicles.Count == 1 ? "vehicle" : "vehicles")} {Ids(vehicles)}";

    /// <summary>What was never promised cannot be lost.</summary>
    public bool HadGuarantee(ReportedVehicle vehicle) =>
        vehicle.Plan.Method != PlanningMethod.Basic && !(vehicle.Tracks && Result is { AutopilotSteered: true });
}
