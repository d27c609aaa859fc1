using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Bounds;
using SafePath.Precompute.Planning;

namespace SafePath.Testing;

/// <summary>The example crossing, bounded and planned once for all the tests of a project.</summary>
internal static class Crossing
{
    private static readonly Lazy<FleetPlan> Planned = new(() =>
        FleetPlanner.Plan(ScenarioFile.Load(Repository.Example("crossing.scenario.json")), profile => ErrorBound.Compute(profile).Table));

    public static FleetPlan Fleet => Planned.Value;

    public static PlannedMulticopter First => (PlannedMulticopter)Fleet.Vehicles[0];
}
