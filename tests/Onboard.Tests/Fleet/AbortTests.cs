using SafePath.Core.Protocol;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Onboard.Board;

namespace SafePath.Onboard.Tests.Fleet;

public sealed class AbortTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private StartRecords Records => StartRecords.Beside(_folder["operator.key"]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_new_process_with_no_plan_finds_the_vehicles_and_lands_them(bool badRadio)
    {
        Airfield field = new Airfield(4, badRadio).Fly().NewGround([]);

        OperationSnapshot done = field.Do(fleet => fleet.Abort());

        Assert.Equal((OperationState.Succeeded, "Abort confirmed by 4 of 4"), (done.State, done.Text));
        Assert.All(field.Run(25).Fleet.Snapshot().Vehicles, vehicle =>
        {
            Assert.True(field[vehicle.Id].Autopilot is { Armed: false, OnGround: true });
            Assert.True(vehicle.Status is { Cause: Cause.Aborted, Outcome: FlightOutcome.LandedEarly or FlightOutcome.Refused });
            Assert.Equal(StopState.Stopped, vehicle.Stop);
        });
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(4, true)]
    public void An_abort_is_sent_again_until_it_is_taken_and_a_spread_that_the_plans_do_not_cover_is_told(double deafS, bool isTold)
    {
        Airfield field = new Airfield(4).Fly();
        field.Up.Drops = frame => FleetStartTests.Is(frame, OrderKind.Abort, 2);
        field.Fleet.Abort();

        field.Run(deafS).Up.Drops = _ => false;
        OperationSnapshot done = field.Do(_ => { });

        Assert.Equal(OperationState.Succeeded, done.State);
        Assert.InRange(done.SpreadS.Value, deafS - 0.1, deafS + 0.5);
        Assert.Equal(isTold, field.Fleet.Snapshot().Warnings.Any(text => text.Contains("allow for 3 s", StringComparison.Ordinal)));
        Assert.Contains(done.Problems, text => text.EndsWith("is stopping, inside its reserve.", StringComparison.Ordinal));
    }

    [Fact]
    public void With_the_downlink_dead_the_noted_start_is_aborted_and_reported_as_unconfirmed()
    {
        Airfield field = new Airfield(1, records: Records).Fly();
        field.Down.Drops = _ => true;

        field.Run(1).NewGround([], records: Records).Fleet.Abort();

        Assert.Equal(Signal.Alarm, field.Run(0.5)[1].Signal);
        Assert.Equal([1], field.Do(_ => { }).Unconfirmed);
        Assert.True(field[1].Autopilot is { OnGround: true, Armed: false });
    }

    [Fact]
    public void Aborts_for_more_vehicles_than_the_radio_buffers_reach_every_one()
    {
        Records.Note([.. Enumerable.Range(1, 40).Select(id => new Order(OrderKind.Start, (byte)id, 7, 9))]);
        Airfield field = new Airfield(1).NewGround([], records: Records);
        HashSet<byte> reached = [];
        field.Down.Drops = _ => true;
        field.Up.Drops = frame => frame.TryRead(out Tunnel order) && order.TargetSystem != 0 && reached.Add(order.TargetSystem);

        field.Fleet.Abort();
        field.Run(3);

        Assert.Equal(40, reached.Count);
    }

    [Fact]
    public void An_abort_goes_out_on_every_link_since_one_that_is_heard_may_not_carry_it()
    {
        var (heard, other) = (MemoryLink.CreatePair(), MemoryLink.CreatePair());
        var fleet = new FleetClient([heard.A, other.A], plan: null, Signed.Key);
        byte[] status = new byte[VehicleStatus.Length];
        new VehicleStatus { Phase = FlightPhase.Tracking, Challenge = 7, StampUs = 1 }.Write(status);
        new MavlinkEndpoint(heard.B, Address.Companion(1)).Send(Tunnels.Of(VehicleStatus.PayloadType, status));

        fleet.Abort();
        fleet.Update(TimeSpan.Zero);

        Assert.All([heard.B, other.B], link =>
            Assert.True(new MavlinkEndpoint(link, default).TryReceive(out Frame frame) && FleetStartTests.Is(frame, OrderKind.Abort, 1)));
    }

    [Fact]
    public void The_note_of_starts_is_not_written_while_an_abort_is_still_being_pressed()
    {
        Airfield field = new Airfield(2, records: Records).Fly();
        field.Up.Drops = frame => FleetStartTests.Is(frame, OrderKind.Abort, 2);

        field.Fleet.Abort();

        Assert.Equal(("Abort confirmed by 1 of 2", 2), (field.Run(2).Operation.Text, Records.Aborts().Count));
        Assert.Equal([2], field.Do(_ => { }).Unconfirmed);
        Assert.Equal(2, Records.Aborts().Single().SystemId);
    }

    [Fact]
    public void A_second_abort_presses_as_long_as_the_stand_down_that_it_replaces()
    {
        Airfield field = new Airfield(1).Run(5);
        field.Fleet.Start(noticeS: 45);
        field.RunUntil(() => field.Fleet.HasStarted).Up.Drops = _ => true;
        field.Fleet.Abort();
        field.Run(1).Fleet.Abort();

        field.Run(25).Up.Drops = _ => false;

        Assert.Equal(OperationState.Succeeded, field.Do(_ => { }).State);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void An_old_abort_does_not_land_a_later_flight_even_if_it_never_arrived_before(bool withheld, bool restarted)
    {
        Airfield field = new Airfield(1).Run(5);
        byte[] old = null;
        field.Up.Drops = frame => FleetStartTests.Is(frame, OrderKind.Abort, 1) && (old = frame.Bytes.ToArray()) is not null && withheld;
        field.Do(fleet => fleet.Abort());
        if (restarted)
        {
            field[1].Restart();
        }

        field.NewGround(field.Planned).Fly()[1].Autopilot.GroundLink.Send(old);

        Assert.Equal(GuaranteeState.Held, field.Run(1).Seen(1).Guarantee);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(4)]
    [InlineData(2.5)]
    public void An_abort_while_arming_leaves_the_vehicle_disarmed_on_its_pad(double leadS)
    {
        Airfield field = new Airfield(1).Run(5);
        field.Fleet.Start();
        field.RunUntil(() => field.Operation.DepartsInS < leadS).Do(fleet => fleet.Abort());

        field.RunUntil(() => field[1].Autopilot.PositionM.Up > 0.05 || field.Seen(1).Status.Value.Phase == FlightPhase.Idle);

        Assert.True(field[1].Autopilot is { Armed: false, OnGround: true });
        Assert.Equal((FlightOutcome.Refused, GuaranteeState.None), (field.Seen(1).Status.Value.Outcome, field.Seen(1).Guarantee));
    }

    [Fact]
    public void An_abort_does_not_overrule_a_pilot_and_says_so()
    {
        Airfield field = new Airfield(1).Fly();
        new MavlinkEndpoint(field[1].Autopilot.GroundLink, Address.GroundStation)
            .Send(Commands.SetMode(Px4Mode.Hold) with { TargetSystem = 1, TargetComponent = 1 });

        OperationSnapshot done = field.Run(1).Do(fleet => fleet.Abort());

        Assert.Contains("with its pilot", done.Problems.Single());
        Assert.Equal(Px4Mode.Hold, field.Run(2)[1].Autopilot.Mode);
    }

    [Fact]
    public void An_abort_with_a_key_that_is_not_trusted_fails_with_that_cause()
    {
        Airfield field = new Airfield(1).Fly().NewGround([], Signed.Key);

        Assert.Contains("it does not trust this key", field.Do(fleet => fleet.Abort()).Problems.Single());
        Assert.Equal(GuaranteeState.Held, field.Seen(1).Guarantee);
    }

    [Fact]
    public void An_abort_that_hears_no_one_is_no_success()
    {
        Airfield field = new Airfield(1).NewGround([]);
        field.Down.Drops = _ => true;

        Assert.True(field.Do(fleet => fleet.Abort()) is { State: OperationState.Failed, Text: ['N', 'O', ' ', ..] });
    }

    [Fact]
    public void A_note_of_starts_that_is_damaged_or_cannot_be_written_is_told_and_stops_nothing()
    {
        Records.Note([new Order(OrderKind.Start, 1, ulong.MaxValue, 5), new Order(OrderKind.Start, 2, 7, 9)]);
        Records.Forget(new Order(OrderKind.Abort, 2, 7, 10));
        Assert.Equal([new Order(OrderKind.Abort, 1, ulong.MaxValue, 6)], Records.Aborts());
        string path = Directory.GetFiles(_folder.Root).Single();

        new Damage(File.ReadAllBytes(path)) { IsText = true, Cases = 150 }.Feed(bytes =>
        {
            File.WriteAllBytes(path, bytes);
            _ = Records.Aborts();
        });

        Airfield field = new Airfield(1, records: StartRecords.Beside(Path.Combine(path, "key"))).Fly();
        Assert.StartsWith("The start cannot be noted", field.Fleet.Snapshot().Faults.Single());
    }
}
