using System.Diagnostics;
using System.Text.Json.Nodes;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Precompute.Bounds;

namespace SafePath.Benchmarks;

/// <summary>The time and memory of a benchmark's stages. Peak memory is the process's so far, so it includes earlier stages.</summary>
internal sealed class Stages
{
    public JsonObject Json { get; } = new() { ["cores"] = Environment.ProcessorCount };

    public Dictionary<VehicleProfile, TrackingTable> Bound(Scenario scenario) => Timed(
        "bound",
        () => scenario.Vehicles.Select(vehicle => vehicle.Profile).Distinct()
            .ToDictionary(profile => profile, profile => ErrorBound.Compute(profile).Table));

    /// <param name="vehicles">If given, the times for each vehicle are recorded too.</param>
    public T Timed<T>(string stage, Func<T> run, int? vehicles = null)
    {
        var (clock, cpuBefore) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        T result = run();
        double seconds = clock.Elapsed.TotalSeconds, cpuSeconds = (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds;
        using var self = Process.GetCurrentProcess();
        var json = new JsonObject
        {
            ["seconds"] = Math.Round(seconds, 2),
            ["cpuSeconds"] = Math.Round(cpuSeconds, 2),
            ["peakMiB"] = self.PeakWorkingSet64 >> 20,
        };
        if (vehicles is { } count)
        {
            json["secondsPerVehicle"] = Math.Round(seconds / count, 4);
            json["cpuSecondsPerVehicle"] = Math.Round(cpuSeconds / count, 4);
        }

        Json[stage] = json;
        return result;
    }
}
