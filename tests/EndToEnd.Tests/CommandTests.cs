using System.Text.Json.Nodes;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Precompute.Planning;

namespace SafePath.EndToEnd.Tests;

public sealed class CommandTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Bound_writes_the_same_table_as_the_demo_and_verify_accepts_it()
    {
        Ran bound = Ran.Safepath("bound", Repository.Example("quad.profile.json"), "-o", _folder["quad.sptable"], "--json");
        Ran verify = Ran.Safepath("verify", _folder["quad.sptable"], "--json");

        Assert.Equal((0, 0), (bound.ExitCode, verify.ExitCode));
        Assert.Equal(File.ReadAllBytes(demo.Table), File.ReadAllBytes(_folder["quad.sptable"]));
        Assert.Equal(new FileInfo(demo.Table).Length, bound.Number("tableBytes"));
        Assert.InRange(verify.Number("worstErrorM"), 0.85 * bound.Number("boundM"), bound.Number("boundM"));
    }

    [Fact]
    public void A_storm_is_refused_with_the_reason_and_the_old_table_stays()
    {
        File.WriteAllText(
            _folder["storm.json"],
            File.ReadAllText(Repository.Example("quad.profile.json")).Replace("\"windMps\": 6", "\"windMps\": 30"));
        File.WriteAllText(_folder["old.sptable"], "old");

        Ran ran = Ran.Safepath("bound", _folder["storm.json"], "-o", _folder["old.sptable"], "--json");

        Assert.Equal(1, ran.ExitCode);
        Assert.StartsWith("No bound exists: wind of 30 m/s", ran.Text("error"));
        Assert.Equal("old", File.ReadAllText(_folder["old.sptable"]));
    }

    [Fact]
    public void When_no_plan_exists_the_vehicle_and_the_zone_are_named_and_nothing_is_written()
    {
        JsonNode scenario = JsonNode.Parse(File.ReadAllText(Repository.Example("crossing.scenario.json")));
        scenario["vehicles"][2]["start"] = new JsonObject { ["eastM"] = -26, ["northM"] = -33 };
        File.WriteAllText(_folder["blocked.json"], scenario.ToJsonString());

        Ran ran = Ran.Safepath("plan", _folder["blocked.json"], "-o", _folder["plans"]);

        Assert.Equal(1, ran.ExitCode);
        Assert.Matches("(?i)vehicle 3.*mast", ran.Error);
        Assert.False(Directory.Exists(_folder["plans"]));
    }

    [Fact]
    public void Check_accepts_the_demo_and_neither_it_nor_sitl_accepts_it_with_a_wider_separation()
    {
        string plans = CopyPlans(), scenario = Path.Combine(plans, "planned.scenario.json");
        double demoTubeM = PlanFolder.Load(plans).Vehicles[0].Plan.TubeRadiusM;
        Ran accepted = Ran.Safepath("check", plans, "--json");
        File.WriteAllText(scenario, File.ReadAllText(scenario).Replace("\"separationM\": 5", "\"separationM\": 25"));

        Assert.Equal(0, accepted.ExitCode);
        Assert.InRange(accepted.Number("minSeparationM"), 5 + (2 * demoTubeM), 25);
        Assert.True(accepted.Json.GetProperty("failSafe").GetBoolean());
        Assert.Equal("fail", Ran.Safepath("check", plans, "--json") is { ExitCode: 1 } refused ? refused.Text("verdict") : null);
        Assert.Equal(1, Ran.Safepath("sitl", plans, "-o", _folder["out"]).ExitCode);
    }

    [Fact]
    public void Plans_for_a_table_that_claims_too_much_fail_the_check_and_are_not_signed()
    {
        Scenario hop = ScenarioFile.Load(Repository.Example("hop.scenario.json"));
        TrackingLaw law = ((MulticopterTable)TrackingTable.Load(demo.Table)).Law;
        var boastful = MulticopterTable.Create(law.Budget.Profile, law.Settings with { BoundM = 0.05 }, law.Grid);
        PlanFolder.Save(FleetPlanner.Plan(hop, _ => boastful), _folder["plans"]);

        Ran check = Ran.Safepath("check", _folder["plans"], "--json");
        Ran upload = Ran.Safepath("upload", _folder["plans"], "--sign-to", _folder["signed"], "--json");

        Assert.Equal((1, "fail", 1), (check.ExitCode, check.Text("verdict"), upload.ExitCode));
        Assert.Contains("fails verification", upload.Text("error"));
        Assert.False(Directory.Exists(_folder["signed"]));
    }

    [Theory]
    [InlineData("truncated", "vehicle-2.spplan: the flight plan is truncated")]
    [InlineData("swapped", "vehicle-2.spplan: is the plan of vehicle 1")]
    [InlineData("missing", "vehicle-2.spplan: no such file")]
    public void A_damaged_plan_folder_is_refused_by_name(string damage, string message)
    {
        string plans = CopyPlans(), path = Path.Combine(plans, "vehicle-2.spplan");
        byte[] other = File.ReadAllBytes(Path.Combine(plans, "vehicle-1.spplan"));
        File.Delete(path);
        if (damage != "missing")
        {
            File.WriteAllBytes(path, damage == "swapped" ? other : other[..500]);
        }

        Ran ran = Ran.Safepath("check", plans);

        Assert.Equal(2, ran.ExitCode);
        Assert.Contains(message, ran.Error);
    }

    [Fact]
    public void Sitl_exits_with_1_and_still_writes_its_report_when_the_verdict_is_fail()
    {
        Ran ran = Ran.Safepath(
            "sitl", demo.Plans, "-o", _folder.Root, "--wind", "steady", "--wind-speed", "30", "--runs", "2", "--seed", "7", "--json");

        Assert.Equal((1, "fail"), (ran.ExitCode, ran.Text("verdict")));
        Assert.Equal([7, 8], ran.Json.GetProperty("failedSeeds").EnumerateArray().Select(seed => seed.GetInt32()));
        Assert.Contains("left its tube", File.ReadAllText(_folder["report.html"]));
    }

    [Theory]
    [InlineData("fly", "fly")]
    [InlineData("bound nowhere.json -o t", "nowhere.json: no such file")]
    [InlineData("bound p.json", "--output")]
    [InlineData("verify @nowhere", "@nowhere: no such file")]
    [InlineData("check .", "is not a plan folder")]
    [InlineData("plan s.json -o d --method fastest", "tracking")]
    [InlineData("sitl d -o o --wind breeze", "reversing")]
    [InlineData("sitl d -o o --runs 0", "--runs must be a whole number from 1")]
    [InlineData("sitl d -o o --wind-speed NaN", "--wind-speed must be a number")]
    [InlineData("sitl d -o o --wind all --runs 2", "needs --runs of 5")]
    [InlineData("demo --px4 nowhere", "nowhere")]
    public void Bad_usage_exits_with_2_and_says_why_also_as_json(string line, string message)
    {
        Ran ran = Ran.Safepath([.. line.Split(' '), "--json"]);

        Assert.Equal(2, ran.ExitCode);
        Assert.Contains(message, ran.Text("error"));
        Assert.Contains(message, ran.Error);
    }

    private string CopyPlans()
    {
        string copy = Directory.CreateDirectory(_folder["copy"]).FullName;
        Array.ForEach(Directory.GetFiles(demo.Plans), path => File.Copy(path, Path.Combine(copy, Path.GetFileName(path))));
        return copy;
    }
}
