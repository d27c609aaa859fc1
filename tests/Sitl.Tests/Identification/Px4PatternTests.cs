using System.Diagnostics;
using System.Runtime.InteropServices;
using SafePath.Core.Frames;
using SafePath.Ground.Logs;
using SafePath.Mavlink;
using SafePath.Onboard.Logging;
using SafePath.Precompute.Identification;
using SafePath.Sitl.Px4;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.Identification;

public class Px4PatternTests(ITestOutputHelper output)
{
    [Px4Fact]
    public void On_real_PX4_in_wind_the_service_flies_the_pattern_and_its_log_replays_and_gives_the_simulated_drag()
    {
        using var folder = new TempFolder();
        using var px4 = new Px4Instance(new Px4Settings(Px4FactAttribute.BuildDir, folder["px4"], 1, new GeoPoint(47.4, 8.5, 490), default)
        {
            DragPerS = 0.4,
            Parameters = [("COM_OF_LOSS_T", 0.5), ("COM_RC_OVERRIDE", 3), ("COM_OBL_RC_ACT", 4), ("MIS_TAKEOFF_ALT", 7)],
        });
        px4.WaitUntilReady(TimeSpan.FromSeconds(60));
        using var service = new ChildProcess(
            Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet")),
            [
                Path.Combine(AppContext.BaseDirectory, "safepath-onboard.dll"), "--link", px4.CompanionUrl.ToString(), "--system-id", "1",
                "--config", "none", "--state", folder.Root, "--identify", "--identify-duration", "40", "--identify-height", "3",
            ],
            folder.Root,
            folder["service.log"]);
        var pilot = new MavlinkEndpoint(px4.GroundLink, Address.GroundStation);
        void Order(CommandLong command) => pilot.Send(command with { TargetSystem = 1, TargetComponent = 1 });
        bool Said(string text) => service.LogTail(100).Contains(text, StringComparison.Ordinal);
        void Await(Func<bool> done)
        {
            for (var clock = Stopwatch.StartNew(); !done(); Thread.Sleep(100))
            {
                Assert.True(clock.Elapsed.TotalSeconds < 90, $"Gave up waiting, at {px4.Status}.\n{service.LogTail()}");
            }
        }

        Await(() => Said("climb and hover"));
        Order(Commands.SetMode(Px4Mode.Takeoff));
        Await(() => px4.Status is { Mode: Px4Mode.Takeoff, CanArm: true });
        Order(Commands.Arm);
        px4.SetWind(px4.HasWind == true ? new Enu(3, -2) : default);
        Await(() => Said("select Offboard") && px4.Status is { Mode: Px4Mode.Hold, Truth.VelocityMps.Length: < 0.4 });
        px4.TakeTruth();
        Order(Commands.SetMode(Px4Mode.Offboard));
        Await(() => px4.Status.Mode == Px4Mode.Offboard);
        Await(() => px4.Status.Mode != Px4Mode.Offboard);
        service.Dispose();

        IReadOnlyList<TruthSample> truth = px4.TakeTruth();
        double radiusM = truth.Max(sample => (sample.PositionM - truth[0].PositionM).HorizontalLength);
        double speedMps = truth.Max(sample => sample.VelocityMps.HorizontalLength);
        output.WriteLine($"{service.LogTail()}\n{radiusM:0.0} m, {speedMps:0.0} m/s");
        Assert.True(Said("Identify done") && px4.Status.Mode == Px4Mode.Hold && radiusM < 20 && speedMps < 6);
        byte[] log = File.ReadAllBytes(folder["logs/00001-flight.tlog"]);
        Assert.True(Replay.Run(new MemoryStream(log), "log") is { Matches: true, Closed: true, SetpointsMatched: > 1800 });
        IdentifiedProfile fit = Identifier.Fit(LoggedFlight.Read(new MemoryStream(log), "log", null).Stretches, "log");
        output.WriteLine($"{fit}\n{log.Length} bytes");
        Assert.InRange(fit.Profile.LagS + fit.Profile.DelayS, 0.22, 0.32);
        Assert.Equal(0.4, fit.Profile.DragPerS, 0.07);
    }
}
