using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;

namespace SafePath.Ground.Tests.Fleet;

/// <summary>The ground before a scripted service, whose clock is 100 s ahead of the ground's.</summary>
public class StatusTests
{
    private static readonly VehicleStatus Held = new() { Phase = FlightPhase.Tracking, GuaranteeHeld = true, Challenge = 7 };
    private static readonly VehicleStatus Lost = Held with { GuaranteeHeld = false, Cause = Cause.LeftSet };

    private static readonly VehicleStatus Stopping = Held with
    {
        Phase = FlightPhase.Aborting,
        Outcome = FlightOutcome.LandedEarly,
        GuaranteeHeld = false,
        Cause = Cause.LowBattery,
        Stop = new StopStatus(Cause.LowBattery, -31.25, InReserve: true),
    };

    private readonly FleetClient _fleet;
    private readonly MavlinkEndpoint _service;
    private readonly Hello _hello;

    public StatusTests()
    {
        var (near, far) = MemoryLink.CreatePair();
        (_fleet, _service) = (new FleetClient([near], plan: null, SigningKey.Create()), new MavlinkEndpoint(far, Address.Companion(1)));
        _fleet.Update(TimeSpan.Zero);
        Assert.True(_service.TryReceive(out Frame frame));
        Assert.True(frame.TryRead(out Tunnel tunnel));
        Bytes128 payload = tunnel.Payload;
        _hello = Hello.Read(payload).Value;
    }

    [Fact]
    public void A_guarantee_is_unknown_until_a_round_trip_has_bounded_its_age()
    {
        Assert.Equal(GuaranteeState.Unknown, Hear(Held, madeS: 0.01, atS: 0.02));
        Reply(_hello.Token + 1_000_000_007, madeS: 0.02, atS: 0.03);
        Assert.Equal(GuaranteeState.Unknown, At(0.04));

        Reply(_hello.Token, madeS: 0.02, atS: 0.05);

        Assert.Equal(GuaranteeState.Held, At(0.48));
        Assert.Equal(GuaranteeState.Unknown, At(0.5));
    }

    [Fact]
    public void A_stop_is_in_its_reserve_only_on_fresh_word_and_on_the_ground_for_as_long_as_the_vehicle_is_heard()
    {
        (StopState, string) Shown(GuaranteeState tube)
        {
            Assert.Equal(GuaranteeState.Lost, tube);
            VehicleState vehicle = new FleetStatus(_fleet.Snapshot(), []).Vehicles[0];
            return (vehicle.Stop, vehicle.Alerts[0]);
        }

        VehicleStatus down = Stopping with { Phase = FlightPhase.Idle };
        VehicleStatus taken = down with { Cause = Cause.TakenOver, Stop = Stopping.Stop.Value with { InReserve = false } };
        Tie();

        Assert.Equal((StopState.Stopping, "Stopping, inside its reserve: low-battery"), Shown(Hear(Stopping, madeS: 1, atS: 1.05)));
        Assert.Equal((StopState.Unknown, "It began a stop, and its word is late: low-battery"), Shown(At(1.5)));
        Hear(down, madeS: 2, atS: 2.05);
        Assert.Equal((StopState.Stopped, "Stopped, inside its reserve: low-battery"), Shown(At(6.5)));
        Assert.Equal(StopState.Unknown, Shown(At(6.6)).Item1);
        Assert.Equal((StopState.Lost, "Guarantee lost: taken-over"), Shown(Hear(taken, madeS: 7, atS: 7.05)));
    }

    [Fact]
    public void A_reader_that_knows_no_stops_reads_a_stopping_vehicle_as_one_that_has_given_up_its_tube()
    {
        byte[] payload = new byte[VehicleStatus.LengthWithStop];
        Stopping.Write(payload);

        Assert.Equal(Stopping, VehicleStatus.Read(payload));
        Assert.Equal(Stopping with { Stop = null }, VehicleStatus.Read(payload.AsSpan(0, 85)));
    }

    [Fact]
    public void A_status_that_was_queued_on_its_way_is_as_old_as_its_stamp_and_not_its_arrival()
    {
        Tie();

        Assert.Equal(GuaranteeState.Unknown, Hear(Held, madeS: 1, atS: 1.6));
        Assert.True(_fleet.Snapshot().Vehicles[0] is { IsHeard: true, StatusAgeS: >= 0.6 and < 0.63 });
        Assert.Equal(GuaranteeState.Held, Hear(Held, madeS: 1.7, atS: 1.75));
    }

    [Fact]
    public void A_lost_guarantee_stays_lost_through_reordering_and_silence()
    {
        Tie();

        Assert.Equal(GuaranteeState.Lost, Hear(Lost, madeS: 1.1, atS: 1.15));
        Assert.Equal(GuaranteeState.Lost, Hear(Held, madeS: 1, atS: 1.2));
        Assert.Equal(GuaranteeState.Lost, At(60));
    }

    [Fact]
    public void A_late_status_of_a_dead_run_is_dropped_and_one_that_keeps_coming_is_a_second_vehicle()
    {
        Tie();

        Assert.Equal(GuaranteeState.None, Hear(new VehicleStatus { Challenge = 8 }, madeS: -99, atS: 1.1));
        Assert.Equal(GuaranteeState.None, Hear(Held, madeS: 1, atS: 1.2));
        Assert.Empty(_fleet.Snapshot().Vehicles[0].Alerts);

        Hear(Held, madeS: 7, atS: 7);
        Assert.Contains(new Alert(true, "Two services answer under this id"), _fleet.Snapshot().Vehicles[0].Alerts);
    }

    [Fact]
    public void After_the_grounds_clock_has_stood_still_no_status_passes_for_young()
    {
        Tie();

        Assert.Equal(GuaranteeState.Unknown, Hear(Held, madeS: 30, atS: 1));
    }

    [Fact]
    public void Under_any_delays_a_guarantee_shown_as_held_was_held_half_a_second_before()
    {
        var random = new Random(1);
        Tie();
        int shown = 0;
        var statuses = Enumerable.Range(1, 3000).Select(i => (MadeS: i / 5.0, AtS: (i / 5.0) + (2 * Math.Pow(random.NextDouble(), 4))));
        double newestS = 0;
        foreach (var (madeS, atS) in statuses.OrderBy(status => status.AtS))
        {
            newestS = Math.Max(newestS, madeS);
            bool held = Hear(Held, madeS, atS) == GuaranteeState.Held;
            Assert.False(held && atS - newestS > 0.5);
            shown += held ? 1 : 0;
        }

        Assert.InRange(shown, 2000, 2990);
    }

    [Theory]
    [InlineData(VehicleStatus.PayloadType)]
    [InlineData(HelloReply.PayloadType)]
    [InlineData(CheckPage.PayloadType)]
    public void Damaged_reports_crash_neither_a_snapshot_nor_an_abort(ushort type)
    {
        Tie();
        byte[] sample = new byte[128];
        (Lost with { StampUs = 1 << 30 }).Write(sample);
        if (type == HelloReply.PayloadType)
        {
            new HelloReply(_hello.Token, true, 7, 1 << 30, 1L << 50, 3, 4, 5).Write(sample);
        }
        else if (type == CheckPage.PayloadType)
        {
            CheckPage.Write(sample, 2, [CheckResult.AtMost(Check.Pad, 2, 1), CheckResult.Holds(Check.Plan, false)]);
            Hear(new VehicleStatus { Blocker = Blocker.NotOnPad, Challenge = 7 }, madeS: 0.1, atS: 0.1);
        }

        double nowS = 1;
        new Damage(sample).Feed(bytes =>
        {
            _service.Send(Tunnels.Of(type, bytes.AsSpan(0, Math.Min(128, bytes.Length))));
            _fleet.Abort([1]);
            _ = (At(nowS += 0.01), Hello.Read(bytes));
        });

        Assert.Equal(OperationKind.Abort, _fleet.Snapshot().Operation.Kind);
    }

    private static long StampUs(double groundS) => (long)(1e6 * (groundS + 100));

    private void Tie()
    {
        Hear(Held, madeS: 0.01, atS: 0.02);
        Reply(_hello.Token, madeS: 0.02, atS: 0.04);
    }

    private void Reply(long token, double madeS, double atS)
    {
        byte[] payload = new byte[HelloReply.Length];
        new HelloReply { Token = token, Challenge = 7, StampUs = StampUs(madeS) }.Write(payload);
        _service.Send(Tunnels.Of(HelloReply.PayloadType, payload));
        At(atS);
    }

    private GuaranteeState Hear(VehicleStatus status, double madeS, double atS)
    {
        byte[] payload = new byte[status.Stop is null ? VehicleStatus.Length : VehicleStatus.LengthWithStop];
        (status with { StampUs = StampUs(madeS) }).Write(payload);
        _service.Send(Tunnels.Of(VehicleStatus.PayloadType, payload));
        return At(atS);
    }

    private GuaranteeState At(double nowS)
    {
        _fleet.Update(TimeSpan.FromSeconds(nowS));
        return _fleet.Snapshot().Vehicles.Single().Guarantee;
    }
}
