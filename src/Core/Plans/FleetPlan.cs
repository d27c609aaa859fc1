using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;

namespace SafePath.Core.Plans;

/// <summary>A scenario with a plan for each of its vehicles, in priority order.</summary>
public sealed record FleetPlan(Scenario Scenario, IReadOnlyList<PlannedVehicle> Vehicles);

/// <summary>A task with its plan. Each model's own kind gives the same members their exact types.</summary>
public abstract record PlannedVehicle
{
    private protected PlannedVehicle()
    {
    }

    public VehicleTask Task => Parts.Task;

    /// <summary>Null unless the method is tracking.</summary>
    public TrackingTable? Table => Parts.Table;

    public FlightPlan Plan => Parts.Plan;

    private protected abstract (VehicleTask Task, TrackingTable? Table, FlightPlan Plan) Parts { get; }
}

public sealed record PlannedMulticopter(MulticopterTask Task, MulticopterTable Table, MulticopterPlan Plan) : PlannedVehicle
{
    public new MulticopterTask Task { get; init; } = Task;

    public new MulticopterTable Table { get; init; } = Table;

    public new MulticopterPlan Plan { get; init; } = Plan;

    private protected override (VehicleTask, TrackingTable?, FlightPlan) Parts => (Task, Table, Plan);
}

public sealed record PlannedUnicycle(UnicycleTask Task, UnicycleTable? Table, UnicyclePlan Plan) : PlannedVehicle
{
    public new UnicycleTask Task { get; init; } = Task;

    public new UnicycleTable? Table { get; init; } = Table;

    public new UnicyclePlan Plan { get; init; } = Plan;

    private protected override (VehicleTask, TrackingTable?, FlightPlan) Parts => (Task, Table, Plan);
}
