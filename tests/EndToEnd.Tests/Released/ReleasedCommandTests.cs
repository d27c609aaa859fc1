using System.Net.Http.Headers;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SafePath.EndToEnd.Tests.Released;

/// <summary>What a script may rely on: each released command, flag, choice, configuration key and JSON key is still there.</summary>
public sealed partial class ReleasedCommandTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _folder = new();

    private static string Hop => Releases.PathOf(Releases.Names[0], "plans", "hop");

    private static string Log => Releases.PathOf(Releases.Names[0], "hop-flight.tlog");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_released_command_and_flag_is_offered() =>
        Releases.AssertKept("commands.txt", [.. Offered("safepath", Ran.Safepath), .. Offered("safepath-onboard", Releases.Onboard)]);

    [Fact]
    public void Every_released_JSON_key_of_the_commands_on_files_is_printed()
    {
        string[][] commands =
        [
            ["import", Repository.Example("field.plan"), "-o", _folder["field.json"]],
            ["bound", Repository.Example("quad.profile.json"), "-o", _folder["table"]],
            ["verify", _folder["table"]],
            ["plan", Repository.Example("hop.scenario.json"), "-o", _folder["plans"], "--show", "none"],
            ["check", demo.Plans],
            ["check", _folder["missing"]],
            ["export", Hop, "-o", _folder["plans.geojson"]],
            ["export", Hop, "-o", _folder["plans.f3548.json"], "--start", "2030-01-01T00:00:00Z", "--geoid-height", "47"],
            ["sitl", Hop, "-o", _folder["flight"], "--fault", "link-loss"],
            ["keygen", "-o", _folder["operator.key"]],
            ["upload", Hop, "--key", _folder["operator.key"], "--sign-to", _folder["signed"]],
            ["report", Hop, Log, "-o", _folder["report"]],
            ["replay", Path.Combine(demo.Folder, "logs", "vehicle-1", "flight.tlog")],
            ["identify", Repository.Data("px4-acceleration-steps.tlog"), "-o", _folder["fitted.json"]],
        ];
        string[] settings = ["--json", "--config", "none", "--link", $"serial://{_folder["no-port"]}:57600", "--system-id", "1"];

        Releases.AssertKept("json-keys.txt",
        [
            .. Keys("demo ", demo.Result.Json),
            .. commands.SelectMany(args => Keys($"{args[0]} ", Ran.Safepath([.. args, "--json"]).Json)),
            .. ((string[])["check", "doctor"]).SelectMany(name =>
                Keys($"safepath-onboard {name} ", Releases.Onboard([name, .. settings, "--state", _folder.Root]).Json)),
        ]);
    }

    [Fact]
    public async Task Every_released_JSON_key_of_the_commands_on_links_is_printed()
    {
        using Running sitl = Running.LiveSitl(Hop, _folder);

        // With no plan onboard there are reasons to show, and the start is refused without a countdown.
        List<string> keys = [.. Keys("sitl --live ", sitl.Ready)];
        foreach (string name in (string[])["start", "status", "upload", "abort"])
        {
            keys.AddRange(Keys($"{name} ", sitl.Run(name).Json));
        }

        using var console = new Running(sitl.Command("console"));
        var url = new Uri(console.Ready.GetProperty("url").GetString());
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        browser.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", url.Query["?token=".Length..]);
        string state = await browser.GetStringAsync(new Uri(url, "/api/v1/state"));

        // What the state's lists hold, and what is null, depends on the instant.
        keys.AddRange(Keys("GET /api/v1/state ", JsonSerializer.Deserialize<JsonElement>(state))
            .Where(key => !key.Contains(':', StringComparison.Ordinal) && key.Split("[]") is [_] or ["GET /api/v1/state vehicles", _]));
        Releases.AssertKept("json-keys-live.txt", [.. keys, .. Keys("console ", console.Ready)]);
    }

    [Fact]
    public void A_flag_that_is_gone_is_named()
    {
        string[] released = [.. Releases.Names.SelectMany(name => File.ReadLines(Releases.PathOf(name, "commands.txt")))];
        Assert.Contains("safepath sitl --wind reversing", released);

        Assert.Contains("cdf274c: safepath sitl --seed", Releases.Gone("commands.txt", released.Except(["safepath sitl --seed"])));
    }

    /// <summary>Each key's path, and again with its kind unless it is null.</summary>
    private static IEnumerable<string> Keys(string prefix, JsonElement json) =>
        json.EnumerateObject().SelectMany(member => Paths(prefix + member.Name, member.Value).Prepend(prefix + member.Name));

    private static IEnumerable<string> Paths(string path, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => [],
        JsonValueKind.Object => Keys($"{path}.", value),
        JsonValueKind.Array => value.EnumerateArray().Where(item => item.ValueKind == JsonValueKind.Object)
            .SelectMany(item => Keys($"{path}[].", item)).Prepend($"{path}: list"),
        JsonValueKind.Number => [$"{path}: number"],
        JsonValueKind.String => [$"{path}: text"],
        _ => [$"{path}: boolean"],
    };

    /// <summary>From the help, which both programs make from the same definitions that they parse by.</summary>
    private static IEnumerable<string> Offered(string program, Func<string[], Ran> run)
    {
        string help = run(["--help"]).Output;
        return CommandLine().Matches(help[(help.IndexOf("Commands:", StringComparison.Ordinal) + 1)..])
            .Select(command => command.Groups["name"].Value)
            .SelectMany(name => Flags($"{program} {name}", run([name, "--help"]).Output).Prepend($"{program} {name}"))
            .Concat(Flags(program, help));
    }

    private static IEnumerable<string> Flags(string command, string help) =>
        from Match line in FlagLine().Matches(help)
        from Capture flag in line.Groups["flag"].Captures
        from detail in line.Groups["detail"].Captures.Select(capture => $" {capture.Value}").Prepend("")
        select $"{command} {flag.Value}{detail}";

    [GeneratedRegex(@"(?m)^  (?<name>[a-z]+) ")]
    private static partial Regex CommandLine();

    /// <summary>A flag with its aliases. Its details are its choices, and its key in the configuration file.</summary>
    [GeneratedRegex("""(?m)^  ((?<flag>--?[a-z?][a-z0-9-]*)(, )?)+( <?((?<detail>[a-z][a-z0-9-]*)\|?)+| \S+)?(  \((?<detail>"\w+")\))?""")]
    private static partial Regex FlagLine();
}
