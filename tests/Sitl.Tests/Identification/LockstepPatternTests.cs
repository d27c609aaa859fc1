using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Ground.Logs;
using SafePath.Mavlink;
using SafePath.Onboard;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Identification;
using SafePath.Onboard.Storage;
using SafePath.Precompute.Identification;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Px4;
using SafePath.Sitl.Tests.Faults;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.Identification;

public class LockstepPatternTests(ITestOutputHelper output)
{
    [Px4Fact]
    public void Under_real_PX4_the_built_in_physics_answers_within_the_example_profile()
    {
        MulticopterProfile example = Hop.Vehicle.Task.Profile;
        using var folder = new TempFolder();
        var settings = new Px4Settings(Px4FactAttribute.BuildDir, folder.Root, 1, new GeoPoint(-41.3, 174.8, 20), default)
        {
            Parameters = [.. OperatorParameters.For(example), ("MIS_TAKEOFF_ALT", 7)],
        };
        using var px4 = new LockstepPx4(settings, GpsKind.Rtk, seed: 1) { WindMps = new Enu(3, -2) };
        Assert.True(SpinWait.SpinUntil(px4.Boot, TimeSpan.FromMinutes(3)));
        using ILink link = px4.Process.CompanionUrl.Open();
        var log = new MemoryStream();
        var service = new VirtualService(
            new MavlinkEndpoint(link, Address.Companion(1)),
            new MemoryStore(),
            new CompanionSettings(Controller.Table, Pattern: new PatternLimits(LeastHeightM: 3)),
            log);
        var pilot = new MavlinkEndpoint(px4.Process.GroundLink, Address.GroundStation);
        var now = TimeSpan.Zero;
        void Order(CommandLong command) => pilot.Send(command with { TargetSystem = 1, TargetComponent = 1 });
        void Await(Func<bool> done, double leastS = 0)
        {
            for (TimeSpan from = now; !done() || (now - from).TotalSeconds < leastS; service.Poll(now))
            {
                Assert.True((now - from).TotalSeconds < 90, $"Gave up waiting, at {px4.Status}.");
                px4.BeginStep(BuiltInBackEnd.UnixUsAt(now += TimeSpan.FromMilliseconds(4)));
                px4.EndStep();
            }
        }

        Await(() => px4.Status.CanArm, leastS: 15);
        Order(Commands.SetMode(Px4Mode.Takeoff));
        Await(() => px4.Status is { Mode: Px4Mode.Takeoff, CanArm: true }, leastS: 1);
        Order(Commands.Arm);
        Await(() => px4.Status.Mode == Px4Mode.Hold && px4.Body.VelocityMps.Length < 0.2, leastS: 20);
        Order(Commands.SetMode(Px4Mode.Offboard));
        Await(() => px4.Status.Mode == Px4Mode.Offboard);
        Await(() => px4.Status.Mode != Px4Mode.Offboard);
        service.Stop();

        IdentifiedProfile fit = Identifier.Fit(LoggedFlight.Read(new MemoryStream(log.ToArray()), "log", null).Stretches, "log");
        output.WriteLine($"PX4 {px4.Status.Version}: {fit}");
        Assert.InRange(fit.Profile.LagS + fit.Profile.DelayS, 0.22, example.LagS + example.DelayS);
        Assert.Equal(example.DragPerS, fit.Profile.DragPerS, 0.03);
        Assert.InRange(fit.Profile.ModelErrorMps2, 0, example.ModelErrorMps2);
    }
}
