using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Ground.Reports;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning;

namespace SafePath.Benchmarks;

/// <summary>Times what "plan" does for a large fleet, and then what "check" does with the folder.</summary>
internal static class CityBenchmark
{
    public static JsonObject Run(Scenario scenario, string folder)
    {
        var stages = new Stages();
        int vehicles = scenario.Vehicles.Count;
        var tables = stages.Bound(scenario);
        FleetPlan fleet = stages.Timed("plan", () => FleetPlanner.Plan(scenario, profile => tables[profile]), vehicles);
        long bytes = stages.Timed("write", () => Write(fleet, folder), vehicles);
        CheckResult check = stages.Timed("check", () => PlanChecker.Check(PlanFolder.Load(folder)), vehicles);
        stages.Json["vehicles"] = vehicles;
        stages.Json["boundM"] = tables.Values.Max(table => table.BoundM);
        stages.Json["folderMiB"] = bytes >> 20;
        stages.Json["minSeparationM"] = check.MinSeparationM;
        return check.Passed ? stages.Json : throw new RefusalException(string.Join(" ", check.Violations));
    }

    private static long Write(FleetPlan fleet, string folder)
    {
        PlanFolder.Save(fleet, folder, Report.ForPlan(fleet));
        return new DirectoryInfo(folder).EnumerateFiles().Sum(file => file.Length);
    }
}
