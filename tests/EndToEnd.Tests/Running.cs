using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace SafePath.EndToEnd.Tests;

/// <summary>A command that prints one JSON object when it is ready, and then runs until it is interrupted.</summary>
internal sealed class Running : IDisposable
{
    private readonly CancellationTokenSource _interrupt = new();
    private readonly Printed _output = new(), _error = new();
    private readonly Task<int> _exitCode;

    public Running(params string[] args)
    {
        _exitCode = Task.Factory.StartNew(
            () => Cli.Program.Run([.. args, "--json"], _output, _error, _interrupt.Token), TaskCreationOptions.LongRunning);
        if (Task.WaitAny([_output.Flushed.Task, _exitCode], TimeSpan.FromMinutes(3)) != 0)
        {
            Assert.Fail($"{args[0]} never got ready: {Stop().Error}");
        }

        Ready = JsonSerializer.Deserialize<JsonElement>(_output.Flushed.Task.Result);
    }

    public JsonElement Ready { get; }

    /// <summary>A live simulator that sends to a port of its own, and trusts a new key in the folder.</summary>
    public static Running LiveSitl(string plans, TempFolder folder, params string[] options)
    {
        Assert.Equal(0, Ran.Safepath("keygen", "-o", folder["operator.key"]).ExitCode);
        return new(
            ["sitl", plans, "--live", "-o", folder["flight"], "--key", folder["operator.key"], "--ground-port", FreeUdpPort(), .. options]);
    }

    public static string FreeUdpPort()
    {
        using var probe = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return $"{((IPEndPoint)probe.Client.LocalEndPoint).Port}";
    }

    /// <summary>One of the command lines that a live simulator printed.</summary>
    public string[] Command(string name) =>
        [.. Ready.GetProperty("commands").GetProperty(name).EnumerateArray().Select(word => word.GetString())];

    /// <summary>Runs that command.</summary>
    public Ran Run(string name) => Ran.Safepath([.. Command(name), "--json"]);

    /// <summary>Runs that command until it succeeds, as an operator would: on a busy machine a vehicle can seem to fall silent.</summary>
    public Ran Insist(string name) => Insist(Command(name));

    public Ran Insist(string[] command)
    {
        Ran ran = Ran.Safepath([.. command, "--json"]);
        for (int retry = 0; retry < 3 && ran.ExitCode != 0; retry++)
        {
            ran = Ran.Safepath([.. command, "--json"]);
        }

        Assert.True(ran.ExitCode == 0, $"{command[0]}: {ran.Error}{ran.Output}\nThe simulator said:\n{_error}");
        return ran;
    }

    /// <summary>Until its progress has said these words so many times.</summary>
    public void WaitFor(string words, int times = 1)
    {
        for (long untilMs = Environment.TickCount64 + 300_000; _error.ToString().Split(words).Length <= times; Thread.Sleep(50))
        {
            Assert.True(Environment.TickCount64 < untilMs && !_exitCode.IsCompleted, $"Never said \"{words}\":\n{_error}");
        }
    }

    /// <summary>As Ctrl-C does.</summary>
    public Ran Stop()
    {
        _interrupt.Cancel();
        return new Ran(_exitCode.Result, _output.ToString(), _error.ToString());
    }

    public void Dispose()
    {
        Stop();
        _output.Dispose();
        _error.Dispose();
    }

    /// <summary>Written by the command's thread while the test's reads it.</summary>
    private sealed class Printed : TextWriter
    {
        private readonly ConcurrentQueue<char> _text = new();

        public TaskCompletionSource<string> Flushed { get; } = new();

        public override Encoding Encoding => Encoding.Unicode;

        public override void Write(char value) => _text.Enqueue(value);

        public override void Flush() => Flushed.TrySetResult(ToString());

        public override string ToString() => new([.. _text]);
    }
}
