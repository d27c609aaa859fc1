using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Precompute.Planning;

namespace SafePath.Precompute.Tests.Planning;

/// <summary>The example fleets, whose pads are spaced for the example quadcopter's own bound.</summary>
internal static class Examples
{
    private const double BoundM = 0.845;

    public static Scenario Fleet(string name) => ScenarioFile.Load(Repository.Example($"fleets/{name}.scenario.json"));

    public static FleetPlan Plan(Scenario scenario) =>
        FleetPlanner.Plan(scenario, profile => MulticopterTable.Unproven((MulticopterProfile)profile, BoundM));

    public static byte[][] Bytes(FleetPlan fleet) => [.. fleet.Vehicles.Select(vehicle => FlightPlanFile.Encode(vehicle.Plan))];
}
