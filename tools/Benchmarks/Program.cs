using System.Diagnostics;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Bounds;
using SafePath.Precompute.Planning;
using SafePath.Sitl;

namespace SafePath.Benchmarks;

/// <summary>Times each stage of the chain on one scenario, and prints one JSON object.</summary>
internal static class Program
{
    private const int Flights = 200;

    private static int Main(string[] args)
    {
        if (args is not ["chain", var path])
        {
            Console.Error.WriteLine("Usage: chain SCENARIO");
            return 2;
        }

        DirectoryInfo scratch = Directory.CreateTempSubdirectory("safepath-benchmark-");
        try
        {
            Console.WriteLine(Chain(ScenarioFile.Load(path), scratch.FullName).ToJsonString());
            return 0;
        }
        catch (Exception error) when (error is InputException or RefusalException)
        {
            Console.Error.WriteLine(error.Message);
            return error is InputException ? 2 : 1;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static JsonObject Chain(Scenario scenario, string folder)
    {
        var json = new JsonObject { ["cores"] = Environment.ProcessorCount };
        T Timed<T>(string stage, Func<T> run)
        {
            var clock = Stopwatch.StartNew();
            T result = run();
            using var self = Process.GetCurrentProcess();
            json[stage] = new JsonObject
            {
                ["seconds"] = Math.Round(clock.Elapsed.TotalSeconds, 2),
                ["peakMiB"] = self.PeakWorkingSet64 >> 20,
            };
            return result;
        }

        var tables = Timed("bound", () => scenario.Vehicles.Select(vehicle => vehicle.Profile).Distinct()
            .ToDictionary(profile => profile, profile => ErrorBound.Compute(profile).Table));
        var fleet = Timed("plan", () => FleetPlanner.Plan(scenario, profile => tables[profile]));
        var flown = Timed(
            "sitl", () => Campaign.Run(fleet, new SitlOptions { Runs = Flights, Winds = Enum.GetValues<WindKind>() }, folder));
        json["flights"] = flown.Runs;
        json["failedFlights"] = flown.FailedSeeds.Count;
        return json;
    }
}
