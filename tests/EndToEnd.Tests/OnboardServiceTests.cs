using System.Diagnostics;
using System.Net;
using SafePath.Core.Protocol;
using SafePath.Mavlink;

namespace SafePath.EndToEnd.Tests;

/// <summary>The real safepath-onboard process, with this test as the other end of its link.</summary>
[Collection(nameof(Alone))]
public sealed class OnboardServiceTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _state = new();
    private readonly UdpLink _link = UdpLink.Listen(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<Process> _started = [];

    private string[] Arguments =>
        ["--link", $"udpout://127.0.0.1:{_link.LocalPort}", "--system-id", "1", "--state", _state.Root, "--trusted-keys", _state["k.pub"]];

    public void Dispose()
    {
        _started.ForEach(Kill);
        _started.ForEach(process => process.Dispose());
        _link.Dispose();
        _state.Dispose();
    }

    [Fact]
    public void An_uploaded_plan_survives_bad_uploads_and_a_killed_service_whose_logs_replay()
    {
        var ground = new MavlinkEndpoint(_link, Address.GroundStation);
        byte[] table = File.ReadAllBytes(demo.Table), plan = File.ReadAllBytes(Path.Combine(demo.Plans, "vehicle-1.spplan"));
        File.WriteAllText(_state["k.pub"], Signed.Key.Public.ToPem());
        Process service = Start(Arguments);
        Assert.Equal((Blocker.NoAutopilot, UInt128.Zero), NextStatus(ground) is var empty ? (empty.Blocker, empty.PlanId) : default);

        Assert.Contains("another tracking table", Upload(ground, "early.spplan", plan));
        Assert.Null(Upload(ground, "quad.sptable", table) ?? Upload(ground, "good.spplan", plan));
        Assert.StartsWith("cut.sptable: the tracking table is truncated", Upload(ground, "cut.sptable", table[..9000]));
        Assert.Contains(
            "is for vehicle 2",
            Upload(ground, "other.spplan", File.ReadAllBytes(Path.Combine(demo.Plans, "vehicle-2.spplan"))));

        // The last refusal reaches the disk while the service runs, with no orderly end.
        Assert.True(SpinWait.SpinUntil(() => Logged("00001.tlog", "other.spplan: the flight plan"u8), TimeSpan.FromSeconds(60)));
        Kill(service);
        while (ground.TryReceive(out _))
        {
        }

        Start(Arguments);

        Assert.Equal(StartOrder.IdOf(plan), NextStatus(ground).PlanId);
        Assert.True(SpinWait.SpinUntil(() => Logged("00002.tlog", plan.AsSpan(0, 90)), TimeSpan.FromSeconds(60)));
        var killed = Ran.Safepath("replay", _state["logs/00001.tlog"], "--json");
        Assert.Equal(("match", false), (killed.Text("verdict"), killed.Json.GetProperty("closed").GetBoolean()));
        Assert.InRange(killed.Number("framesMatched"), table.Length / 239, 1e6);
        Assert.Equal(0, Ran.Safepath("replay", _state["logs/00002.tlog"]).ExitCode);
    }

    [Theory]
    [InlineData("--system-id 1 --state s", 2, "--link is missing")]
    [InlineData("--link com3 --system-id 1 --state s", 2, "is not a link")]
    [InlineData("--link udpin://127.0.0.1:1 --system-id 255 --state s", 2, "from 1 to 254")]
    [InlineData("--link udpin://127.0.0.1:1 --system-id 1 --state s --controler table", 2, "Unknown option \"--controler\"")]
    [InlineData("--link udpin://127.0.0.1:1 --system-id 1 --state s --log-cap 1", 2, "--log-cap must be a number from 64")]
    [InlineData("--link udpin://127.0.0.1:1 --system-id 1 --state s --identify-radius 15", 2, "--identify-radius needs --identify")]
    [InlineData("--link udpin://127.0.0.1:1 --identify --system-id 1 --state s --identify-accel NaN", 2, "from 2 to 8")]
    public async Task Bad_settings_end_the_service_with_the_cause_and_no_stack_trace(string line, int exitCode, string message)
    {
        Process service = Start(line.Split(' '));

        string said = string.Concat(await Task.WhenAll(service.StandardOutput.ReadToEndAsync(), service.StandardError.ReadToEndAsync()));
        await service.WaitForExitAsync();

        Assert.Equal(exitCode, service.ExitCode);
        Assert.Contains(message, said);
        Assert.DoesNotContain("   at ", said);
    }

    private static void Kill(Process process)
    {
        process.Kill();
        process.WaitForExit();
    }

    private bool Logged(string name, ReadOnlySpan<byte> bytes) =>
        File.Exists(_state[$"logs/{name}"]) && File.ReadAllBytes(_state[$"logs/{name}"]).AsSpan().IndexOf(bytes) >= 0;

    private Process Start(string[] arguments)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string service = Path.Combine(AppContext.BaseDirectory, "safepath-onboard.dll");
        _started.Add(Process.Start(new ProcessStartInfo(dotnet, [service, "--config", "none", .. arguments])
        {
            WorkingDirectory = _state.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        }));
        return _started[^1];
    }

    private VehicleStatus NextStatus(MavlinkEndpoint ground)
    {
        while (_link.WaitForData(TimeSpan.FromSeconds(60)))
        {
            while (ground.TryReceive(out Frame frame))
            {
                if (frame.Sender == Address.Companion(1) && frame.TryRead(out Tunnel tunnel))
                {
                    Bytes128 payload = tunnel.Payload;
                    return VehicleStatus.Read(payload).Value;
                }
            }
        }

        throw new TimeoutException("The service sent no status.");
    }

    private string Upload(MavlinkEndpoint ground, string name, byte[] content)
    {
        var upload = new FtpUpload(ground, Address.Companion(1));
        byte[] signed = name.EndsWith(".spplan", StringComparison.Ordinal) ? Signed.Plan(content) : Signed.Table(content);
        for (upload.Start(name, signed, _clock.Elapsed); upload.State == RequestState.Pending; upload.Update(_clock.Elapsed))
        {
            _link.WaitForData(TimeSpan.FromMilliseconds(50));
            while (ground.TryReceive(out Frame frame))
            {
                upload.Handle(frame, _clock.Elapsed);
            }
        }

        return upload.State == RequestState.Succeeded ? null : upload.Refusal?.Reason ?? "timed out";
    }
}
