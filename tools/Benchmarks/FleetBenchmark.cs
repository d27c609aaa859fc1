using System.Diagnostics;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.Benchmarks;

/// <summary>
/// Times "plan" and "check" as a user runs them, each in a new process and with the tables cached. Another release's program can be timed
/// beside this one's, on the scenario as it is.
/// </summary>
internal static class FleetBenchmark
{
    public const string Usage = "fleet SCENARIO PROGRAM [--fail-safe MODE] [--against PROGRAM]";

    public static JsonObject Run(string path, string program, Arguments given, string scratch)
    {
        var (mode, other) = (given.Choice("--fail-safe", FailSafeModes.Names), given.Text("--against"));
        given.RequireAllRead();
        Scenario scenario = ScenarioFile.Load(path);
        JsonObject own = Measure(program, path, scenario, ["--fail-safe", mode], Path.Combine(scratch, "own"));
        var json = new JsonObject { ["cores"] = Environment.ProcessorCount, ["vehicles"] = scenario.Vehicles.Count, ["own"] = own };
        if (other is not null)
        {
            JsonNode theirs = json["other"] = Measure(other, path, scenario, [], Path.Combine(scratch, "other"));
            json["planTimesAsFast"] = Math.Round((double)theirs["planSeconds"]! / (double)own["planSeconds"]!, 1);
            json["bothTimesAsFast"] = Math.Round((double)theirs["seconds"]! / (double)own["seconds"]!, 1);
            json["durationRatio"] = Math.Round((double)own["durationS"]! / (double)theirs["durationS"]!, 3);
        }

        return json;
    }

    private static JsonObject Measure(string program, string path, Scenario scenario, string[] options, string folder)
    {
        Directory.CreateDirectory(folder);
        string plans = Path.Combine(folder, "plans"), few = Path.Combine(folder, "few.json");
        File.WriteAllText(few, ScenarioFile.Format(scenario with { Vehicles = [.. scenario.Vehicles.DistinctBy(task => task.Profile)] }));
        Time(program, folder, ["plan", few, "-o", Path.Combine(folder, "few")]);
        var (planS, planMiB) = Time(program, folder, ["plan", path, "-o", plans, .. options]);
        var (checkS, checkMiB) = Time(program, folder, ["check", plans]);
        IReadOnlyList<PlannedVehicle> vehicles = PlanFolder.Load(plans).Vehicles;
        double endS = vehicles.Max(vehicle => double.IsFinite(vehicle.Task.ArriveByS) ? vehicle.Task.ArriveByS : vehicle.Plan.ArriveS);
        return new JsonObject
        {
            ["planSeconds"] = Math.Round(planS, 2),
            ["checkSeconds"] = Math.Round(checkS, 2),
            ["seconds"] = Math.Round(planS + checkS, 2),
            ["secondsPerVehicle"] = Math.Round((planS + checkS) / vehicles.Count, 4),
            ["peakMiB"] = Math.Max(planMiB, checkMiB),
            ["durationS"] = Math.Round(endS - vehicles[0].Plan.FleetStartS, 1),
        };
    }

    private static (double Seconds, long PeakMiB) Time(string program, string cache, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["SAFEPATH_CACHE"] = cache;
        var clock = Stopwatch.StartNew();
        using Process process = File.Exists(program)
            ? Process.Start(start)!
            : throw new InputException($"There is no program \"{program}\".");
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        long peakBytes = 0;
        while (!process.WaitForExit(20))
        {
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        }

        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peakBytes >> 20)
            : throw new RefusalException($"{program} {arguments[0]} failed: {errors.Result}{output.Result}");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
