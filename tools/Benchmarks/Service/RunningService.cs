using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Onboard.Flight;
using SafePath.Sitl;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Px4;
using SafePath.Sitl.Serial;

namespace SafePath.Benchmarks.Service;

/// <summary>The published service on a pseudo-terminal, started as systemd would start it, and seen from outside through /proc.</summary>
internal sealed class RunningService : IDisposable
{
    private readonly Socket _systemd = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { ReceiveTimeout = 30_000 };
    private readonly Stopwatch _sinceStart;
    private readonly ChildProcess _process;
    private readonly string _figuresPath;

    /// <param name="folder">Its working folder. The state in it outlasts the process.</param>
    /// <param name="preload">A library to preload, or nothing.</param>
    public RunningService(string program, string folder, string preload, params string[] options)
    {
        string notify = $"safepath-benchmark-{Guid.NewGuid()}";
        _systemd.Bind(new UnixDomainSocketEndPoint($"\0{notify}"));
        var state = new ServiceFolder(folder);
        state.Trust(SimulatorKey.Trusted);
        string[] arguments = state.Arguments(Port.UrlAt(OnboardProgram.UsualBaud), 1, Controller.Table, ClockSource.Simulated);
        _figuresPath = Path.Combine(folder, $"{notify}.json");
        options = [.. options, "--figures", _figuresPath];
        _sinceStart = Stopwatch.StartNew();
        _process = new ChildProcess(
            "env",
            [$"NOTIFY_SOCKET=@{notify}", "WATCHDOG_USEC=10000000", $"LD_PRELOAD={preload}", program, .. arguments, .. options],
            folder,
            Path.Combine(folder, "onboard.log"));
    }

    public TerminalMaster Port { get; } = new();

    public double ResidentMB => StatusMB("VmRSS:");

    public double MostResidentMB => StatusMB("VmHWM:");

    /// <summary>The scheduler's own count for every thread, which is exact where clock ticks are sampled.</summary>
    public double CpuS => Directory.GetDirectories($"/proc/{_process.Id}/task").Sum(task =>
    {
        try
        {
            return long.Parse(File.ReadAllText($"{task}/schedstat").Split(' ')[0], CultureInfo.InvariantCulture) / 1e9;
        }
        catch (IOException)
        {
            // An idle thread of the pool has just ended.
            return 0;
        }
    });

    public string Said => _process.LogTail(int.MaxValue);

    /// <summary>Gives the time from the start to READY=1.</summary>
    public TimeSpan WaitUntilReady()
    {
        byte[] message = new byte[256];
        try
        {
            while (!message.AsSpan(0, _systemd.Receive(message)).StartsWith("READY=1"u8))
            {
            }
        }
        catch (SocketException)
        {
            throw Failure("did not get ready");
        }

        return _sinceStart.Elapsed;
    }

    /// <summary>Reads what it has told systemd, as systemd would, and throws if it has ended.</summary>
    public void Supervise()
    {
        Span<byte> message = stackalloc byte[256];
        while (_systemd.Available > 0)
        {
            _systemd.Receive(message);
        }

        if (_process.ExitCode is { } code)
        {
            throw Failure($"ended with {code}");
        }
    }

    public RefusalException Failure(string what) => new($"The service {what}. Its last words:\n{_process.LogTail()}");

    /// <summary>Gives what it has measured of itself.</summary>
    public JsonObject Stop()
    {
        Supervise();
        _process.Dispose();
        JsonObject figures = JsonNode.Parse(File.ReadAllText(_figuresPath))?.AsObject() ?? [];
        figures.Remove("formatVersion");
        return figures;
    }

    public void Dispose()
    {
        _process.Kill();
        Port.Dispose();
        _systemd.Dispose();
    }

    private double StatusMB(string field) => 1024e-6 * long.Parse(
        File.ReadLines($"/proc/{_process.Id}/status").First(line => line.StartsWith(field, StringComparison.Ordinal))[field.Length..^2],
        CultureInfo.InvariantCulture);
}
