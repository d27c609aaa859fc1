using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Precompute.Planning;

namespace SafePath.Testing;

/// <summary>The example for an ordinary receiver. The navigation error plays no part in a law, so it borrows the quad's.</summary>
internal static class GpsCrossing
{
    private static readonly Lazy<FleetPlan> Planned = new(() => Plan(ScenarioFile.Load(Repository.Example("gps.scenario.json"))));

    public static FleetPlan Fleet => Planned.Value;

    public static PlannedMulticopter First => (PlannedMulticopter)Fleet.Vehicles[0];

    public static FleetPlan Plan(Scenario scenario) => FleetPlanner.Plan(scenario, profile =>
        MulticopterTable.Create((MulticopterProfile)profile, Crossing.First.Table.Law.Settings, Crossing.First.Table.Law.Grid));
}
