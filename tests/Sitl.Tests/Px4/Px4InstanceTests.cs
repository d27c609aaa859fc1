using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.Px4;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.Px4;

public sealed class Px4InstanceTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [LinuxFact]
    public void A_folder_that_is_no_PX4_build_is_refused_with_what_it_lacks()
    {
        string Refusal(string buildDir) => Assert.Throws<Px4Exception>(() => new Px4Instance(Settings(buildDir))).Message;

        Assert.Contains("does not exist", Refusal(_folder["absent"]), StringComparison.Ordinal);
        Assert.Contains("no bin/px4", Refusal(_folder.Root), StringComparison.Ordinal);
        Directory.CreateDirectory(_folder["bin"]);
        File.WriteAllText(_folder["bin/px4"], "");
        Assert.Contains("no SIH quadrotor", Refusal(_folder.Root), StringComparison.Ordinal);
    }

    [Px4Fact]
    public void Real_PX4_starts_on_its_pad_on_loopback_forwards_drifts_with_the_wind_and_stops()
    {
        var settings = Settings(Px4FactAttribute.BuildDir);
        using var px4 = new Px4Instance(settings);
        px4.WaitUntilReady(TimeSpan.FromSeconds(60));
        output.WriteLine($"PX4 {px4.Status.Version}, pad {px4.PadM}");
        Assert.Matches(@"^\d+\.\d+\.\d+\S* \([0-9a-f]{10}\)$", px4.Status.Version);
        Assert.InRange((px4.PadM - settings.PadM).Length, 0, 0.4);
        Assert.InRange((px4.Status.Truth.Value.PositionM - px4.PadM).Length, 0, 0.02);
        Assert.InRange((DateTimeOffset.UtcNow - px4.Status.Clock.Value.Utc).TotalSeconds, 0, 10);
        var port = new Uri(px4.CompanionUrl.ToString()).Port;
        Assert.Equal(
            IPAddress.Loopback, IPGlobalProperties.GetIPGlobalProperties().GetActiveUdpListeners().Single(e => e.Port == port).Address);

        using var pilot = new Pilot(px4, settings.SystemId);
        pilot.Until(() => pilot.TunnelsFromGround > 0 && pilot.Latest is not null);
        pilot.Command(Commands.SetMode(Px4Mode.Offboard));
        pilot.Until(() => px4.Status is { Mode: Px4Mode.Offboard, CanArm: true });
        pilot.Wait(0.5);
        pilot.Command(Commands.Arm);
        pilot.Until(() => px4.Status is { Armed: true, Landed: false, Truth.PositionM.Up: > 2 });

        // Held level, the vehicle takes on the speed of the air at the rate of its drag.
        Enu wind = px4.HasWind == true ? new(6, -4) : default;
        px4.SetWind(wind);
        pilot.Wait(1.5);
        px4.TakeTruth();
        pilot.Wait(2);
        var truth = px4.TakeTruth();
        var (first, last) = (truth[0], truth[^1]);
        var spanS = (last.BootTime - first.BootTime).TotalSeconds;
        var expected = wind + (Math.Exp(-settings.DragPerS * spanS) * (first.VelocityMps - wind));
        Assert.InRange((last.VelocityMps - expected).HorizontalLength, 0, 0.5);
        Assert.InRange((truth.Count - 1) / spanS, 45, 51);

        // A wrong stamp would show as a position that the velocity does not explain.
        Assert.All(truth.Zip(truth.Skip(1)), pair => Assert.InRange(
            (pair.Second.PositionM - pair.First.PositionM
                - ((pair.Second.BootTime - pair.First.BootTime).TotalSeconds * pair.First.VelocityMps)).Length,
            0, 0.05));

        px4.Dispose();
        Assert.False(Directory.Exists($"/proc/{px4.ProcessId}"));
        Assert.Throws<Px4Exception>(px4.ThrowIfFailed);
        Assert.Empty(Directory.EnumerateFiles(settings.WorkDir, "*.ulg", SearchOption.AllDirectories));
    }

    private Px4Settings Settings(string buildDir) =>
        new(buildDir, _folder["vehicle: 7's"], 7, new GeoPoint(47.4, 8.5, 490), new Enu(30, -40)) { DragPerS = 0.4 };

    /// <summary>A companion that asks for level flight 5 m up, and a ground station that keeps calling it.</summary>
    private sealed class Pilot : IDisposable
    {
        private readonly Px4Instance _px4;
        private readonly MavlinkEndpoint _companion;
        private readonly MavlinkEndpoint _ground;
        private readonly CommandClient _commands;
        private readonly Stopwatch _clock = Stopwatch.StartNew();

        public Pilot(Px4Instance px4, byte system)
        {
            _px4 = px4;
            _companion = new MavlinkEndpoint(px4.CompanionUrl.Open(), Address.Companion(system));
            _ground = new MavlinkEndpoint(px4.GroundLink, Address.GroundStation);
            _commands = new CommandClient(_companion, Address.Autopilot(system));
        }

        public int TunnelsFromGround { get; private set; }

        public Odometry? Latest { get; private set; }

        public void Dispose() => _companion.Link.Dispose();

        public void Command(CommandLong command)
        {
            _commands.Start(command, _clock.Elapsed);
            Until(() => _commands.State != RequestState.Pending);
            Assert.Equal(RequestState.Succeeded, _commands.State);
        }

        public void Wait(double simulatedS)
        {
            var end = _px4.Status.Clock.Value.BootTime + TimeSpan.FromSeconds(simulatedS);
            Until(() => _px4.Status.Clock.Value.BootTime >= end);
        }

        public void Until(Func<bool> done)
        {
            var system = _companion.Self.System;
            for (var deadline = _clock.Elapsed + TimeSpan.FromSeconds(60); !done(); Thread.Sleep(20))
            {
                Assert.True(_clock.Elapsed < deadline, $"Gave up waiting, at {_px4.Status}.");
                _px4.ThrowIfFailed();
                _ground.Send(new Tunnel(40_000, system, 191));
                _companion.Send(new SetPositionTargetLocalNed(
                    DownM: -5, Ignore: (SetpointFields)2363, TargetSystem: system, TargetComponent: 1, CoordinateFrame: MavFrame.LocalNed));
                while (_companion.TryReceive(out var frame))
                {
                    _commands.Handle(frame, _clock.Elapsed);
                    TunnelsFromGround += frame.TryRead(out Tunnel _) ? 1 : 0;
                    Latest = frame.TryRead(out Odometry odometry) ? odometry : Latest;
                }

                _commands.Update(_clock.Elapsed);
            }
        }
    }
}
