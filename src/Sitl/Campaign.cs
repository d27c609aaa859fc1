using System.Text;
using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Ground.Reports;
using SafePath.Onboard.Flight;
using SafePath.Precompute.Checking;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Judging;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl;

/// <summary>Flies a fleet's plans in simulation, judges each run, and writes the report, truth.csv and the logs.</summary>
public static class Campaign
{
    /// <exception cref="RefusalException">The options do not suit the fleet, a vehicle was not ready, or PX4 failed.</exception>
    public static CampaignResult Run(
        FleetPlan fleet,
        SitlOptions options,
        string outputFolder,
        Action<string>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Runs, 1);
        RequireFlyable(fleet, options);
        FaultRules.Require(fleet, options);
        RequireBackEnd(options);
        using var files = new FileBatch(cancellation);
        var logs = new RunLogs(Path.Combine(outputFolder, "logs"), files);
        var runs = new JudgedRun[options.Runs];
        CheckResult? check = options.Fault is null ? null : PlanChecker.Check(fleet, cancellation);
        var trial = new Trial(fleet, options, cancellation, check);
        JudgedRun shown;
        if (options.Px4BuildDir is not null || options.Onboard is not null)
        {
            for (int index = 0; index < runs.Length; index++)
            {
                string folder = runs.Length == 1 ? logs.Folder : Path.Combine(logs.Folder, $"seed-{unchecked(options.Seed + index)}");
                runs[index] = trial.Fly(index, logs with { Folder = folder }, progress);
            }

            shown = MostTelling(runs);
        }
        else if (runs.Length == 1)
        {
            shown = runs[0] = trial.Fly(0, logs, progress);
        }
        else
        {
            // Built-in runs repeat from their seeds, so only figures are kept and the one to show is flown again.
            FlyAll(runs, () => new Trial(fleet, options, cancellation, check), progress, cancellation);
            shown = trial.Fly(MostTelling(runs).Index, logs, null);
        }

        return Write(fleet, runs, shown, outputFolder, files, cancellation) with { FailSafe = check?.FailSafe };
    }

    /// <summary>Puts the shown run's truth and report in place, with whatever else is in the batch, and sums up the runs.</summary>
    internal static CampaignResult Write(
        FleetPlan fleet, JudgedRun[] runs, JudgedRun shown, string outputFolder, FileBatch files, CancellationToken cancellation)
    {
        string reportPath = Path.GetFullPath(Path.Combine(outputFolder, "report.html"));
        files.Add(Path.Combine(outputFolder, "truth.csv"), stream => TruthCsv.Write(stream, fleet, shown.Result, cancellation));
        files.Add(reportPath, Encoding.UTF8.GetBytes(Report.ForFlight(fleet, shown.Result)));
        files.Commit();
        JudgedRun[] figures = Array.ConvertAll(runs, run => run.WithoutTracks());
        return new CampaignResult(
            shown.Result,
            shown.Seed,
            shown.Autopilot,
            runs.Length,
            [.. runs.Where(run => !run.Result.Passed).Select(run => run.Seed)],
            [.. fleet.Vehicles.Select((_, i) => figures.Select(run => run.Result.Vehicles[i]).Aggregate(Worse))],
            runs.Min(run => run.Result.Closest?.DistanceM),
            reportPath)
        {
            DefectSeeds = [.. runs.Where(run => run.HasDefect).Select(run => run.Seed)],
            Faults = [.. runs.Where(run => run.Result.Fault is not null).Select(run => (run.Seed, run.Result.Fault!))],
            Outcomes = Count(runs, vehicle => vehicle.Outcome),
            Losses = Count(runs, vehicle => vehicle.Loss?.Cause),
            Physics = shown.Physics,
            Clock = shown.Clock,
            Gps = shown.Gps,
            MaxClockErrorS = runs.Max(run => run.MaxClockErrorS),
        };
    }

    /// <summary>Lets a caller find a wrong PX4 folder before it spends time on planning.</summary>
    /// <exception cref="InputException">The folder is not the build folder of a PX4 SITL, or SIH cannot do what is asked.</exception>
    public static void RequireBackEnd(SitlOptions options)
    {
        options.Onboard?.Require();
        if (options is { Physics: PhysicsKind.Sih, Px4BuildDir: null })
        {
            throw new InputException("SIH is part of PX4, so --physics sih needs --px4.");
        }

        if (options is { Physics: PhysicsKind.Sih, Gps: GpsKind.Standard })
        {
            throw new InputException("SIH has its own receiver, whose error does not wander. Leave out --gps standard or --physics sih.");
        }

        try
        {
            if (options.Px4BuildDir is { } buildDir)
            {
                Px4Launcher.CheckBuild(buildDir, options.Physics);
            }
        }
        catch (Px4Exception error)
        {
            throw new InputException(error.Message, error);
        }
    }

    private static void RequireFlyable(FleetPlan fleet, SitlOptions options)
    {
        if (fleet.Vehicles.FirstOrDefault(vehicle => vehicle is PlannedUnicycle)?.Task.Id is not { } id)
        {
            return;
        }

        if (options.Px4BuildDir is not null)
        {
            throw new RefusalException(
                $"Vehicle {id} is a unicycle, whose speed and turn rate act at once. PX4 flies a multicopter, which lags, so the plan's "
                + "guarantee would not hold. Leave out --px4 to fly the built-in simulator, or plan with multicopter profiles.");
        }

        if (options.Onboard is not null)
        {
            throw new RefusalException($"Vehicle {id} is a unicycle, which flies only in virtual time. Leave out --onboard.");
        }

        if (options.Controller != Controller.Table)
        {
            throw new RefusalException(
                $"Vehicle {id} is a unicycle, which has no position loop of its own to compare with. Leave out --controller autopilot.");
        }
    }

    private static void FlyAll(JudgedRun[] runs, Func<Trial> newTrial, Action<string>? progress, CancellationToken cancellation)
    {
        int done = 0;
        using var trials = new ThreadLocal<Trial>(newTrial);
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, runs.Length, parallel, index =>
        {
            runs[index] = trials.Value!.Fly(index, null, null).WithoutTracks();
            if (Interlocked.Increment(ref done) is var count && count % Math.Max(1, runs.Length / 10) == 0)
            {
                progress?.Invoke($"Flown {count} of {runs.Length}");
            }
        });
    }

    private static SortedDictionary<string, int> Count(JudgedRun[] runs, Func<VehicleResult, string?> name) => new(
        runs.SelectMany(run => run.Result.Vehicles).Select(name).OfType<string>().CountBy(each => each).ToDictionary(),
        StringComparer.Ordinal);

    private static JudgedRun MostTelling(JudgedRun[] runs) =>
        Array.Find(runs, run => run.HasDefect)
        ?? Array.Find(runs, run => run.Result.Fault is { SeparationLosses.Count: > 0 })
        ?? Array.Find(runs, run => !run.Result.Passed)
        ?? runs.OrderByDescending(run => run.Result.Vehicles.Max(vehicle => vehicle.MaxErrorM)).First();

    private static VehicleResult Worse(VehicleResult a, VehicleResult b) => a with
    {
        Outcome = a.Outcome == "arrived" ? b.Outcome : a.Outcome,
        GuaranteeHeld = a.GuaranteeHeld && b.GuaranteeHeld,
        Loss = a.Loss is null || b.Loss?.TimeS < a.Loss.TimeS ? b.Loss : a.Loss,
        Stop = a.Stop is null || (a.Stop.InReserve && b.Stop is { InReserve: false }) ? b.Stop : a.Stop,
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
    public PhysicsKind Physics { get; init; }

    public ClockSource Clock { get; init; }

    public GpsKind? Gps { get; init; }

    public double? MaxClockErrorS { get; init; }

    public bool HasDefect => Result.Fault is { RespondedAsRequired: false };

    public JudgedRun WithoutTracks() =>
        this with
        {
            Result = Result with
            {
                Vehicles = [.. Result.Vehicles.Select(vehicle => vehicle with { Truth = [], Estimates = [], Events = [] })],
            },
        };
}
