using SafePath.Core;
using SafePath.Onboard.Autopilots;

namespace SafePath.Onboard.Logging;

/// <summary>A place in a log, and what was found there.</summary>
/// <param name="TimeS">Since the service started.</param>
public sealed record ReplayFinding(long Step, double TimeS, string Text);

public sealed record ReplayResult
{
    /// <summary>True if every step of the log was replayed, and gave the logged frames.</summary>
    public bool Matches => Difference is null && Gap is null;

    public long StepsMatched { get; init; }

    /// <summary>Of everything that the service sent: setpoints, commands, requests and reports.</summary>
    public long FramesMatched { get; init; }

    public long SetpointsMatched { get; init; }

    public ReplayFinding? Difference { get; init; }

    /// <summary>Where records are first missing. The state after it is unknown, so the rest of that run is not judged.</summary>
    public ReplayFinding? Gap { get; init; }

    /// <summary>Dropped by the service, or lost or damaged since.</summary>
    public long StepsMissing { get; init; }

    /// <summary>False if the log just stops, as after a power cut, or the service failed in its last step.</summary>
    public bool Closed { get; init; }

    /// <summary>The build that wrote the log, if it is not this one.</summary>
    public string? OtherBuild { get; init; }
}

/// <summary>Runs a log's inputs through a new companion, and compares all that it sends with the log, bit for bit.</summary>
public static class Replay
{
    /// <param name="source">Names the log in errors.</param>
    public static ReplayResult Run(Stream log, string source, CancellationToken cancellation = default)
    {
        var reader = new StepReader(log);
        var result = new ReplayResult();
        Rerun? rerun = null;
        StepMark? last = null;
        while (reader.Next() is { } step)
        {
            cancellation.ThrowIfCancellationRequested();
            StepMark mark = step.Mark;
            uint expected = step.Header is null && last is { } before ? before.Number + 1 : 0;
            if (mark.Number != expected || !step.IsWhole || (last is null && step.Header is null))
            {
                rerun = null;
                result = result with
                {
                    Gap = result.Gap ?? Finding(mark with { Number = expected }, last is null && step.Header is null
                        ? "the log's beginning is missing"
                        : step.IsWhole ? "steps were dropped or cut out" : "records are damaged or missing"),
                    StepsMissing = result.StepsMissing + Math.Max(0, (long)mark.Number - expected) + (step.IsWhole ? 0 : 1),
                };
            }
            else if (step.Header is var (self, bytes))
            {
                LogHeader header = LogHeader.Decode(bytes, source);
                rerun = new Rerun(self, header.Settings with { SimulatedModel = FindSimulatedModel() }, step);
                result = header.Build == LogHeader.ThisBuild ? result : result with { OtherBuild = header.Build };
            }
            else if (rerun is not null && result.Difference is null && (mark.Flags & (StepFlags.End | StepFlags.Broken)) == 0)
            {
                result = Judge(rerun, step, result);
            }

            last = mark;
        }

        return last is { Flags: var flags } ? result with { Closed = flags.HasFlag(StepFlags.End) } : throw new InputException(
            reader.Counters.Frames == 0
                ? $"{source}: holds no MAVLink frames, so it is no flight log."
                : $"{source}: holds no step of safepath-onboard. Only the service's own logs can be replayed.");
    }

    /// <summary>The simulator lies above this assembly, and is there in every program that can have made a log with its model.</summary>
    private static ISimulatedModel? FindSimulatedModel() =>
        Type.GetType("SafePath.Sitl.Unicycles.Service.UnicycleModel, SafePath.Sitl")?.GetProperty("Instance")?.GetValue(null)
            as ISimulatedModel;

    private static ReplayResult Judge(Rerun rerun, LoggedStep step, ReplayResult result)
    {
        var (frames, setpoints) = (rerun.FramesMatched, rerun.SetpointsMatched);
        rerun.Run(step);
        return rerun.Difference is { } text ? result with { Difference = Finding(step.Mark, text) } : result with
        {
            StepsMatched = result.StepsMatched + 1,
            FramesMatched = result.FramesMatched + rerun.FramesMatched - frames,
            SetpointsMatched = result.SetpointsMatched + rerun.SetpointsMatched - setpoints,
        };
    }

    private static ReplayFinding Finding(StepMark mark, string text) =>
        new(mark.Number, TimeSpan.FromTicks(mark.NowTicks).TotalSeconds, text);
}
