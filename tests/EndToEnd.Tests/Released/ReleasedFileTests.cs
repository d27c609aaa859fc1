using System.Text.Json;
using SafePath.Core.Plans;

namespace SafePath.EndToEnd.Tests.Released;

/// <summary>Every file that a release wrote still opens whole. Its signed files are in the service's tests.</summary>
public sealed class ReleasedFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Names => [.. Releases.Names];

    public static TheoryData<string> Inputs => Releases.Entries("inputs");

    public static TheoryData<string> Plans => Releases.Entries("plans");

    /// <summary>A table's name is its checksum, so each is verified once.</summary>
    public static TheoryData<string> Tables => [.. Directory.GetFiles(Releases.Root, "*.sptable", SearchOption.AllDirectories)
        .Order().DistinctBy(Path.GetFileName).Select(path => Path.GetRelativePath(Releases.Root, path))];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Inputs))]
    public void A_profile_is_bounded_and_a_scenario_is_planned_with_all_its_vehicles(string input)
    {
        string path = Releases.PathOf(input);
        if (input.EndsWith(".profile.json", StringComparison.Ordinal))
        {
            Assert.Equal("pass", Done("bound", path, "-o", _folder["table"]).Text("verdict"));
            return;
        }

        Assert.Equal(Ids(path), Ids(Done("plan", path, "-o", _folder["plans"], "--show", "none").Json));
    }

    [Theory]
    [MemberData(nameof(Plans))]
    public void A_plan_folder_is_checked_exported_and_flown_with_all_its_vehicles(string plans)
    {
        string folder = Releases.PathOf(plans);
        int[] ids = Ids(Path.Combine(folder, "planned.scenario.json"));

        Assert.Equal("pass", Done("check", folder).Text("verdict"));
        string[] export = ["export", folder, "-o", _folder["plans.geojson"]];
        if (PlanFolder.Load(folder).Vehicles[0].Plan.Origin == default)
        {
            // The release refused these too.
            Assert.Contains("no place on Earth", Ran.Safepath(export).Error);
        }
        else
        {
            Assert.Equal(ids.Length, Done(export).Number("vehicles"));
        }

        Ran flown = Done("sitl", folder, "-o", _folder["flight"]);
        Assert.Equal(ids, Ids(flown.Json));
        Assert.All(flown.Vehicles, vehicle => Assert.True(vehicle.GetProperty("guaranteeHeld").GetBoolean()));
    }

    [Theory]
    [MemberData(nameof(Tables))]
    public void A_table_verifies_under_its_old_id(string table) =>
        Assert.Equal(Path.GetFileNameWithoutExtension(table), Done("verify", Releases.PathOf(table)).Text("tableId"));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_flight_passes_by_its_log_and_by_its_record(string release) =>
        Assert.All(["hop-flight.tlog", "hop-flight.sprec"], log =>
        {
            Ran report = Done("report", Releases.PathOf(release, "plans", "hop"), Releases.PathOf(release, log), "-o", _folder[log]);
            Assert.Equal(("pass", "arrived"), (report.Text("verdict"), report.Vehicles.Single().GetProperty("outcome").GetString()));
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void Replay_reads_the_log_and_says_that_another_build_wrote_it(string release)
    {
        string log = Releases.PathOf(release, "hop-flight.tlog");

        Ran json = Ran.Safepath("replay", log, "--json"), text = Ran.Safepath("replay", log);

        // Another build may well command otherwise, so a difference is no failure.
        Assert.Contains(json.Text("verdict"), (string[])["match", "differs"]);
        Assert.Equal(0, json.Number("stepsMissing"));
        Assert.Contains(release, json.Text("otherBuild"));
        Assert.Contains("Another build wrote the log", text.Output);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_packaged_configuration_is_valid(string release)
    {
        Ran check = Releases.Onboard(
            "check", "--json", "--config", Releases.PathOf(release, "onboard.json"), "--state", _folder.Root,
            "--trusted-keys", Releases.PathOf(release, "signed"));

        Assert.True(check.ExitCode == 0, check.Error);
        Assert.Equal("serial:///dev/ttyAMA0:921600", check.Json.GetProperty("settings").GetProperty("link").GetString());
    }

    private static Ran Done(params string[] args)
    {
        Ran ran = Ran.Safepath([.. args, "--json"]);
        Assert.True(ran.ExitCode == 0, $"{args[0]}: {ran.Error}{ran.Output}");
        return ran;
    }

    private static int[] Ids(string scenario)
    {
        using var json = JsonDocument.Parse(File.ReadAllText(scenario), new() { CommentHandling = JsonCommentHandling.Skip });
        return Ids(json.RootElement);
    }

    private static int[] Ids(JsonElement json) =>
        [.. json.GetProperty("vehicles").EnumerateArray().Select(vehicle => vehicle.GetProperty("id").GetInt32())];
}
