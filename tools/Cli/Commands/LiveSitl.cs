using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Sitl;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Live;

namespace SafePath.Cli.Commands;

/// <summary>"sitl --live": its own options, its key, and the commands that it suggests.</summary>
internal sealed class LiveSitl
{
    public const string DefaultOutput = "safepath-live";

    private const int DefaultPort = 14550;
    private const double FarthestOffsetM = 1000;

    private readonly Option<string> _key = Options.Path(
        "--key", "FILE", "With --live: the operator's key, which the vehicles will trust. [default: yours, or else a temporary one]");

    private readonly Option<double?> _port = Options.Number(
        "--ground-port", "PORT", $"With --live: the UDP port on loopback to send to. [default: {DefaultPort}]", 1, 65535, whole: true);

    private readonly Option<double?> _speed = Options.Number(
        "--speed", "N", "With --live: run the built-in physics N times as fast while a vehicle is in the air. [default: 1]",
        1, LiveOptions.FastestSpeed);

    private readonly Option<bool> _defaultParameters = new("--default-parameters")
    {
        Description = "With --live: start each autopilot from its default parameters, as it comes before \"safepath setup\".",
    };

    private readonly Option<Enu> _padOffset = new("--pad-offset")
    {
        HelpName = "EAST,NORTH",
        Description = "With --live: stand every vehicle this many metres from its planned pad. [default: 0,0]",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = ParseOffset,
    };

    public Option<bool> Flag { get; } = new("--live")
    {
        Description = "Stand the fleet on its pads, with no plans onboard, and wait for the ground commands in real time until Ctrl-C.",
    };

    public IEnumerable<Option> All => [Flag, _key, _port, _speed, _defaultParameters, _padOffset];

    public void RequireFit(ParseResult parsed, SitlOptions options)
    {
        string? fault = !parsed.GetValue(Flag)
            ? All.Skip(1).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } own
                ? $"{own.Name} needs --live."
                : null
            : options is { Runs: > 1 } or { DrawsFaults: true }
                ? "--live is one run, so it cannot take --runs, --wind all, --fault random or --fault covered."
            : options.Onboard is not null ? "--live flies this build's own service. Leave out --onboard or --live."
            : options.Physics == PhysicsKind.Sih && parsed.GetValue(_speed) > 1
                ? "SIH flies in real time. Leave out --speed or --physics sih."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    public Answer Run(ParseResult parsed, Terminal terminal, FleetPlan fleet, SitlOptions options, string plans, string output)
    {
        options = options with { DefaultParameters = parsed.GetValue(_defaultParameters), PadOffsetM = parsed.GetValue(_padOffset) };

        // Found now, and not after the flight.
        using (var probe = new FileBatch())
        {
            probe.Add(Path.Combine(output, "verdict.json"), []);
        }

        string? keyPath = parsed.GetValue(_key) ?? (File.Exists(SigningKey.DefaultPath) ? SigningKey.DefaultPath : null);
        DirectoryInfo? scratch = keyPath is null ? Directory.CreateTempSubdirectory("safepath-key-") : null;
        try
        {
            keyPath = Path.GetFullPath(keyPath ?? Path.Combine(scratch!.FullName, "temporary.key"));
            if (scratch is not null)
            {
                SigningKey.Create().Save(keyPath);
            }

            int port = (int)(parsed.GetValue(_port) ?? DefaultPort);
            var live = new LiveOptions(port, new TrustedKeys(SigningKey.Load(keyPath).Public), parsed.GetValue(_speed) ?? 1);
            var judged = new LiveRun(fleet, options, live, terminal.Progress, terminal.Cancellation).Run(
                output, autopilot => terminal.Announce(parsed, Ready(autopilot, plans, output, live.Link, keyPath, scratch is not null)));
            if (judged is not var (flown, result))
            {
                return new Answer(true, [], ["Nothing was flown, so there is no verdict."]);
            }

            Answer answer = SitlAnswer.Of(flown, result);
            AtomicFile.WriteText(Path.Combine(output, "verdict.json"), Terminal.Format(answer.Json) + "\n");
            return answer;
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    private static Enu ParseOffset(ArgumentResult result)
    {
        static double Metres(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

        string text = result.Tokens[0].Value;
        Enu offsetM = text.Split(',') is [var east, var north] ? new(Metres(east), Metres(north)) : new(double.NaN, 0);
        if (!(offsetM.Length <= FarthestOffsetM))
        {
            result.AddError($"--pad-offset needs metres east and north, such as 3,-4, up to {FarthestOffsetM} m away, not \"{text}\".");
        }

        return offsetM;
    }

    private static Answer Ready(string autopilot, string plans, string output, string link, string keyPath, bool temporary)
    {
        (plans, output) = (Path.GetFullPath(plans), Path.GetFullPath(output));
        string[] listen = ["--link", link], sign = [.. listen, "--key", keyPath];
        string[][] commands =
        [
            ["console", plans, .. sign],
            ["upload", plans, .. sign],
            ["status", plans, .. sign],
            ["start", plans, .. sign],
            ["abort", plans, .. sign],
            ["report", plans, "-o", Path.Combine(output, "from-logs"), .. listen],
        ];
        return new Answer(
            true,
            new JsonObject
            {
                ["autopilot"] = autopilot,
                ["link"] = link,
                ["key"] = keyPath,
                ["keyIsTemporary"] = temporary,
                ["output"] = output,
                ["commands"] = new JsonObject(commands.Select(words => KeyValuePair.Create(words[0], (JsonNode?)Terminal.List(words)))),
            },
            [
                $"The fleet stands on its pads in {(autopilot == "px4" ? "PX4 SITL" : "the built-in simulator")}, with no plans onboard."
                + (temporary ? " It trusts a temporary key." : ""),
                "In another terminal, open the console, or use the other commands one at a time:",
                "",
                .. commands.Select(words => $"  safepath {string.Join(' ', words.Select(Quoted))}"),
                "",
                "Ctrl-C ends the simulation and judges the last flight.",
            ]);
    }

    /// <summary>For a POSIX shell, or on Windows for PowerShell, so that a pasted path stays a path.</summary>
    private static string Quoted(string word) => word.All(c => char.IsAsciiLetterOrDigit(c) || "/:._-".Contains(c))
        ? word
        : $"'{word.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''", StringComparison.Ordinal)}'";
}
