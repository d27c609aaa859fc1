using System.Globalization;
using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Ground.Reports;
using SafePath.Onboard.Flight;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Judging;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl;

/// <summary>Flies a fleet's plans in simulation, judges each run, and writes the report, truth.csv and the logs.</summary>
public static class Campaign
{
    /// <exception cref="RefusalException">The flight could not be made: a vehicle was not ready, or PX4 failed.</exception>
    public static CampaignResult Run(
        FleetPlan fleet,
        SitlOptions options,
        string outputFolder,
        Action<string>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Runs, 1);
        RequireBackEnd(options);
        string logFolder = Path.Combine(outputFolder, "logs");
        var runs = new JudgedRun[options.Runs];
        JudgedRun shown;
        if (options.Px4BuildDir is null && options.Runs > 1)
        {
            // Built-in runs repeat from their seeds, so only figures are kept and the one to show is flown again.
            int done = 0;
            var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
            Parallel.For(0, runs.Length, parallel, index =>
            {
                runs[index] = Fly(fleet, options, index, null, null, cancellation).WithoutTracks();
                if (Interlocked.Increment(ref done) is var count && count % Math.Max(1, runs.Length / 10) == 0)
                {
                    progress?.Invoke($"Flown {count} of {runs.Length}");
                }
            });
            shown = Fly(fleet, options, MostTelling(runs).Index, logFolder, null, cancellation);
        }
        else
        {
            for (int index = 0; index < runs.Length; index++)
            {
                string folder = runs.Length == 1 ? logFolder : Path.Combine(logFolder, $"seed-{unchecked(options.Seed + index)}");
                runs[index] = Fly(fleet, options, index, folder, progress, cancellation);
            }

            shown = MostTelling(runs);
        }

        string reportPath = Path.GetFullPath(Path.Combine(outputFolder, "report.html"));
        AtomicFile.WriteText(Path.Combine(outputFolder, "truth.csv"), TruthCsv.Format(fleet, shown.Result));
        AtomicFile.WriteText(reportPath, Report.ForFlight(fleet, shown.Result));
        return new CampaignResult(
            shown.Result,
            shown.Seed,
            shown.Autopilot,
            runs.Length,
            [.. runs.Where(run => !run.Result.Passed).Select(run => run.Seed)],
            [.. fleet.Multicopters.Select((_, i) => runs.Select(run => run.WithoutTracks().Result.Vehicles[i]).Aggregate(Worse))],
            runs.Min(run => run.Result.Closest?.DistanceM),
            reportPath);
    }

    /// <summary>Lets a caller find a wrong PX4 folder before it spends time on planning.</summary>
    /// <exception cref="InputException">The folder is not the build folder of a PX4 SITL.</exception>
    public static void RequireBackEnd(SitlOptions options)
    {
        try
        {
            if (options.Px4BuildDir is { } buildDir)
            {
                Px4Launcher.CheckBuild(buildDir);
            }
        }
        catch (Px4Exception error)
        {
            throw new InputException(error.Message, error);
        }
    }

    private static JudgedRun Fly(
        FleetPlan fleet, SitlOptions options, int index, string? logFolder, Action<string>? progress, CancellationToken cancellation)
    {
        int seed = unchecked(options.Seed + index);
        WindKind wind = options.Winds[index % options.Winds.Count];
        try
        {
            progress?.Invoke(
                options.Px4BuildDir is null ? "Starting the built-in simulator" : "Starting PX4 and safepath-onboard for each vehicle");
            using IBackEnd backEnd = options.Px4BuildDir is { } buildDir && logFolder is not null
                ? new Px4BackEnd(fleet, options.Controller, buildDir, logFolder, cancellation)
                : new BuiltInBackEnd(fleet, options.Controller, seed, logFolder);
            var records = new FleetFlight(fleet, backEnd, cancellation).Fly(wind, options.WindSpeedMps, seed, progress);
            double windMps = options.WindSpeedMps ?? fleet.Multicopters.Max(vehicle => vehicle.Task.Profile.WindMps);
            (string, string)[] conditions =
            [
                ("Autopilot", backEnd.Description),
                ("Wind", wind == WindKind.Calm ? "calm" : $"{wind.ToString().ToLowerInvariant()}, up to {windMps} m/s"),
                ("Controller", options.Controller == Controller.Table ? "tracking table" : "the autopilot's own loop, with no guarantee"),
                ("Seed", seed.ToString(CultureInfo.InvariantCulture)
                    + (options.Runs > 1 ? $", the worst of {options.Runs} runs" : string.Empty)),
            ];
            return new JudgedRun(index, seed, backEnd.Description, Judge.Decide(fleet, records, backEnd.Name, conditions));
        }
        catch (Px4Exception error)
        {
            throw new RefusalException(error.Message, error);
        }
    }

    private static JudgedRun MostTelling(JudgedRun[] runs) =>
        Array.Find(runs, run => !run.Result.Passed)
        ?? runs.OrderByDescending(run => run.Result.Vehicles.Max(vehicle => vehicle.MaxErrorM)).First();

    private static VehicleResult Worse(VehicleResult a, VehicleResult b) => a with
    {
        Outcome = a.Outcome == "arrived" ? b.Outcome : a.Outcome,
        GuaranteeHeld = a.GuaranteeHeld && b.GuaranteeHeld,
        InsideTube = a.InsideTube && b.InsideTube,
        MaxErrorM = Math.Max(a.MaxErrorM, b.MaxErrorM),
        MaxColumnErrorM = Math.Max(a.MaxColumnErrorM, b.MaxColumnErrorM),
        MaxHeightErrorM = Math.Max(a.MaxHeightErrorM, b.MaxHeightErrorM),
        MaxTrackingErrorM = Math.Max(a.MaxTrackingErrorM, b.MaxTrackingErrorM),
        TouchdownS = a.TouchdownS is { } first && b.TouchdownS is { } second ? Math.Max(first, second) : null,
        Disarmed = a.Disarmed && b.Disarmed,
    };
}

internal sealed record JudgedRun(int Index, int Seed, string Autopilot, FleetResult Result)
{
    public JudgedRun WithoutTracks() =>
        this with
        {
            Result = Result with
            {
                Vehicles = [.. Result.Vehicles.Select(vehicle => vehicle with { Truth = [], Estimates = [], Events = [] })],
            },
        };
}
