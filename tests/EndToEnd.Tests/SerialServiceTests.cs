using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;
using System.Text.Json;
using SafePath.Mavlink;

namespace SafePath.EndToEnd.Tests;

/// <summary>The real safepath-onboard process on pseudo-terminals.</summary>
[Collection(nameof(Alone))]
public sealed class SerialServiceTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(120);

    private readonly TempFolder _folder = new();
    private readonly List<Process> _started = [];

    private string Port => _folder["ttyUSB0"];

    public void Dispose()
    {
        foreach (Process process in _started)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        _folder.Dispose();
    }

    [LinuxFact]
    public async Task The_service_outlasts_a_missing_port_a_missing_chip_and_replugging_and_keeps_its_port_from_the_doctor()
    {
        string link = $"--link serial://{Port}:921600";
        Process service = Start($"{link} --led-pin 17 --gpio-chip 999");
        await Hear(service, "no such device", "status LED on GPIO 17 cannot be used");

        using (PseudoTerminal first = new PseudoTerminal().Named(Port))
        {
            await Converse(first);
        }

        using PseudoTerminal second = new PseudoTerminal().Named(Port);
        await Converse(second);

        // The port would be let go for a moment after 3 s of silence.
        using (new Timer(_ => second.Master.Write("\r\npi login: "u8), null, 0, 200))
        {
            Process doctor = Start($"doctor {link} --json");
            using var found = JsonDocument.Parse(await doctor.StandardOutput.ReadToEndAsync().WaitAsync(Patience));
            await doctor.WaitForExitAsync();
            Assert.Equal((1, "held-by-service"), (doctor.ExitCode, $"{found.RootElement.GetProperty("findings")[0].GetProperty("code")}"));
        }

        const int Terminate = 15;
        Assert.Equal(0, Signal(service.Id, Terminate));
        await service.WaitForExitAsync().WaitAsync(Patience);
        Assert.Equal(0, service.ExitCode);
    }

    [Fact]
    public async Task A_socket_that_cannot_be_opened_ends_the_service_with_the_cause_and_no_stack_trace()
    {
        using var taken = UdpLink.Listen(new IPEndPoint(IPAddress.Loopback, 0));
        Process service = Start($"--link udpin://127.0.0.1:{taken.LocalPort}");

        string said = await service.StandardOutput.ReadToEndAsync().WaitAsync(Patience);
        await service.WaitForExitAsync();

        Assert.Equal(1, service.ExitCode);
        Assert.Contains("another program is using the port", said);
        Assert.DoesNotContain("   at ", said);
    }

    private static async Task Hear(Process service, params string[] awaited)
    {
        while (awaited.Length > 0)
        {
            string line = await service.StandardOutput.ReadLineAsync().WaitAsync(Patience);
            Assert.NotNull(line);
            awaited = [.. awaited.Where(words => !line.Contains(words, StringComparison.Ordinal))];
        }
    }

    /// <summary>Speaks as an autopilot, between junk and login text, until the service asks it to stop a stream.</summary>
    private static Task Converse(PseudoTerminal terminal) => Task.Run(() =>
    {
        var parser = new FrameParser();
        byte[] buffer = new byte[1024];
        void Say<T>(T message)
            where T : struct, IMessage<T> => terminal.Master.Write(
                [0xFD, 3, .. "login: "u8, .. Frame.Pack(new byte[Frame.MaxLength], message, Address.Autopilot(1), 0).Bytes]);
        while (true)
        {
            parser.Append(buffer.AsSpan(0, Read(terminal, buffer)));
            Say(new Heartbeat(Type: MavType.Quadrotor, Autopilot: MavAutopilot.Px4));
            while (parser.TryRead(out Frame frame))
            {
                if (frame.TryRead(out CommandLong command))
                {
                    Say(new CommandAck(command.Command, MavResult.Accepted));
                }

                if (command.Param2 < 0)
                {
                    return;
                }
            }
        }
    }).WaitAsync(Patience);

    private static int Read(PseudoTerminal terminal, byte[] buffer)
    {
        try
        {
            return terminal.Master.Read(buffer);
        }
        catch (IOException)
        {
            // This test was held up, and the service is reopening its silent port.
            Thread.Sleep(50);
            return 0;
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    private Process Start(string line)
    {
        string[] arguments = [.. line.Split(' '), "--config", "none", "--system-id", "1", "--state", _folder["state"]];
        _started.Add(Process.Start(new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "safepath-onboard.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
        }));
        return _started[^1];
    }
}
