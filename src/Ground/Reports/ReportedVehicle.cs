using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>One vehicle's plan beside what became of it, if it was flown.</summary>
internal sealed class ReportedVehicle(PlannedVehicle planned, VehicleResult? result, int index)
{
    private const int Colours = 8;

    public PlannedVehicle Planned => planned;

    public VehicleResult? Result => result;

    public FlightPlan Plan => planned.Plan;

    /// <summary>A unicycle has no columns and no height error, and only tracking gives it a radius.</summary>
    public Tube Tube { get; } = planned.Plan switch
    {
        MulticopterPlan plan => plan.Tube,
        PathPlan plan => new Tube(plan.RadiusM, plan.RadiusM, 0),
        _ => default,
    };

    public int Id => planned.Task.Id;

    /// <summary>The style sheet's class.</summary>
    public string Colour { get; } = $"c{index % Colours}";

    public Track Truth { get; } = new(result?.Truth ?? []);

    public Track Estimates { get; } = new(result?.Estimates ?? []);

    public Html Badge => Html.Of($"""<span class="badge {Colour}">{Id}</span>""");

    public static ReportedVehicle[] All(FleetPlan fleet, FleetResult? result) => fleet.Vehicles.Count == 0
        ? throw new ArgumentException("A report needs at least one vehicle.", nameof(fleet))
        : [.. fleet.Vehicles.Select((vehicle, i) =>
            new ReportedVehicle(vehicle, result?.Vehicles.FirstOrDefault(flown => flown.Id == vehicle.Task.Id), i))];

    public Enu PlannedAtM(double timeS) => Plan.PositionAtM(timeS);

    public bool ExistsAt(double timeS) => Plan is MulticopterPlan || (timeS >= Plan.DepartS && timeS <= Plan.ArriveS);
}
