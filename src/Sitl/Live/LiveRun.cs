using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Judging;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Live;

/// <param name="GroundPort">The UDP port on loopback where the ground listens.</param>
/// <param name="Speed">How much faster than real time the built-in physics runs while a vehicle is in the air.</param>
internal sealed record LiveOptions(int GroundPort, TrustedKeys Keys, double Speed = 1)
{
    public const double FastestSpeed = 1000;

    public string Link => $"udpin://127.0.0.1:{GroundPort}";
}

/// <summary>Runs a simulated fleet in real time until it is told to stop, and then judges what the operator flew with it.</summary>
internal sealed class LiveRun(FleetPlan fleet, SitlOptions options, LiveOptions live, Action<string> progress, CancellationToken stop)
{
    private static readonly TimeSpan BootTimeout = TimeSpan.FromSeconds(90);

    /// <param name="ready">Is told the autopilot's name once every vehicle can be heard.</param>
    /// <returns>The plans that were flown, and the verdict. Null if nothing was flown.</returns>
    /// <exception cref="RefusalException">The options do not suit the fleet, or PX4 failed.</exception>
    public (FleetPlan Flown, CampaignResult Result)? Run(string outputFolder, Action<string> ready)
    {
        if (fleet.Vehicles.FirstOrDefault(vehicle => vehicle is not PlannedMulticopter) is { } other)
        {
            throw new RefusalException($"Vehicle {other.Task.Id} is a unicycle, and only multicopters fly live. Leave out --live.");
        }

        FaultRules.Require(fleet, options);
        if (options.Fault is FaultKind.Abort or FaultKind.AbortAll)
        {
            throw new InputException("In a live simulation the orders are yours. Leave out --fault, and use \"safepath abort\".");
        }

        Campaign.RequireBackEnd(options);

        // Stopping is how a live run ends, so it must not cancel the writing.
        using var files = new FileBatch(CancellationToken.None);
        var trial = new Trial(fleet, options, stop);
        try
        {
            using var radio = new Radio(live.GroundPort);
            var logs = new RunLogs(Path.Combine(outputFolder, "logs"), files);
            using IBackEnd backEnd = trial.OpenBackEnd(options.Seed, logs, live.Keys, DateTimeOffset.UtcNow);
            var vehicles = new LiveFleet(fleet, backEnd, radio, options, live.Keys, progress);
            WaitUntilHeard(vehicles, backEnd);
            ready(backEnd.Name);
            FlyUntilStopped(vehicles, backEnd);
            if (vehicles.Finish() is not var (flown, records))
            {
                return null;
            }

            var result = Judge.Decide(flown, records, backEnd.Name, [.. Conditions(flown, backEnd.Description)]);
            JudgedRun run = trial.Describe(0, options.Seed, backEnd.Description, result, records);
            return (flown, Campaign.Write(flown, [run], run, outputFolder, files, CancellationToken.None));
        }
        catch (Px4Exception error)
        {
            throw new RefusalException(error.Message, error);
        }
    }

    private IEnumerable<(string Name, string Value)> Conditions(FleetPlan flown, string autopilot) =>
        new Trial(flown, options, stop).Conditions(autopilot, options.Winds[0], options.Seed)
            .Append(("Started by", "the operator"))
            .Concat(flown.Vehicles.SequenceEqual(fleet.Vehicles)
                ? []
                : [("Plans", "as uploaded, in the area and among the zones that the simulator was given")]);

    private void WaitUntilHeard(LiveFleet vehicles, IBackEnd backEnd)
    {
        for (TimeSpan deadline = backEnd.Now + BootTimeout; vehicles.SilentId is { } id; vehicles.Advance())
        {
            stop.ThrowIfCancellationRequested();
            if (backEnd.Now > deadline)
            {
                throw new RefusalException($"The onboard service of vehicle {id} cannot be heard on its ground link.");
            }
        }
    }

    private void FlyUntilStopped(LiveFleet vehicles, IBackEnd backEnd)
    {
        var pacer = new Pacer();
        try
        {
            while (!stop.IsCancellationRequested)
            {
                TimeSpan before = backEnd.Now;
                vehicles.Advance();
                if (options.Physics == PhysicsKind.BuiltIn)
                {
                    pacer.Pass((backEnd.Now - before) / (vehicles.IsFlying ? live.Speed : 1));
                }
            }
        }
        catch (Px4Exception) when (stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(0.5)))
        {
            // Ctrl-C also reaches PX4 and the services, and may end them first.
        }
    }
}
