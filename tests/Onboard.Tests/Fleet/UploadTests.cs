using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Sitl.Harness;
using Xunit.Abstractions;

namespace SafePath.Onboard.Tests.Fleet;

public class UploadTests(ITestOutputHelper output)
{
    private static readonly DateTimeOffset Today = new(2026, 6, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>The same flight under another id.</summary>
    private static PlannedVehicle[] Replanned =>
        [Crossing.First with { Plan = Crossing.First.Plan with { FleetStartS = Crossing.First.Plan.FleetStartS - 1 } }];

    [Theory]
    [InlineData(1, false, 1)]
    [InlineData(1, true, 10)]
    [InlineData(4, true, 1)]
    public void An_upload_finishes_over_a_slow_radio_even_with_loss_delay_duplicates_and_reordering(int count, bool bad, int seeds)
    {
        // Waiting for each answer would take over 1.5 s for each of the table's 239-byte parts.
        double mostS = count * (15 + ((bad ? 0.3 : 0.08) * Crossing.First.Table.Bytes.Length / 239));
        for (int seed = 1; seed <= seeds; seed++)
        {
            var field = new Airfield(count, bad, seed, loaded: false);

            OperationSnapshot done = field.Do(fleet => fleet.Upload(Today));

            output.WriteLine($"{count} vehicles, seed {seed}: {field.NowS:0.0} s for {field.Seen(1).Upload.TotalBytes} bytes each");
            Assert.Equal((OperationState.Succeeded, 0), (done.State, field.Up.Overflows));
            Assert.All(field.Fleet.Snapshot().Vehicles, vehicle => Assert.True(vehicle.HoldsPlan));
            Assert.InRange(field.NowS, 0, mostS);
        }
    }

    [Fact]
    public void What_is_onboard_is_not_sent_again()
    {
        var field = new Airfield(1);

        field.Do(fleet => fleet.Upload(Today));
        Assert.Equal(new UploadProgress(UploadState.Stored, 0, 0, false, null), field.Seen(1).Upload);

        long before = field.Up.Bytes;
        field.NewGround(Replanned).Do(fleet => fleet.Upload(Today));
        Assert.True(field.Seen(1) is { HoldsPlan: true, Upload: { State: UploadState.Stored, SendsTable: false } });
        Assert.InRange(field.Up.Bytes - before, 1, 1000 + (2 * FlightPlanFile.Encode(Crossing.First.Plan).Length));
    }

    [Theory]
    [InlineData(9999, 1960)]
    [InlineData(1960, 1960)]
    public void The_operator_can_go_back_to_an_old_plan_whatever_the_laptops_clock_says(int firstYear, int secondYear)
    {
        var field = new Airfield(1);

        field.NewGround(Replanned).Do(fleet => fleet.Upload(Today.AddYears(firstYear - Today.Year)));
        Assert.True(field.Seen(1).HoldsPlan);
        field[1].Restart();
        field.NewGround(field.Planned).Do(fleet => fleet.Upload(Today.AddYears(secondYear - Today.Year)));

        Assert.True(field.Seen(1).HoldsPlan);
    }

    [Theory]
    [InlineData("restart")]
    [InlineData("fade")]
    [InlineData("long fade")]
    public void An_upload_outlasts_a_restart_of_the_service_and_a_fade_of_the_link(string trouble)
    {
        var field = new Airfield(1, loaded: false);
        field.Fleet.Upload(Today);
        Assert.InRange(field.Run(4).Seen(1).Upload.SentBytes, 1, Crossing.First.Table.Bytes.Length);

        if (trouble == "restart")
        {
            field[1].Restart();
        }
        else
        {
            field.Up.Drops = field.Down.Drops = _ => true;
            field.Run(trouble == "fade" ? 8 : 25);
            field.Up.Drops = field.Down.Drops = _ => false;
        }

        Assert.Equal(OperationState.Succeeded, field.Do(_ => { }).State);
    }

    [Fact]
    public void A_silent_vehicle_is_named_and_holds_up_no_other()
    {
        var field = new Airfield(2, loaded: false);
        field[1].IsStalled = true;

        OperationSnapshot done = field.Do(fleet => fleet.Upload(Today));

        Assert.Equal((OperationState.Failed, true), (done.State, field.Seen(2).HoldsPlan));
        Assert.StartsWith("Vehicle 1 is not reached: its autopilot is heard, and its onboard service is silent", done.Problems.Single());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_vehicle_that_does_not_trust_the_key_is_sent_nothing_and_says_so(bool trustsAnother)
    {
        var field = new Airfield(1, loaded: false);
        field[1].Restart(settings => settings with { Keys = trustsAnother ? Signed.Keys : TrustedKeys.None });
        field.Up.Drops = frame => frame.MessageId == FileTransferProtocol.Info.Id ? throw new InvalidOperationException() : false;

        Assert.Contains($"does not trust the key {SimulatorKey.Key.Public}", field.Do(fleet => fleet.Upload(Today)).Problems.Single());
        Assert.Equal(!trustsAnother, field.Seen(1).Status.Value.Blocker == Blocker.NoTrustedKey);
    }

    [Fact]
    public void An_upload_to_a_flying_vehicle_is_refused_and_the_flight_goes_on()
    {
        Airfield field = new Airfield(1).Fly().NewGround(Replanned);

        Assert.Contains("refused while armed", field.Do(fleet => fleet.Upload(Today)).Problems.Single());
        Assert.True(field.Seen(1) is { HoldsPlan: false, Guarantee: GuaranteeState.Held });
    }

    [Fact]
    public void During_an_upload_a_service_takes_under_a_twentieth_of_the_radio_for_its_reports()
    {
        var field = new Airfield(4, loaded: false);
        field.Fleet.Upload(Today);
        long bytes = 0;
        field.Down.Drops = frame => (bytes += frame.MessageId == Tunnel.Info.Id && frame.Sender.System == 4 ? frame.Bytes.Length : 0) < 0;

        field.Run(20);

        Assert.InRange(bytes / 20, 50, 5760 / 20);
    }
}
