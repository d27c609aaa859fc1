using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Px4;
using SafePath.Sitl.Tests.Faults;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.Px4;

public sealed class LockstepTests(ITestOutputHelper output) : IDisposable
{
    private const long NoonUs = 1_767_268_800_000_000;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Px4Fact]
    public void On_a_busy_machine_PX4_answers_within_the_step_and_its_streams_keep_their_time()
    {
        using var px4 = new LockstepPx4(
            new Px4Settings(Px4FactAttribute.BuildDir, _folder["vehicle: 7's"], 7, new GeoPoint(47, 8, 400), default), GpsKind.Rtk, 1);
        Assert.True(SpinWait.SpinUntil(px4.Boot, TimeSpan.FromMinutes(3)));
        using ILink link = px4.Process.CompanionUrl.Open();
        var companion = new MavlinkEndpoint(link, Address.Companion(7));
        ChildProcess[] hogs = [.. Enumerable.Range(0, 2 * Environment.ProcessorCount)
            .Select(_ => new ChildProcess("sh", ["-c", "while :; do :; done"], _folder.Root, _folder["hog.log"]))];
        List<long> answeredAfter = [], statesUs = [];
        try
        {
            for (int step = 1; step <= 2000; step++)
            {
                companion.Send(new Timesync(0, step));
                px4.BeginStep(NoonUs + (4000 * step));
                px4.EndStep();
                while (companion.TryReceive(out Frame frame))
                {
                    answeredAfter.AddRange(frame.TryRead(out Timesync sync) && sync.ResponderNs > 0 ? [step - sync.RequesterNs] : []);
                    statesUs.AddRange(frame.TryRead(out Odometry state) && step > 1000 ? [px4.BootUs - (long)state.TimeUs] : []);
                }
            }
        }
        finally
        {
            Array.ForEach(hogs, hog => hog.Dispose());
        }

        output.WriteLine($"{answeredAfter.Count} answers, {answeredAfter.Count(steps => steps > 0)} late; ages to {statesUs.Max()} us");
        Assert.Equal(Enumerable.Repeat(0L, 2000), answeredAfter);
        Assert.InRange(statesUs.Count, 118, 122);
        Assert.InRange(statesUs.Max(), 0, 12_000);
    }

    [Px4Fact]
    public void One_wild_fix_does_not_end_a_flight()
    {
        var (result, log) = Fly(SensorFault.WildFix);

        List<GpsRawInt> fixes = Messages<GpsRawInt>(log);
        Assert.Single(fixes.Zip(fixes.Skip(1)), pair => pair.Second.LatDegE7 - pair.First.LatDegE7 > 1000);
        Assert.True(result is { Passed: true, Vehicles: [{ Outcome: "arrived", GuaranteeHeld: true }] });
    }

    [Px4Fact]
    public void A_switch_of_estimators_does_not_end_a_flight()
    {
        var (result, log) = Fly(SensorFault.EstimatorSwitch);

        Odometry[] aloft = [.. Messages<Odometry>(log).Where(state => state.ZM < -0.9 * Hop.Vehicle.Task.CruiseHeightM)];
        output.WriteLine(string.Join('\n', Messages<GpsGlobalOrigin>(log).Distinct()));
        Assert.NotEqual(aloft[0].ResetCounter, aloft[^1].ResetCounter);
        Assert.True(result is { Passed: true, Vehicles: [{ Outcome: "arrived", GuaranteeHeld: true }] });
    }

    [Px4Fact]
    public void Fixes_that_stay_wrong_end_it()
    {
        var (result, _) = Fly(SensorFault.WrongFixes);

        Assert.True(result.Vehicles is [{ Outcome: not "arrived", GuaranteeHeld: false, Disarmed: true }]);
        Assert.InRange(result.Vehicles[0].Loss.TimeS - Hop.MidCruiseS, 0, 3);
    }

    [Px4Fact]
    public void SIH_flies_in_wind_or_says_at_once_that_it_has_none()
    {
        var options = new SitlOptions { Px4BuildDir = Px4FactAttribute.BuildDir, Physics = PhysicsKind.Sih };
        string parameters = File.ReadAllText(Path.Combine(options.Px4BuildDir, "parameters.json"));
        bool hasWind = parameters.Contains("SIH_WIND_N", StringComparison.Ordinal);
        if (!hasWind)
        {
            Assert.Contains("has no wind", Assert.Throws<RefusalException>(() => Campaign.Run(Hop.Fleet, options, _folder.Root)).Message);
        }

        CampaignResult result = Campaign.Run(Hop.Fleet, hasWind ? options : options with { Winds = [WindKind.Calm] }, _folder.Root);

        Assert.True(result is { Passed: true, Physics: PhysicsKind.Sih, Clock: Onboard.Flight.ClockSource.Simulated });
    }

    private static List<T> Messages<T>(byte[] log)
        where T : struct, IMessage<T>
    {
        List<T> found = [];
        for (var reader = new TlogReader(new MemoryStream(log)); reader.TryRead(out _, out Frame frame);)
        {
            found.AddRange(frame.TryRead(out T message) ? [message] : []);
        }

        return found;
    }

    private (CampaignResult Result, byte[] Log) Fly(SensorFault fault)
    {
        CampaignResult result = Campaign.Run(
            Hop.Fleet, new SitlOptions { Px4BuildDir = Px4FactAttribute.BuildDir, SensorFault = fault }, _folder.Root);
        output.WriteLine($"{result.AutopilotVersion}: struck at {Hop.MidCruiseS:0.00} s. {result.Vehicles[0].Loss}");
        output.WriteLine(string.Join('\n', [.. result.Shown.Vehicles[0].Events.Select(each => $"{each}"), .. result.Shown.Failures]));
        return (result, File.ReadAllBytes(_folder["logs/vehicle-1/flight.tlog"]));
    }
}
