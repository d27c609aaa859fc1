using System.Text.Json.Nodes;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning;
using SafePath.Sitl;

namespace SafePath.Benchmarks;

/// <summary>Times each stage of the chain on one scenario.</summary>
internal static class ChainBenchmark
{
    private const int Flights = 200;

    public static JsonObject Run(Scenario scenario, string folder)
    {
        var stages = new Stages();
        var tables = stages.Bound(scenario);
        var fleet = stages.Timed("plan", () => FleetPlanner.Plan(scenario, profile => tables[profile]));
        var flown = stages.Timed(
            "sitl", () => Campaign.Run(fleet, new SitlOptions { Runs = Flights, Winds = Enum.GetValues<WindKind>() }, folder));
        stages.Json["flights"] = flown.Runs;
        stages.Json["failedFlights"] = flown.FailedSeeds.Count;
        return stages.Json;
    }
}
