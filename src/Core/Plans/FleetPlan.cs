using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;

namespace SafePath.Core.Plans;

/// <summary>A scenario with a plan for each of its vehicles, in priority order.</summary>
public sealed record FleetPlan(Scenario Scenario, IReadOnlyList<PlannedVehicle> Vehicles);

public sealed record PlannedVehicle(VehicleTask Task, TrackingTable Table, FlightPlan Plan);
