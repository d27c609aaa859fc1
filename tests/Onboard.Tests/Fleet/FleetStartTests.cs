using SafePath.Core;
using SafePath.Core.Protocol;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Onboard.Identification;
using SafePath.Sitl.Harness;
using Xunit.Abstractions;

namespace SafePath.Onboard.Tests.Fleet;

public class FleetStartTests(ITestOutputHelper output)
{
    public static bool Is(Frame frame, OrderKind kind, int id) =>
        frame.TryRead(out Tunnel tunnel) && (tunnel.PayloadType, tunnel.TargetSystem) == ((ushort)kind, id);

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void A_fleet_that_is_ready_starts_at_one_time_that_is_the_vehicles_own(bool badRadio, int seeds)
    {
        for (int seed = 1; seed <= seeds; seed++)
        {
            Airfield field = new Airfield(4, badRadio, seed).Run(4);
            field.NewGround(field.Planned).Fleet.Start();
            double noticeS = field.RunUntil(() => field.Operation.DepartsInS is not null).Operation.DepartsInS.Value, fromS = field.NowS;
            double confirmedS = field.RunUntil(() => field.Fleet.HasStarted).NowS - fromS;

            OperationSnapshot done = field.Do(_ => { });

            output.WriteLine($"seed {seed}: notice {noticeS:0.0} s, confirmed in {confirmedS:0.0} s");
            Assert.Equal(OperationState.Succeeded, done.State);
            Assert.All(field.Fleet.Snapshot().Vehicles, each => Assert.Equal(done.FleetStartUnixUs, each.Status.Value.FleetStartUnixUs));
            Assert.True(field.Run(2).AnyHasArmed);
        }
    }

    [Theory]
    [InlineData("parameter", "Vehicle 2 is not ready: a parameter is unfit or unread; COM_OBL_RC_ACT: fail")]
    [InlineData("silent", "Vehicle 2 is not ready: its autopilot is heard, and its onboard service is silent")]
    [InlineData("deaf", "Vehicle 1 is not ready: it does not answer the ground")]
    [InlineData("other plan", "Vehicle 1 is not ready: it holds another plan")]
    [InlineData("other key", "Vehicle 2 is not ready: it does not trust the key")]
    [InlineData("identify", "Vehicle 2 is not ready: the service runs with --identify")]
    [InlineData("short notice", "A notice of 10 s leaves no time")]
    public void If_one_is_not_ready_no_one_is_sent_a_start(string trouble, string said)
    {
        var field = new Airfield(2);
        var first = Crossing.First;
        Action cause = trouble switch
        {
            "parameter" => () => field[2].Autopilot.SetParameter("COM_OBL_RC_ACT", 0),
            "silent" => () => field[2].IsStalled = true,
            "deaf" => () => field.Run(5).Up.Drops = _ => true,
            "other plan" => () => field.NewGround([first with { Plan = first.Plan with { FleetStartS = -99 } }, field.Planned[1]]),
            "other key" => () => field[2].Restart(settings => settings with { Keys = Signed.Keys }),
            "identify" => () => field[2].Restart(settings => settings with { Pattern = new PatternLimits() }),
            _ => () => field.Run(1),
        };
        cause();

        OperationSnapshot done = field.Run(10).Do(fleet => fleet.Start(trouble == "short notice" ? 10 : null));

        Assert.Equal((OperationState.Failed, "Not started. No vehicle was sent a start"), (done.State, done.Text));
        Assert.StartsWith(said, done.Problems[0]);
        Assert.All(field.Run(1).Fleet.Snapshot().Vehicles, vehicle => Assert.Equal(0, vehicle.Status?.LastOrderUs ?? 0));
    }

    [Theory]
    [InlineData("start lost", false, "Vehicle 2 did not confirm the start.")]
    [InlineData("start lost", true, "Vehicle 2 did not confirm the start.")]
    [InlineData("confirmation lost", false, "Vehicle 2 did not confirm the start.")]
    [InlineData("confirmation lost", true, "Vehicle 2 did not confirm the start.")]
    [InlineData("refuses", false, "Vehicle 2 refused the start: a parameter is unfit or unread.")]
    [InlineData("restarts", true, "Vehicle 2 now reports from another run of its service, which does not have the start.")]
    [InlineData("drops out", true, "Vehicle 2 has stood down: parameter-changed.")]
    [InlineData("cancelled at once", true, "The start was cancelled.")]
    [InlineData("cancelled later", true, "The start was cancelled.")]
    public void If_one_does_not_confirm_or_drops_out_all_are_stood_down_before_anyone_arms(string trouble, bool badRadio, string said)
    {
        Airfield field = new Airfield(2, badRadio).Run(8);
        field.Up.Drops = frame => trouble is "start lost" or "refuses" && Is(frame, OrderKind.Start, 2);
        field.Fleet.Start();
        field.RunUntil(() =>
            trouble is "restarts" or "drops out" or "cancelled later" ? field.Fleet.HasStarted : field.Operation.DepartsInS > 0);
        field.Down.Drops = frame => trouble == "confirmation lost" && frame.Sender.System == 2 && field.Operation.DepartsInS is not null;
        if (trouble is "refuses" or "drops out")
        {
            field[2].Autopilot.SetParameter("COM_OBL_RC_ACT", 0);
            field.Up.Drops = frame => Is(frame, OrderKind.Start, 2) && field.Seen(2).IsReady;
        }
        else if (trouble == "restarts")
        {
            field[2].Restart();
        }
        else if (trouble.StartsWith("cancelled", StringComparison.Ordinal))
        {
            field.Fleet.Cancel();
        }

        OperationSnapshot done = field.Do(_ => { });

        Assert.Equal((OperationState.Failed, "Not started. Every vehicle has confirmed that it stands down"), (done.State, done.Text));
        Assert.Equal([said], done.Problems);
        Assert.False(field.Run(5).AnyHasArmed);
        Assert.All(field.Fleet.Snapshot().Vehicles, vehicle => Assert.Equal(FlightPhase.Idle, vehicle.Status.Value.Phase));
    }

    [Fact]
    public void A_stand_down_that_is_not_confirmed_is_named_loudly_before_the_vehicle_would_arm()
    {
        Airfield field = new Airfield(2).Run(5);
        field.Fleet.Start();
        double departS = field.RunUntil(() => field.Operation.DepartsInS > 0).NowS + field.Operation.DepartsInS.Value;
        field.Down.Drops = frame => frame.Sender.System == 2;
        field.Up.Drops = frame => Is(frame, OrderKind.Abort, 2);

        field.RunUntil(() => field.Operation.Unconfirmed.Count > 0);
        Assert.InRange(departS - field.NowS, StartOrder.NoticeS, 60);
        OperationSnapshot done = field.Do(_ => { });

        Assert.Equal((OperationState.Failed, "NOT STARTED, AND THE STAND-DOWN IS NOT CONFIRMED"), (done.State, done.Text));
        Assert.Equal([2], done.Unconfirmed);
        Assert.StartsWith("VEHICLE 2 HAS NOT CONFIRMED THE ABORT AND MAY FLY", done.Problems[1]);
        Assert.True(field.Seen(2).Alerts[0].IsAlarm);
        Assert.Equal((false, true), (field[1].HasArmed, field.Run(30)[2].HasArmed));
    }

    [Fact]
    public void A_stand_down_that_gets_through_only_after_the_take_off_is_not_called_no_start()
    {
        Airfield field = new Airfield(1).Run(5);
        field.Fleet.Start();
        field.RunUntil(() => field.Fleet.HasStarted).Up.Drops = _ => field[1].Autopilot.PositionM.Up < 1;

        OperationSnapshot done = field.Do(fleet => fleet.Cancel());

        Assert.Equal((OperationState.Failed, "STOOD DOWN TOO LATE: vehicle 1 has taken off"), (done.State, done.Text));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_service_that_dies_in_the_countdown_stands_the_others_down_and_a_lost_radio_does_not(bool serviceDies)
    {
        Airfield field = new Airfield(2).Run(5);
        field.Fleet.Start();
        field.RunUntil(() => field.Fleet.HasStarted)[2].IsStalled = serviceDies;
        field.Down.Drops = frame => !serviceDies && frame.Sender.System == 2;

        OperationSnapshot done = field.Do(_ => { });

        Assert.Equal((!serviceDies, !serviceDies), (done.State == OperationState.Succeeded, field.Run(2).AnyHasArmed));
        Assert.StartsWith(serviceDies ? "Vehicle 2 counts as dropped out" : "Vehicle 2 confirmed, and is now silent", done.Problems[0]);
    }

    [Fact]
    public void A_refused_start_is_not_tried_again_over_another_operators_abort()
    {
        Airfield field = new Airfield(1).Run(5);
        field.Up.Drops = frame => Is(frame, OrderKind.Start, 1) && field.Seen(1).IsReady;
        field.Fleet.Start();
        field.RunUntil(() => field.Operation.DepartsInS > 0)[1].Autopilot.SetParameter("COM_OBL_RC_ACT", 0);
        field.RunUntil(() => field.Seen(1).Status.Value.StartRefusal != Blocker.None).Up.Drops = frame => Is(frame, OrderKind.Start, 1);
        field[1].Autopilot.SetParameter("COM_OBL_RC_ACT", 4);
        VehicleStatus status = field.Run(1.5).Seen(1).Status.Value;
        byte[] abort = new Order(OrderKind.Abort, 1, status.Challenge, status.StampUs).Sign(SimulatorKey.Key);

        new MavlinkEndpoint(field[1].Autopilot.GroundLink, Address.GroundStation)
            .Send(Tunnels.Of((ushort)OrderKind.Abort, abort, Address.Companion(1)));
        field.Run(0.1).Up.Drops = _ => false;

        Assert.Equal(["Vehicle 1 has taken an order that this command did not send."], field.Do(_ => { }).Problems);
        Assert.False(field.Run(20).AnyHasArmed);
    }

    [Fact]
    public void A_start_that_arrives_after_its_own_stand_down_stays_dead_and_a_new_one_flies()
    {
        Airfield field = new Airfield(1).Run(5);
        byte[] late = null;
        field.Up.Drops = frame => Is(frame, OrderKind.Start, 1) && (late = frame.Bytes.ToArray()) is not null;
        Assert.Empty(field.Do(fleet => fleet.Start(noticeS: 40)).Unconfirmed);

        field[1].Autopilot.GroundLink.Send(late);

        Assert.False(field.Run(45).AnyHasArmed);
        Assert.Contains(field.Seen(1).Messages, message => message.Text == "Order refused: old, or not for this vehicle");
        field.Up.Drops = _ => false;
        Assert.True(field.NewGround(field.Planned).Fly().AnyHasArmed);
    }

    [Fact]
    public void No_second_operation_begins_during_a_start_but_an_abort_of_one_vehicle_stands_all_down()
    {
        Airfield field = new Airfield(2).Run(5);
        field.Fleet.Start();
        field.RunUntil(() => field.Fleet.HasStarted);

        Assert.Throws<RefusalException>(() => field.Fleet.Start());
        Assert.Throws<RefusalException>(() => field.Fleet.Upload(default));
        Assert.Equal("Abort confirmed by 2 of 2", field.Do(fleet => fleet.Abort([2])).Text);
        Assert.False(field.Run(40).AnyHasArmed);
    }

    [Fact]
    public void Each_change_of_state_is_told_as_status_text()
    {
        Airfield field = new Airfield(1, loaded: false).Run(6);
        field.Do(fleet => fleet.Upload(default));

        field.Fly().Do(fleet => fleet.Abort());
        field.RunUntil(() => !field[1].Autopilot.Armed).Run(2);

        string[] wanted =
            ["Not ready: no plan is stored", "Plan stored", "Ready to start", "Start accepted", "Taking off", "Aborted", "Landed"];
        var told = field.Seen(1).Messages
            .Select(message => wanted.FirstOrDefault(text => message.Text.StartsWith(text, StringComparison.Ordinal)));
        Assert.Equal(wanted, told.OfType<string>());
    }
}
