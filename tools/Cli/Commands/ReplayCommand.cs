using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Onboard.Logging;

namespace SafePath.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        var log = new Argument<string>("LOG") { Description = "A tlog written by safepath-onboard, or by sitl." };
        var command = new Command("replay", "Run a flight log through the flight core again, and compare the commands.") { log };
        return terminal.Define(command, parsed =>
        {
            string path = parsed.GetRequiredValue(log);
            using FileStream file = LogFile.Open(path);
            return Describe(Replay.Run(file, path, terminal.Cancellation));
        });
    }

    private static Answer Describe(ReplayResult result) => new(
        result.Matches,
        new JsonObject
        {
            ["verdict"] = result.Difference is not null ? "differs" : result.Gap is not null ? "incomplete" : "match",
            ["stepsMatched"] = result.StepsMatched,
            ["framesMatched"] = result.FramesMatched,
            ["setpointsMatched"] = result.SetpointsMatched,
            ["stepsMissing"] = result.StepsMissing,
            ["closed"] = result.Closed,
            ["firstDifference"] = ToJson(result.Difference),
            ["firstGap"] = ToJson(result.Gap),
            ["otherBuild"] = result.OtherBuild,
        },
        Lines(result));

    private static JsonObject? ToJson(ReplayFinding? finding) =>
        finding is null ? null : new() { ["step"] = finding.Step, ["timeS"] = Terminal.Rounded(finding.TimeS), ["text"] = finding.Text };

    private static IEnumerable<string> Lines(ReplayResult result)
    {
        if (result.Difference is { } difference)
        {
            yield return $"DIFFERS at step {difference.Step}, {difference.TimeS:0.000} s after the service started: {difference.Text}";
        }

        if (result.Gap is { } gap)
        {
            yield return $"INCOMPLETE from step {gap.Step}: {gap.Text}, before {gap.TimeS:0.000} s. " +
                $"Steps missing in all: {result.StepsMissing:N0}. What follows a gap cannot be replayed.";
        }

        yield return $"{(result.Matches ? "MATCH:" : "Before that,")} {result.StepsMatched:N0} steps gave the same " +
            $"{result.FramesMatched:N0} frames, {result.SetpointsMatched:N0} of them setpoints, bit for bit";
        if (!result.Closed)
        {
            yield return "The log was not closed: it is still being written, or its end was lost to a crash, power cut or failing disk.";
        }

        if (result.OtherBuild is { } build)
        {
            yield return $"Another build wrote the log{(result.Difference is null ? "" : ", which may explain the difference")}: {build}";
        }
    }
}
