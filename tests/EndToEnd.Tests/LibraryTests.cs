using System.Reflection;
using System.Text.RegularExpressions;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Ground.Control;
using SafePath.Sitl.Live;

namespace SafePath.EndToEnd.Tests;

/// <summary>What docs/reference/library.md offers to C# programs.</summary>
public sealed class LibraryTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(Repository.Root, "docs/reference/library.md"));

    private static readonly Type[] PublicTypes = [.. Directory.GetFiles(AppContext.BaseDirectory, "SafePath.*.dll")
        .Where(path => !path.EndsWith(".Tests.dll", StringComparison.Ordinal))
        .SelectMany(path => Assembly.LoadFrom(path).GetExportedTypes())];

    [Fact]
    public void The_page_names_only_public_types_and_members_that_exist()
    {
        Assert.InRange(Names(Page).Length, 40, 400);
        Assert.Empty(Unknown(Page));
    }

    [Fact]
    public void A_type_that_is_missing_internal_or_in_another_namespace_is_noticed() => Assert.Equal(
        ["GroundStations", "FleetClient", "GroundStation.Fly", "SafePath.Nowhere", "SafePath.Core.GroundStation"],
        Unknown("`GroundStations` `FleetClient` `GroundStation.Fly` `SafePath.Nowhere`\n| x | `SafePath.Core` | `GroundStation` |"));

    [Fact]
    public void The_page_names_every_type_for_orders_and_the_live_simulator_and_all_that_the_sample_uses()
    {
        string sample = File.ReadAllText(Path.Combine(Repository.Root, "samples/FlyMission/Program.cs"));
        IEnumerable<string> needed = PublicTypes
            .Where(type => type.Namespace is "SafePath.Ground.Control" or "SafePath.Sitl.Live"
                || Regex.IsMatch(sample, $@"(?<![.\w]){type.Name}(\.[A-Z]|\??\ [a-z{{])"))
            .Select(type => type.Name);

        Assert.Empty(needed.Except(Names(Page).Select(name => name.Split('.')[0])));
    }

    [Fact]
    public async Task A_live_simulator_is_heard_on_its_link_and_has_no_verdict_if_nothing_flew()
    {
        using var folder = new TempFolder();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        FleetPlan plan = PlanFolder.Load(Released.Releases.PathOf("cdf274c/plans/hop"));
        LiveSimulatorOptions At(double speed) =>
            new() { TrustedKey = SigningKey.Create().Public, OutputFolder = folder["out"], Speed = speed };
        await using LiveSimulator simulator = await LiveSimulator.StartAsync(plan, At(1));
        await using var station = GroundStation.Open(new() { Links = [simulator.Link] });

        FleetStatus status = await station.WatchAsync(TimeSpan.FromSeconds(0.1), patience.Token).FirstAsync(seen => seen.IsDown);

        Assert.Equal((1, false), (status.Vehicles.Single().Id, status.IsReady));
        Assert.Contains("no key", (await Assert.ThrowsAsync<RefusalException>(station.AbortAsync)).Message);
        Assert.Null(await simulator.StopAsync());
        Assert.Contains("Speed", (await Assert.ThrowsAsync<InputException>(() => LiveSimulator.StartAsync(plan, At(0)))).Message);
        Assert.Empty(folder.Contents());
    }

    /// <summary>Whatever is set as code and begins with a capital, without its arguments.</summary>
    private static string[] Names(string text) =>
        [.. Regex.Matches(text, @"`([A-Z][a-z][\w.]*)(\([^`]*\))?`").Select(match => match.Groups[1].Value)];

    /// <summary>In a table's row that names a namespace, each type must be in that namespace.</summary>
    private static IEnumerable<string> Unknown(string text) =>
        from line in text.Split('\n')
        let space = line.StartsWith('|') ? Names(line).FirstOrDefault(IsNamespace) : null
        from name in Names(line)
        where !IsNamespace(name) && !Exists(name.Split('.'), space)
        select space is null ? name : $"{space}.{name}";

    private static bool IsNamespace(string name) => PublicTypes.Any(type => type.Namespace == name);

    private static bool Exists(string[] parts, string space) => PublicTypes
        .Concat([typeof(IOException), typeof(OperationCanceledException)])
        .Where(type => type.Name == parts[0] && (space is null || type.Namespace == space))
        .Any(type => parts.Length == 1 || (parts.Length == 2 && type.GetMember(parts[1]).Length > 0));
}
