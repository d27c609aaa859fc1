using SafePath.Core;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Tests.Faults;

/// <summary>Each fault in each of its forms, held to the frames on the wire and to the simulator's truth.</summary>
public class NamedFaultTests
{
    [Theory]
    [InlineData(FaultKind.LinkLoss, 6, FlightOutcome.HandedOver)]
    [InlineData(FaultKind.LoopStall, 4, FlightOutcome.HandedOver)]
    [InlineData(FaultKind.StalePosition, 8, FlightOutcome.LandedEarly)]
    [InlineData(FaultKind.BadState, 6, FlightOutcome.LandedEarly)]
    public void Without_fresh_states_steering_stops_within_half_a_second_and_PX4_lands_and_is_never_pulled_back(
        FaultKind kind, int seeds, FlightOutcome outcome) => Each(kind, seeds, (record, flight, fault) =>
    {
        Assert.InRange(flight.Steering.Last().TimeS - fault.AtS, -0.05, 0.5);
        Assert.InRange(flight.LeftOffboardS.Value - fault.AtS, 0, 1.8);
        Assert.True(flight.Wire.Setpoints[^1].TimeS < flight.LeftOffboardS + 0.05);
        Assert.Equal(Px4Mode.Land, flight.ConditionAt(flight.LeftOffboardS.Value).Mode);
        Assert.InRange(flight.Claims.Loss.TimeS - fault.AtS, 0, 0.6);
        Assert.Equal((outcome, false, true), (record.Outcome, record.GuaranteeHeld, flight.IsDown));
    });

    [Fact]
    public void A_restarted_service_sees_an_airborne_vehicle_and_neither_steers_nor_arms() =>
        Each(FaultKind.ServiceCrash, 3, (record, flight, fault) =>
        {
            var said = flight.Wire.Statuses.First(sent => sent.Message.Cause == Cause.Restarted);

            Assert.InRange(said.TimeS - fault.UntilS, 0, 2);
            Assert.True(flight.ConditionAt(said.TimeS).Airborne);
            Assert.True(flight.OrdersS.Max() <= fault.AtS);
            Assert.Equal((FlightOutcome.HandedOver, false, true), (record.Outcome, record.GuaranteeHeld, flight.IsDown));
        });

    [Fact]
    public void When_the_pilot_takes_over_setpoints_stop_at_once_and_no_command_follows() =>
        Each(FaultKind.PilotTakeover, 3, (record, flight, fault) =>
        {
            Assert.InRange(flight.Wire.Setpoints[^1].TimeS - fault.AtS, -0.03, 0.08);
            Assert.True(flight.Wire.Commands[^1].TimeS < Hop.Plan.DepartS);
            Assert.Equal((FlightOutcome.HandedOver, false, true), (record.Outcome, record.GuaranteeHeld, flight.IsWithPilot));
            Assert.InRange((record.Truth[^1].PositionM - record.Truth[^51].PositionM).Length, 0, 1);
        });

    [Fact]
    public void A_jump_is_seen_on_its_first_state_and_not_chased_whether_the_counter_counts_wraps_or_stays() =>
        Each(FaultKind.EstimatorReset, 6, (record, flight, fault) =>
        {
            double jumpedS = flight.Wire.StatesS.First(timeS => timeS >= fault.AtS);

            Assert.Equal(jumpedS, flight.Wire.Statuses.First(sent => sent.Message.Cause == Cause.EstimateJump).StateS);
            Assert.True(flight.Steering.Last().StateS < jumpedS);
            Assert.Equal((FlightOutcome.LandedEarly, false, true), (record.Outcome, record.GuaranteeHeld, flight.IsDown));
        });

    [Theory]
    [InlineData(FaultKind.GpsLoss, "gps-lost", 0.5)]
    [InlineData(FaultKind.Overwind, "disturbance|left-table", Fault.RiseS + 3)]
    public void The_guarantee_is_reported_lost_while_the_vehicle_is_still_in_its_tube_and_it_lands(
        FaultKind kind, string cause, double withinS) => Each(kind, 4, (record, flight, fault) =>
    {
        var (lostS, why) = flight.Claims.Loss;

        Assert.Contains(why, cause.Split('|'));
        Assert.InRange(lostS - fault.AtS, 0, withinS);
        Assert.Null(MulticopterJudge.FindBreach(Hop.Vehicle, record.Truth.Where(row => row.TimeS <= lostS)));
        Assert.Equal((FlightOutcome.LandedEarly, false, true), (record.Outcome, record.GuaranteeHeld, flight.IsDown));
    });

    [Theory]
    [InlineData(FaultKind.LowBattery, "low-battery", 3)]
    [InlineData(FaultKind.Abort, "aborted", 0.2)]
    public void The_service_stops_along_its_path_and_keeps_its_guarantee_for_that_unless_PX4s_own_failsafe_acts(
        FaultKind kind, string cause, double withinS) => Each(kind, 4, (record, flight, fault) =>
    {
        double saidS = flight.Wire.Statuses.First(sent => sent.Message.Stop is not null).TimeS;

        Assert.InRange(saidS - fault.AtS, 0, withinS);
        Assert.Null(MulticopterJudge.FindBreach(Hop.Vehicle, record.Truth.Where(row => row.TimeS <= saidS)));
        if (fault.Form == FaultForm.Critical)
        {
            Assert.Equal((cause, false, "taken-over"), (flight.Claims.Stop.Cause, flight.Claims.Stop.InReserve, flight.Claims.Loss.Cause));
            Assert.Equal((FlightOutcome.HandedOver, true), (record.Outcome, flight.IsDown));
            return;
        }

        Assert.Equal((cause, true, null), (flight.Claims.Stop.Cause, flight.Claims.Stop.InReserve, flight.Claims.Loss));
        Assert.Null(MulticopterJudge.FindBreach(Hop.Vehicle, record.Truth, flight.PlannedStop));
        Assert.DoesNotContain(flight.Wire.Conditions, now => now is { Airborne: true, Mode: not Px4Mode.Offboard });
        Assert.Equal((FlightOutcome.LandedEarly, false, true), (record.Outcome, record.GuaranteeHeld, flight.IsDown));
    });

    [Theory]
    [InlineData(FaultKind.ClockStep)]
    [InlineData(FaultKind.Strangers)]
    public void A_fault_that_is_none_of_the_flights_business_changes_no_setpoint(FaultKind kind) => Each(kind, 2, (record, _, fault) =>
    {
        FlightRecord plain = Hop.Fly([], seed: 1), hit = Hop.Fly([fault], seed: 1);

        Assert.Equal(plain.Evidence.Wire.Setpoints, hit.Evidence.Wire.Setpoints);
        Assert.Equal((FlightOutcome.Arrived, true), (record.Outcome, record.GuaranteeHeld));
    });

    [Fact]
    public void With_a_full_disk_the_ground_is_told_and_the_flight_goes_on() => Each(FaultKind.DiskFull, 2, (record, flight, fault) =>
    {
        Assert.InRange(flight.Claims.LogFailingFromS.Value - fault.AtS, 0, 2);
        Assert.Equal((FlightOutcome.Arrived, true), (record.Outcome, record.GuaranteeHeld));
    });

    [Fact]
    public void Lost_and_doubled_acknowledgements_do_no_harm_and_denied_ones_keep_it_on_its_pad() =>
        Each(FaultKind.BadAcks, 3, (record, _, fault) => Assert.Equal(
            fault.Form == FaultForm.Denied ? (FlightOutcome.Refused, false) : (FlightOutcome.Arrived, true),
            (record.Outcome, record.GuaranteeHeld)));

    [Theory]
    [InlineData(FaultKind.SlowTelemetry)]
    [InlineData(FaultKind.AutopilotReboot)]
    public void Slow_states_and_a_reboot_cost_the_guarantee_at_once(FaultKind kind) =>
        Each(kind, 2, (_, flight, fault) => Assert.InRange(flight.Claims.Loss.TimeS - fault.AtS, 0, 0.6));

    [Fact]
    public void A_delay_that_grows_past_the_profiles_costs_the_guarantee_in_either_direction() =>
        Each(FaultKind.LinkDelay, 6, (_, flight, fault) => Assert.InRange(flight.Claims.Loss.TimeS - fault.AtS, 0, 2));

    [Fact]
    public void With_a_plan_but_no_start_nothing_is_sent() => Each(FaultKind.NoStart, 1, (record, flight, _) =>
    {
        Assert.Empty(flight.OrdersS);
        Assert.Equal((FlightOutcome.Refused, false), (record.Outcome, record.GuaranteeHeld));
    });

    [Fact]
    public void After_a_reboot_in_the_countdown_it_never_arms()
    {
        FlightRecord record = Hop.Fly([new Fault(FaultKind.AutopilotReboot, Hop.Plan.DepartS - 8)]);

        Assert.Empty(record.Evidence.OrdersS);
        Assert.Equal((FlightOutcome.Refused, false), (record.Outcome, record.GuaranteeHeld));
    }

    [Fact]
    public void A_rate_that_is_granted_but_not_delivered_stops_the_start()
    {
        var refusal = Assert.Throws<RefusalException>(() => Hop.Fly([new Fault(FaultKind.SlowTelemetry, FaultScript.BeforeStartS)]));

        Assert.Contains("positions arrive too slowly", refusal.Message);
    }

    [Fact]
    public void It_flies_an_autopilot_that_was_silent_until_spoken_to_with_its_origin_5_km_away_and_strangers_on_the_link()
    {
        var settings = Hop.Settings with { WaitsToBeHeard = true, OriginAwayM = 5000 };

        FlightRecord record = Hop.Fly([new Fault(FaultKind.Strangers, FaultScript.BeforeStartS)], settings: settings);

        Assert.True(Judge.Decide(Hop.Fleet, [record], "built-in", []).Passed);
        Assert.True(record.GuaranteeHeld);
        Assert.Empty(Invariants.Broken(record.Evidence));
    }

    private static void Each(FaultKind kind, int seeds, Action<FlightRecord, Evidence, Fault> check) =>
        Assert.All(Enumerable.Range(1, seeds), seed =>
        {
            FlightRecord record = Hop.Fly(kind, seed);
            Evidence flight = record.Evidence;

            Assert.Empty(Invariants.Broken(flight));
            Assert.DoesNotContain(new Duties(flight, flight.Faults[0]).All(), duty => !duty.Met);
            check(record, flight, flight.Faults[0]);
        });
}
