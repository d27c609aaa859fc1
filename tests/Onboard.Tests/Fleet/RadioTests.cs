using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Scenarios;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Precompute.Planning;
using Xunit.Abstractions;

namespace SafePath.Onboard.Tests.Fleet;

/// <summary>Whole fleets on each kind of link. These are the figures of docs/evidence/results.md.</summary>
public class RadioTests(ITestOutputHelper output)
{
    private const int DefaultRate = 1200, LowRate = 300;

    /// <summary>Ten short flights side by side.</summary>
    private static readonly Lazy<PlannedVehicle[]> Ten = new(() =>
    {
        using var folder = new TempFolder();
        IEnumerable<string> vehicles = Enumerable.Range(1, 10).Select(id => $$"""
            { "id": {{id}}, "profile": "quad", "cruiseHeightM": 6, "arriveByS": 0, "start": { "eastM": {{20 * id}}, "northM": 0 },
              "goal": { "eastM": {{20 * id}}, "northM": 30, "radiusM": 5 } }
            """);
        File.WriteAllText(folder["ten.json"], $$"""
            { "origin": { "latDeg": 47.4, "lonDeg": 8.5, "amslM": 489 }, "separationM": 5, "vehicles": [{{string.Join(',', vehicles)}}],
              "profiles": { "quad": {{File.ReadAllText(Repository.Example("quad.profile.json"))}} },
              "area": [{ "eastM": 0, "northM": -20 }, { "eastM": 220, "northM": -20 }, { "eastM": 220, "northM": 50 },
                { "eastM": 0, "northM": 50 }] }
            """);
        return [.. FleetPlanner.Plan(ScenarioFile.Load(folder["ten.json"]), _ => Crossing.First.Table).Vehicles];
    });

    private readonly HashSet<string> _warnings = [];
    private int _steps;

    [Theory]
    [InlineData(nameof(RadioKind.WiFi), 10, DefaultRate)]
    [InlineData(nameof(RadioKind.SikPairs), 10, DefaultRate)]
    [InlineData(nameof(RadioKind.SharedLine), 2, DefaultRate)]
    [InlineData(nameof(RadioKind.SharedLine), 6, LowRate)]
    public void A_fleet_that_fits_its_link_uploads_starts_and_shows_every_guarantee_throughout(string kind, int count, int streamBytesPerS)
    {
        RadioKind radio = kind switch
        {
            nameof(RadioKind.WiFi) => RadioKind.WiFi,
            nameof(RadioKind.SikPairs) => RadioKind.SikPairs,
            _ => RadioKind.SharedLine,
        };
        var field = new Airfield(Ten.Value[..count], radio, streamBytesPerS, loaded: false);

        field.Fleet.Upload(DateTimeOffset.UnixEpoch);
        Finish(field);
        output.WriteLine($"Uploaded in {field.NowS:0} s");

        Assert.Equal(1, Fly(field));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData(3, DefaultRate)]
    [InlineData(7, LowRate)]
    [InlineData(10, LowRate)]
    public void A_link_that_is_too_slow_is_named_before_the_start_and_the_fleet_still_flies(int count, int streamBytesPerS)
    {
        var field = new Airfield(Ten.Value[..count], RadioKind.SharedLine, streamBytesPerS);

        string warning = Assert.Single(field.Run(10).Fleet.Snapshot().Warnings);

        Assert.StartsWith($"serial:///dev/ttyUSB0:57600 is too slow to show the guarantee of {count} vehicles throughout", warning);
        Assert.Contains("MAV_0_RATE", warning);
        Assert.True(Fly(field) > 0);
    }

    [Fact]
    public void On_a_line_that_loses_a_fifth_an_abort_of_ten_is_taken_within_the_usual_spread()
    {
        var random = new Random(1);
        Airfield field = new Airfield(Ten.Value, RadioKind.SharedLine, LowRate).Fly();
        field.Up.Drops = field.Down.Drops = _ => random.Next(5) == 0;
        field.Up.DelayS = field.Down.DelayS = 0.5;

        OperationSnapshot done = field.Do(fleet => fleet.Abort());

        Assert.Equal(OperationState.Succeeded, done.State);
        Assert.InRange(done.SpreadS.Value, 0.1, Scenario.UsualAbortSpreadS);
    }

    [Fact]
    public void Slower_statuses_keep_a_link_from_overflowing()
    {
        int Lost(RadioKind radio)
        {
            Airfield field = new Airfield(Ten.Value, radio, LowRate).Fly().Run(3);
            int before = field.Down.Overflows;
            return field.Run(8).Down.Overflows - before;
        }

        int fitted = Lost(RadioKind.SharedLine), unfitted = Lost(RadioKind.SharedLine with { Url = "udpin://127.0.0.1:14550" });

        output.WriteLine($"Frames lost in 8 s of flight: {fitted} with the link's rate given, and {unfitted} without");
        Assert.Equal(0, fitted);
        Assert.True(unfitted > 100);
    }

    [Fact]
    public void A_slow_radio_whose_rate_is_not_given_is_named_by_its_delay()
    {
        var field = new Airfield(Ten.Value[..4], RadioKind.SharedLine with { Url = "udpin://127.0.0.1:14550" }, DefaultRate);

        string warning = Assert.Single(field.Run(20).Fleet.Snapshot().Warnings);

        Assert.StartsWith("udpin://127.0.0.1:14550 is too slow", warning);
        Assert.Contains("?bytesPerS=N", warning);
    }

    [Fact]
    public void The_pace_outlasts_the_command_that_set_it_and_a_hello_of_the_first_release_lifts_it()
    {
        RadioKind slow = RadioKind.SharedLine with { Url = "udpin://127.0.0.1:14550?bytesPerS=600" };
        Airfield field = new Airfield([Crossing.First], slow, LowRate).Fly();
        int statuses = 0;
        field.Down.Drops = frame =>
            (statuses += frame.TryRead(out Tunnel tunnel) && tunnel.PayloadType == VehicleStatus.PayloadType ? 1 : 0) < 0;
        int CountFor(double seconds)
        {
            statuses = 0;
            field.Run(seconds);
            return statuses;
        }

        // A status comes at the first step after its second is up, so each window is a little longer than whole seconds.
        field.Up.Drops = _ => true;
        field.Run(5);
        Assert.InRange(CountFor(4.1), 4, 6);

        field.Up.Drops = _ => false;
        field.NewGround(field.Planned);
        Assert.InRange(CountFor(2.1), 2, 3);

        field.Up.Drops = _ => true;
        field.Run(5);
        byte[] released = new byte[Hello.Length];
        new Hello(1, 0, false).Write(released);
        new MavlinkEndpoint(field[1].Autopilot.GroundLink, GroundLink.Own).Send(Tunnels.Of(Hello.PayloadType, released));
        field.Run(1);
        Assert.InRange(CountFor(2), 9, 11);
    }

    [Fact]
    public void A_service_of_the_first_release_reads_the_same_hello_with_an_allowance_as_without()
    {
        byte[] payload = new byte[Hello.LengthWithAllowance];
        var hello = new Hello(-7, 9, true) { AllowanceBytesPerS = 300 };

        hello.Write(payload);

        Assert.Equal(hello, Hello.Read(payload));
        Assert.Equal([1, 1, .. BitConverter.GetBytes(-7L), 0, 0, 0, 0, 0, 0, 0, 9], payload[..18]);
    }

    [Fact]
    public void An_upload_whose_answers_alone_are_dropped_names_the_limit_of_PX4s_routing()
    {
        var field = new Airfield(2, loaded: false);
        field.Down.Drops = frame => frame.MessageId == FileTransferProtocol.Info.Id && frame.Sender.System == 2;

        string problem = field.Do(fleet => fleet.Upload(DateTimeOffset.UnixEpoch)).Problems.Single();

        Assert.StartsWith("Vehicle 2 answers the ground, but not the upload", problem);
    }

    /// <summary>For what share of the time in the air a guarantee was shown. None may rest on a status that is truly old.</summary>
    private double Fly(Airfield field)
    {
        int looks = 0, held = 0;
        double oldestS = 0;
        field.Run(8).NewGround(field.Planned).Fleet.Start();
        Finish(field);
        output.WriteLine($"{field.Fleet.Snapshot().Links[0]}");
        field.RunUntil(() => field.AnyHasArmed).RunUntil(
            () =>
            {
                foreach (int id in field.Planned.Select(planned => planned.Task.Id).Where(id => field[id].Autopilot.PositionM.Up > 0.3))
                {
                    VehicleClient seen = field.Fleet[id];
                    double trueAgeS = field[id].Autopilot.Elapsed.TotalSeconds - (seen.Status.Value.StampUs / 1e6);
                    Assert.False(seen.IsGuaranteed && trueAgeS > 0.5);
                    (looks, held, oldestS) = (looks + 1, held + (seen.IsGuaranteed ? 1 : 0), Math.Max(oldestS, seen.StatusAgeS.Value));
                }

                NoteWarnings(field);
                return field.Planned.All(planned => field.Fleet[planned.Task.Id].Status.Value.Outcome == FlightOutcome.Arrived);
            },
            mostS: 120);
        output.WriteLine($"Shown for {100.0 * held / looks:0.0} % of {looks} looks, and the oldest status was {oldestS:0.00} s old");
        return (double)held / looks;
    }

    private void Finish(Airfield field)
    {
        field.RunUntil(
            () =>
            {
                NoteWarnings(field);
                return !field.Fleet.IsBusy;
            },
            mostS: 300);
        Assert.True(field.Operation.State == OperationState.Succeeded, string.Join('\n', field.Operation.Problems));
    }

    private void NoteWarnings(Airfield field) => _warnings.UnionWith(_steps++ % 50 == 0 ? field.Fleet.Snapshot().Warnings : []);
}
