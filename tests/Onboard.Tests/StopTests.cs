using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Tests;

/// <summary>The <see cref="Rig"/> holds the true vehicle to its stop's tube at every step at which the ground is told so.</summary>
public class StopTests
{
    private static MulticopterPlan Plan => Rig.Plan;

    private static Dictionary<string, double> InstantsS { get; } = new()
    {
        ["spin-up"] = Plan.DepartS - 0.6,
        ["lift-off"] = Plan.DepartS + 0.1,
        ["take-off"] = Plan.DepartS + 1.5,
        ["hover"] = Plan.TrackFromS - 2,
        ["hand-over"] = Plan.TrackFromS - 0.28,
        ["climb"] = Plan.CruiseFromS - 3,
        ["run-up"] = Plan.CruiseFromS + 2,
        ["cruise"] = Plan.CruiseFromS + 8,
        ["slowing"] = Plan.CruiseUntilS - 7,
        ["descent"] = Plan.CruiseUntilS + 3,
        ["landing"] = Plan.TrackUntilS + 1,
        ["touchdown"] = Plan.ArriveS,
    };

    public static TheoryData<string, Cause> Instants
    {
        get
        {
            TheoryData<string, Cause> rows = [];
            foreach (var (index, instant) in InstantsS.Keys.Index())
            {
                rows.Add(instant, index % 2 == 0 ? Cause.LowBattery : Cause.Aborted);
            }

            return rows;
        }
    }

    [Theory]
    [MemberData(nameof(Instants))]
    public void In_every_phase_a_stop_keeps_the_guarantee_in_the_profile_s_wind_down_to_the_ground(string instant, Cause cause)
    {
        Rig rig = new Rig { WindMps = new Enu(-3.6, 4.8) }.Start().RunUntil(InstantsS[instant]);
        double askedS = rig.PlanS;

        Ask(rig, cause);
        rig.RunToEnd();

        var told = rig.Statuses.SkipWhile(sent => sent.Status.Stop is null).Select(sent => sent.Status).ToList();
        Assert.All(told, status => Assert.True(status is { Stop.InReserve: true, GuaranteeHeld: false } && status.Cause == cause));
        Assert.All(told, status => Assert.True(status is { Phase: FlightPhase.Aborting or 0, Outcome: FlightOutcome.LandedEarly }));
        Assert.InRange(rig.Stop.Value.FromS - askedS, 0.25, instant is "run-up" or "slowing" ? StopRules.MaxWaitS : 0.6);
        Assert.True(rig.Autopilot is { OnGround: true, Armed: false });
        Assert.Equal(StopState.Stopped, Readiness.Stop(rig.Ground));
        Assert.DoesNotContain(rig.Commands, sent => sent.Message == Commands.SetMode(Px4Mode.Land));
    }

    [Fact]
    public void A_stop_begins_after_all_that_has_been_fed_forward_and_choosing_it_allocates_nothing()
    {
        Story story = new Story().Start().RunUntil(Plan.CruiseFromS + 8);
        Observation last = default;
        story.Stepped = (seen, _) => last = seen;
        story.RunUntil(story.PlanS + 0.01);
        new Story { Meddle = seen => seen with { AbortUs = seen.Autopilot.Landed == true ? null : 1 } }.Start().RunUntil(Plan.TrackFromS);
        story.Events.EnsureCapacity(32);

        long before = GC.GetAllocatedBytesForCurrentThread();
        story.Core.Step(last with { Sample = null, AbortUs = 1 });
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal(0, allocated);
        Assert.Equal(story.PlanS + 0.1 + 0.2 + 0.01, story.Status.Stop.Value.FromS, 1e-6);
    }

    [Fact]
    public void Flying_a_stop_allocates_nothing()
    {
        Rig Flown()
        {
            Rig rig = new Rig().Start().RunUntil(Plan.CruiseFromS + 2);
            Ask(rig, Cause.LowBattery);
            rig.Run(0.5).BytesAllocated = 0;
            return rig.RunUntil(rig.Stop.Value.ArriveS);
        }

        Flown();

        Assert.Equal(0, Flown().BytesAllocated);
    }

    [Theory]
    [InlineData(8, Cause.Aborted)]
    [InlineData(2.5, Cause.Aborted)]
    [InlineData(2.5, Cause.LowBattery)]
    public void A_vehicle_that_stays_on_its_pad_is_inside_its_reserve_until_it_is_carried_off(double leadS, Cause cause)
    {
        Rig rig = new Rig().Start().RunUntil(Plan.DepartS - leadS);

        Ask(rig, cause);

        Assert.True(rig.RunUntil(Plan.DepartS + 5).Autopilot is { OnGround: true, Armed: false });
        Assert.Equal((FlightOutcome.Refused, StopState.Stopped), (rig.Status.Outcome, Readiness.Stop(rig.Ground)));
        rig.Autopilot.JumpEstimate(new Enu(6, 0), counted: false);
        Assert.Equal((StopState.Lost, cause), (Readiness.Stop(rig.Run(0.1).Ground), rig.Status.Cause));
    }

    [Fact]
    public void A_jump_of_the_estimate_in_a_stop_loses_the_guarantee_and_lands()
    {
        Rig rig = Stopping();

        rig.Autopilot.JumpEstimate(new Enu(2, 0), counted: true);

        Assert.Equal((Px4Mode.Land, Cause.EstimateJump), (rig.Run(0.2).Autopilot.Mode, rig.Status.Cause));
        Assert.Equal(StopState.Lost, Readiness.Stop(rig.RunToEnd().Ground));
    }

    [Fact]
    public void A_stop_that_loses_its_guarantee_for_a_mild_cause_goes_on_until_the_operator_aborts()
    {
        Rig rig = Stopping();

        rig.Hear(new ParamValue(ParameterValue.Real(40).Bits, 1, 0, "MPC_TILTMAX_AIR", ParameterType.Real32), Address.Autopilot(1));

        Assert.Equal((Px4Mode.Offboard, StopState.Lost), (rig.Run(3).Autopilot.Mode, Readiness.Stop(rig.Ground)));
        Assert.InRange((rig.Autopilot.PositionM - rig.Stop.Value.At(rig.PlanS).PositionM).Length, 0, 1.5);
        Assert.Equal(Px4Mode.Land, rig.Send(rig.Order(OrderKind.Abort)).Run(0.2).Autopilot.Mode);
    }

    [Fact]
    public void A_second_cause_does_not_begin_a_second_stop()
    {
        Rig rig = Stopping();
        StopStatus? first = rig.Status.Stop;

        rig.Fleet.Abort();

        Assert.Equal((first, OperationState.Succeeded), (rig.Run(1).Status.Stop, rig.Fleet.Operation.State));
    }

    [Fact]
    public void A_service_that_falls_silent_in_a_stop_is_no_longer_said_to_be_in_its_reserve()
    {
        Rig rig = Stopping();

        rig.IsStalled = true;

        Assert.Equal(StopState.Unknown, Readiness.Stop(rig.Run(0.52).Ground));
    }

    [Fact]
    public void The_autopilot_s_own_loop_flies_the_stop_too_with_no_guarantee()
    {
        Story story = new Story(Controller.Autopilot).Start().RunUntil(Plan.CruiseFromS + 8);

        story.Meddle = seen => seen with { AbortUs = 1 };

        Assert.True(story.RunUntil(story.PlanS + 1).Status is { Phase: FlightPhase.Aborting, Stop.InReserve: false });
    }

    [Fact]
    public void Where_no_stop_fits_soon_enough_the_vehicle_lands_with_the_guarantee_lost()
    {
        // For 8 s the plan shakes at the limit of its jerk.
        Trajectory smooth = Plan.Trajectory;
        double fromS = Plan.CruiseFromS + 6.5;
        IEnumerable<Knot> shaking = Enumerable.Range(0, 1601)
            .Select(i => new Knot(fromS + (i / 200.0), new Enu(0, i % 2 == 0 ? 0 : i % 8 is 1 or 7 ? 0.003 : -0.003)));
        Knot[] knots = [.. smooth.Knots.Where(knot => knot.TimeS < fromS || knot.TimeS > fromS + 8).Concat(shaking).OrderBy(k => k.TimeS)];
        var story = new Story();
        story.Core.Load(new Flight.Multicopters.MulticopterMission(
            7, Plan with { Trajectory = new Trajectory(smooth.StartM, knots) }, Crossing.First.Table));
        story.Start().RunUntil(fromS - 0.5);
        Assert.True(story.Status.GuaranteeHeld);

        story.Meddle = seen => seen with { AbortUs = 1 };

        Assert.True(story.RunUntil(fromS - 0.4).Status is { Cause: Cause.Aborted, GuaranteeHeld: false, Stop: null });
        Assert.Equal(AutopilotRequest.Land, story.Requests[^1].Request);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void A_vehicle_that_stops_beside_its_pad_ends_its_glide_and_comes_straight_down(double afterS)
    {
        var rig = new Rig(planned: GpsCrossing.First);
        rig.Autopilot.JumpEstimate(new Enu(3.5, 0), counted: true);
        rig.Start().RunUntil(GpsCrossing.First.Plan.DepartS + afterS);
        Enu wasM = rig.Autopilot.PositionM;

        rig.Fleet.Abort();

        Assert.InRange((rig.RunToEnd().Autopilot.PositionM - wasM).HorizontalLength, 0, 0.8);
        Assert.Equal(StopState.Stopped, Readiness.Stop(rig.Ground));
    }

    private static Rig Stopping()
    {
        Rig rig = new Rig().Start().RunUntil(Plan.CruiseFromS + 8);
        Ask(rig, Cause.LowBattery);
        Assert.Equal(StopState.Stopping, Readiness.Stop(rig.Run(2).Ground));
        return rig;
    }

    private static void Ask(Rig rig, Cause cause)
    {
        if (cause == Cause.Aborted)
        {
            rig.Fleet.Abort();
        }
        else
        {
            rig.Down.Change<SysStatus>(status => status with { BatteryPercent = 19 });
        }
    }
}
