using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;

namespace SafePath.Onboard.Tests;

/// <summary>The estimate is moved by hand, so that each test meets one kind of wander at a known size.</summary>
public class WanderingGpsTests
{
    private static MulticopterPlan Plan => GpsCrossing.First.Plan;

    [Theory]
    [InlineData(4.2, true)]
    [InlineData(5.6, false)]
    public void The_pad_allows_the_bound_and_half_the_navigation_error(double offM, bool passes)
    {
        var rig = new Rig(planned: GpsCrossing.First);
        rig.Autopilot.JumpEstimate(new Enu(0, offM), counted: true);

        CheckResult pad = rig.Run(10)[Check.Pad];

        Assert.Equal(passes, pad.State == CheckState.Pass);
        Assert.Equal(GpsCrossing.First.Table.BoundM + 4, pad.Most.Value, 0.01);
    }

    [Fact]
    public void A_vehicle_beside_its_pad_rises_where_it_stands_and_is_over_the_pad_when_the_table_takes_over()
    {
        var rig = new Rig(planned: GpsCrossing.First);
        rig.Autopilot.JumpEstimate(new Enu(3.5, 0), counted: true);
        Enu stoodM = rig.Autopilot.PositionM;

        rig.Start().RunUntil(Plan.DepartS);
        while (rig.Autopilot.PositionM.Up < 1.5)
        {
            Assert.InRange((rig.Run(0.1).Autopilot.PositionM - stoodM).HorizontalLength, 0, 0.8);
        }

        rig.RunUntil(Plan.TrackFromS + 0.2);
        Assert.Equal(-3.5, (rig.Autopilot.PositionM - stoodM).East, 1.0);
        Assert.Equal((FlightPhase.Tracking, true), (rig.Status.Phase, rig.Status.GuaranteeHeld));
    }

    [Theory]
    [InlineData(0, 12)]
    [InlineData(0, 5)]
    [InlineData(-4, 7)]
    [InlineData(3, -9)]
    public void Ground_that_is_met_early_or_late_is_a_landing(double onPadM, double driftM)
    {
        var rig = new Rig(planned: GpsCrossing.First);
        rig.Autopilot.JumpEstimate(new Enu(0, 0, onPadM), counted: true);
        rig.Start().RunUntil(Plan.CruiseFromS);

        Drift(rig, driftM, overS: 25);
        while (!rig.Autopilot.OnGround)
        {
            rig.Run(0.02);
        }

        double downS = rig.PlanS;
        rig.RunToEnd();
        Assert.Equal(Plan.ArriveS - (driftM / GroundRules.TouchdownMps), downS, 3.0);
        Assert.Equal((FlightOutcome.Arrived, true, false), (rig.Status.Outcome, rig.Status.GuaranteeHeld, rig.Autopilot.Armed));
        Assert.DoesNotContain(
            rig.Setpoints, sent => sent.PlanS > downS - 1 && sent.Message.Ignore.HasFlag(SetpointFields.HorizontalPosition));
    }

    [Fact]
    public void A_vehicle_that_hangs_in_its_descent_loses_the_guarantee_before_it_could_leave_its_tube()
    {
        var rig = new Rig(planned: GpsCrossing.First);
        rig.Autopilot.JumpEstimate(new Enu(0, 0, 5), counted: true);
        rig.Start().RunUntil(Plan.TrackUntilS + 1);

        rig.Autopilot.SetParameter("MPC_Z_VEL_MAX_DN", 0);
        while (rig.Status.GuaranteeHeld && rig.PlanS < Plan.ArriveS)
        {
            rig.Run(0.02);
        }

        // The estimate's altitude plus the navigation error is the highest that the vehicle can be.
        double highestM = rig.Autopilot.PositionM.Up + rig.Autopilot.EstimateErrorM.Up + 8;
        Assert.InRange(highestM - Plan.PositionAtM(rig.PlanS).Up, Plan.Tube.HalfHeightM - 0.5, Plan.Tube.HalfHeightM);
        Assert.Equal(Cause.HeightLost, rig.Run(4).Status.Cause);
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(11, false)]
    public void The_altitude_may_wander_in_a_long_countdown_but_not_out_of_the_tube(double driftM, bool flies)
    {
        Rig rig = new Rig(planned: GpsCrossing.First).Start(inS: 40);

        Drift(rig, driftM, overS: 25);
        rig.RunUntil(Plan.CruiseFromS);

        Assert.Equal((flies, flies), (rig.Status.GuaranteeHeld, rig.Autopilot.Armed));
        Assert.Equal(flies ? 25 : 0, rig.Autopilot.PositionM.Up, 2.5);
    }

    private static void Drift(Rig rig, double upM, double overS)
    {
        for (int step = 0; step < overS / 0.02; step++)
        {
            rig.Autopilot.JumpEstimate(new Enu(0, 0, upM * 0.02 / overS), counted: false);
            rig.Run(0.02);
        }
    }
}
