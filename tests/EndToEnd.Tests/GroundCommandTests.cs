using System.Diagnostics;
using System.Text.Json;
using Xunit.Abstractions;

namespace SafePath.EndToEnd.Tests;

/// <summary>Each command on its own, one after another, against a live simulated fleet on loopback.</summary>
public sealed class GroundCommandTests(Demo demo, ITestOutputHelper output) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _folder = new();

    private string Key => _folder["operator.key"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_start_needs_an_upload_and_Ctrl_C_in_its_countdown_stands_the_fleet_down()
    {
        using Running sitl = Running.LiveSitl(demo.Plans, _folder);
        Ran early = Shown(sitl.Run("start"));
        Assert.Equal((1, "fail"), (early.ExitCode, early.Text("verdict")));
        Assert.Contains("Vehicle 4 is not ready: no plan is stored", early.Output);

        Ran uploaded = Shown(sitl.Run("upload")), again = sitl.Run("upload");
        Assert.All(uploaded.Vehicles, each =>
            Assert.True(each.GetProperty("stored").GetBoolean() && each.GetProperty("tableSent").GetBoolean()));
        Assert.Equal([0, 0, 0, 0], again.Vehicles.Select(vehicle => vehicle.GetProperty("sentBytes").GetInt32()));
        Ran status = Shown(Ran.Safepath([.. sitl.Command("status"), "--wait", "60"]));
        Assert.Equal(0, status.ExitCode);
        Assert.Matches(@"(?m)^4 +yes +this +idle +none .* PX4 1\.\d+\.\d+", status.Output);

        using var interrupt = new CancellationTokenSource();
        using StringWriter json = new(), progress = new();
        var starting = new Thread(() => Cli.Program.Run([.. sitl.Command("start"), "--json"], json, progress, interrupt.Token));
        starting.Start();
        sitl.WaitFor("Start accepted", 4);
        interrupt.Cancel();
        starting.Join();

        Ran cancelled = Shown(new Ran(1, json.ToString(), progress.ToString()));
        Assert.Equal(("fail", null), (cancelled.Text("verdict"), cancelled.Text("start")));
        Assert.Empty(cancelled.Json.GetProperty("unconfirmed").EnumerateArray());
        Assert.All(cancelled.Vehicles, each => Assert.Equal(("idle", "refused"), (Text(each, "phase"), Text(each, "outcome"))));
        Ran abort = Shown(Ran.Safepath("abort", _folder["mistyped"], "--key", Key, "--link", Text(sitl.Ready, "link")));
        Assert.Equal((0, "Abort confirmed by 4 of 4."), (abort.ExitCode, abort.Output.Trim()));
    }

    [Px4Fact]
    public void On_real_PX4_an_abort_from_a_later_command_lands_the_vehicle()
    {
        Assert.Equal(0, Ran.Safepath("plan", Repository.Example("hop.scenario.json"), "-o", _folder["plans"], "--show", "none").ExitCode);
        using Running sitl = Running.LiveSitl(_folder["plans"], _folder, "--px4", Px4FactAttribute.BuildDir);
        Assert.Equal(0, Shown(sitl.Run("upload")).ExitCode);
        Assert.Equal(0, Shown(Ran.Safepath([.. sitl.Command("status"), "--wait", "90"])).ExitCode);
        Assert.Equal(0, Shown(sitl.Run("start")).ExitCode);
        sitl.WaitFor("Inside the table's set");

        Ran abort = Shown(sitl.Run("abort"));
        sitl.WaitFor("All are down");

        Assert.Equal(0, abort.ExitCode);
        JsonElement landed = Shown(sitl.Run("status")).Vehicles.Single();
        Assert.Equal(("landed-early", "lost", "aborted"), (Text(landed, "outcome"), Text(landed, "guarantee"), Text(landed, "cause")));
        Assert.Equal("stopped", Text(landed, "stop"));
    }

    [PymavlinkFact]
    public void Pymavlink_uploads_a_signed_plan_through_the_autopilot()
    {
        using Running sitl = Running.LiveSitl(demo.Plans, _folder);
        Ran signed = Ran.Safepath("upload", demo.Plans, "--vehicle", "2", "--key", Key, "--sign-to", _folder["signed"], "--json");
        string[] files = [.. signed.Json.GetProperty("files").EnumerateArray().Select(file => file.GetString())];
        string port = Text(sitl.Ready, "link").Split(':')[^1], script = Repository.Data("put-with-pymavlink.py");

        using var python = Process.Start(new ProcessStartInfo("python3", ["-B", script, port, "2", .. files])
        {
            Environment = { ["PYTHONPATH"] = PymavlinkFactAttribute.Folder },
            RedirectStandardError = true,
        });
        output.WriteLine(python.StandardError.ReadToEnd());
        python.WaitForExit();

        Assert.Equal(0, python.ExitCode);
        Assert.Equal(
            [false, true, false, false], Shown(sitl.Run("status")).Vehicles.Select(each => each.GetProperty("holdsPlan").GetBoolean()));
    }

    [Theory]
    [InlineData("upload")]
    [InlineData("start")]
    public void A_folder_that_fails_the_check_is_refused_before_any_link_is_opened(string command)
    {
        foreach (string file in Directory.GetFiles(demo.Plans))
        {
            File.Copy(file, _folder[Path.GetFileName(file)]);
        }

        var scenario = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(_folder["planned.scenario.json"]));
        scenario["separationM"] = 50;
        File.WriteAllText(_folder["planned.scenario.json"], scenario.ToJsonString());

        Ran ran = Ran.Safepath(command, _folder.Root, "--link", $"serial://{_folder["no-port"]}:57600");

        Assert.Equal(1, ran.ExitCode);
        Assert.Contains("the plans fail the check", ran.Error);
    }

    [Theory]
    [InlineData(1, "a key is never written over", "keygen", "-o", "KEY")]
    [InlineData(2, "is not a link", "status", "--link", "com3", "--key", "KEY")]
    [InlineData(2, "there is no such key", "abort", "--link", "LINK", "--key", "OUT")]
    [InlineData(2, "there is no such device", "abort", "--link", "LINK", "--key", "KEY")]
    [InlineData(2, "from 1 to 254", "abort", "--link", "LINK", "--key", "KEY", "--vehicle", "255")]
    [InlineData(2, "--in must be a number from 7", "start", "PLANS", "--link", "LINK", "--in", "3")]
    [InlineData(2, "The plan has no vehicle 9", "upload", "PLANS", "--key", "KEY", "--sign-to", "OUT", "--vehicle", "9")]
    [InlineData(2, "--sign-to sends nothing", "upload", "PLANS", "--key", "KEY", "--sign-to", "OUT", "--link", "LINK")]
    public void A_mistake_is_named(int exitCode, string words, params string[] args)
    {
        Assert.Equal(_folder["operator.pub"], Ran.Safepath("keygen", "-o", Key, "--json").Text("publicKey"));

        Ran ran = Ran.Safepath([.. args.Select(arg => arg switch
        {
            "KEY" => Key,
            "OUT" => _folder["out"],
            "PLANS" => demo.Plans,
            "LINK" => $"serial://{_folder["no-port"]}:57600",
            _ => arg,
        })]);

        Assert.Equal(exitCode, ran.ExitCode);
        Assert.Contains(words, ran.Error);
    }

    private static string Text(JsonElement json, string key) => json.GetProperty(key).GetString();

    private Ran Shown(Ran ran)
    {
        output.WriteLine(ran.Error + ran.Output[..Math.Min(1500, ran.Output.Length)]);
        return ran;
    }

    private sealed class PymavlinkFactAttribute : FactAttribute
    {
        public PymavlinkFactAttribute() =>
            Skip = string.IsNullOrEmpty(Folder) ? "Set SAFEPATH_PYMAVLINK to the folder that holds the pymavlink package." : null;

        public static string Folder => Environment.GetEnvironmentVariable("SAFEPATH_PYMAVLINK");
    }
}
