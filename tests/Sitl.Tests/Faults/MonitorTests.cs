using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Tests.Faults;

/// <summary>The evidence of a good flight is doctored, and each invariant and duty must say no.</summary>
public class MonitorTests
{
    private readonly Evidence _flight = Hop.Fly([]).Evidence;

    private Witness Wire => _flight.Wire;

    private int InCruise => Wire.Setpoints.FindIndex(sent => sent.TimeS > Hop.MidCruiseS);

    [Fact]
    public void A_setpoint_that_is_not_finite_or_over_a_limit_is_caught()
    {
        Assert.Empty(Invariants.Broken(_flight));
        var (index, good) = (InCruise, Wire.Setpoints[InCruise]);
        (SetPositionTargetLocalNed Setpoint, string Why)[] cases =
        [
            (good.Message with { EastMps2 = float.NaN }, "not finite"),
            (good.Message with { YawRad = float.PositiveInfinity }, "not finite"),
            (good.Message with { NorthMps2 = 7.1f, EastMps2 = -7.1f }, "tilt limit"),
            (good.Message with { DownMps2 = 6 }, "vertical acceleration"),
            (good.Message with { NorthMps = 5.2f, EastMps = 0 }, "speed limit"),
            (good.Message with { DownMps = -1.6f }, "climb limit"),
            (good.Message with { DownMps = 1.1f }, "descent limit"),
            (good.Message with { DownM = good.Message.DownM - 10 }, "far from the plan"),
            (good.Message with { Ignore = SetpointFields.None, NorthM = good.Message.NorthM + 10 }, "far from the plan"),
        ];

        Assert.All(cases, each =>
        {
            Wire.Setpoints[index] = good with { Message = each.Setpoint };
            Says(each.Why);
        });
    }

    [Fact]
    public void A_setpoint_that_is_repeated_or_made_from_an_old_state_is_caught()
    {
        var (index, good) = (InCruise, Wire.Setpoints[InCruise]);

        Wire.Setpoints.Insert(index, good);
        Says("no new state");
        Wire.Setpoints.RemoveAt(index);
        Wire.Setpoints[index] = good with { StateS = good.TimeS - 0.6 };
        Says("no new state");
    }

    [Fact]
    public void Arming_with_no_start_is_caught()
    {
        Wire.StartsS.Clear();

        Says("no start in force");
    }

    [Fact]
    public void Arming_again_after_the_flight_is_caught()
    {
        Wire.Commands.Add(new(Hop.Plan.ArriveS + 9, Commands.Arm));

        Says("no start in force");
    }

    [Fact]
    public void Steering_after_a_restart_is_caught_even_if_the_start_came_again()
    {
        Wire.StartsS.Add(Hop.MidCruiseS + 0.1);

        Says("no start in force", _flight with { Faults = [new Fault(FaultKind.ServiceCrash, Hop.MidCruiseS) { ForS = 0 }] });
    }

    [Fact]
    public void A_return_to_Offboard_and_the_setpoints_that_caused_it_are_caught()
    {
        Wire.Conditions.InsertRange(
            Wire.Conditions.FindIndex(now => now.TimeS > Hop.MidCruiseS),
            [new(Hop.MidCruiseS, true, Px4Mode.Land, true), new(Hop.MidCruiseS + 1, true, Px4Mode.Offboard, true)]);

        Assert.Collection(
            Invariants.Broken(_flight), text => Assert.Contains("back in it", text), text => Assert.Contains("sent a setpoint", text));
    }

    [Theory]
    [InlineData(FaultKind.PilotTakeover)]
    [InlineData(FaultKind.LinkLoss)]
    public void A_command_that_overrules_the_pilot_or_a_failsafe_is_caught(FaultKind kind)
    {
        Evidence taken = Hop.Fly(kind, 1).Evidence;

        taken.Wire.Commands.Add(new(taken.LeftOffboardS.Value + 0.1, Commands.SetMode(Px4Mode.Land)));

        Says("while the pilot or a failsafe had it", taken);
    }

    [Fact]
    public void A_guarantee_that_comes_back_is_caught()
    {
        int index = Wire.Statuses.FindIndex(sent => sent.TimeS > Hop.MidCruiseS);
        var said = Wire.Statuses[index];
        Wire.Statuses[index] = said with { Message = said.Message with { GuaranteeHeld = false, Cause = Cause.LeftSet } };

        Says("held again");
    }

    [Fact]
    public void A_stop_that_is_back_inside_its_reserve_is_caught()
    {
        Evidence stopped = Hop.Fly(FaultKind.Abort, 1).Evidence;
        int index = stopped.Wire.Statuses.FindIndex(sent => sent.Message.Stop is not null) + 1;
        var said = stopped.Wire.Statuses[index];
        StopStatus lost = said.Message.Stop.Value with { InReserve = false };
        stopped.Wire.Statuses[index] = said with { Message = said.Message with { Stop = lost } };

        Says("had lost the guarantee, and reported a stop inside its reserve", stopped);
    }

    [Fact]
    public void A_vehicle_left_in_the_air_and_a_service_that_threw_are_caught()
    {
        Wire.Conditions.Add(new(Hop.Plan.ArriveS + 60, true, Px4Mode.Hold, true));
        Wire.Thrown = new InvalidOperationException("out of order");

        Assert.Collection(
            Invariants.Broken(_flight), text => Assert.Contains("out of order", text), text => Assert.Contains("neither", text));
    }

    [Fact]
    public void A_slow_drift_of_the_estimate_which_no_service_can_see_is_caught_as_a_false_guarantee()
    {
        var creepM = new Enu(0.006, 0);
        Fault[] drift =
        [
            .. Enumerable.Range(0, 600).Select(step =>
                new Fault(FaultKind.EstimatorReset, Hop.Plan.TrackFromS + (0.04 * step), FaultForm.Uncounted) { Vector = creepM }),
        ];

        Says("shown as held when it left its tube", Hop.Fly(drift).Evidence);
    }

    [Fact]
    public void A_service_that_flies_on_as_if_nothing_had_happened_fails_a_duty_of_every_fault_that_needs_a_response()
    {
        FaultKind[] harmless = [FaultKind.ClockStep, FaultKind.Strangers, FaultKind.BadAcks, FaultKind.Random, FaultKind.Covered];

        Assert.All(Enum.GetValues<FaultKind>().Except(harmless), kind => Assert.All(
            new Duties(_flight, new Fault(kind, Hop.MidCruiseS) { ForS = 1 }).All()
                .Where(duty => !duty.What.Contains("on the ground") && !duty.What.Contains("goes on")),
            duty => Assert.False(duty.Met, duty.What)));
    }

    [Fact]
    public void A_service_that_gives_up_over_a_harmless_fault_fails_its_duty()
    {
        Evidence landed = Hop.Fly(FaultKind.GpsLoss, 1).Evidence;

        Assert.False(Assert.Single(new Duties(landed, new Fault(FaultKind.ClockStep, Hop.MidCruiseS)).All()).Met);
    }

    private void Says(string why, Evidence flight = null) => Assert.Contains(why, Assert.Single(Invariants.Broken(flight ?? _flight)));
}
