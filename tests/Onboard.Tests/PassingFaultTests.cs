using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Mavlink;

namespace SafePath.Onboard.Tests;

/// <summary>What a healthy vehicle does now and then must not end its flight.</summary>
public class PassingFaultTests
{
    [Theory]
    [InlineData("rejected")]
    [InlineData("clipped")]
    [InlineData("flags withdrawn")]
    [InlineData("no fix")]
    [InlineData("inaccurate")]
    public void One_bad_sample_every_few_seconds_ends_no_flight(string fault)
    {
        var rig = new Rig();
        int fixes = 0;
        bool IsQuiet() => !(rig.PlanS > Rig.Plan.DepartS - 8) || Math.Abs(rig.PlanS) % 3 > 0.25;
        rig.Down.Change<EstimatorStatus>(status => IsQuiet() ? status : fault switch
        {
            "rejected" => status with { Flags = status.Flags | EstimatorHealth.GpsGlitch },
            "clipped" => status with { Flags = status.Flags | EstimatorHealth.AccelerometerFault },
            "flags withdrawn" => status with { Flags = EstimatorHealth.Attitude },
            _ => status,
        });
        rig.Down.Change<GpsRawInt>(gps => ++fixes % 24 != 0 ? gps : fault switch
        {
            "no fix" => gps with { FixType = GpsFix.NoFix },
            "inaccurate" => gps with { HorizontalAccuracyMm = 9000 },
            _ => gps,
        });

        Assert.True(rig.Start().RunToEnd().Status is { Outcome: FlightOutcome.Arrived, GuaranteeHeld: true });
    }

    [Fact]
    public void A_receiver_of_which_every_second_sample_is_rejected_is_a_lasting_fault()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        int count = 0;
        rig.Down.Change<EstimatorStatus>(
            status => count++ % 4 < 2 ? status with { Flags = status.Flags | EstimatorHealth.GpsGlitch } : status);

        Assert.Equal(Cause.EstimatorFault, rig.Run(4.2).Status.Cause);
    }

    [Fact]
    public void A_switch_of_estimators_that_moves_the_estimate_by_centimetres_ends_no_flight_in_any_phase()
    {
        var random = new Random(3);
        for (double atS = Rig.Plan.DepartS - 8; atS < Rig.Plan.ArriveS; atS += 3.7)
        {
            Rig rig = new Rig(random.Next()) { WindMps = new Enu(5, 0) }.Start().RunUntil(atS);
            var (sin, cos) = Math.SinCos(random.NextDouble() * Math.Tau);
            rig.Autopilot.JumpEstimate(new Enu(0.09 * sin, 0.09 * cos, 0.04), counted: true);

            Assert.True(rig.RunToEnd().Status is { Outcome: FlightOutcome.Arrived, GuaranteeHeld: true }, $"At {atS} s: {rig.Status}");
        }
    }

    [Theory]
    [InlineData(100, true, Cause.None)]
    [InlineData(2000, true, Cause.None)]
    [InlineData(2000, false, Cause.OriginMoved)]
    [InlineData(5100, true, Cause.OriginMoved)]
    public void The_next_estimators_origin_is_converted_to_the_first_if_it_is_near(int higherMm, bool switches, Cause cause)
    {
        var rig = new Rig();
        GpsGlobalOrigin origin = default;
        rig.Down.Change<GpsGlobalOrigin>(told => origin = told);
        float downM = rig.Start().RunUntil(Story.MidCruiseS).Setpoints[^1].Message.DownM;

        rig.Down.Change<Odometry>(state => switches ? state with { ZM = state.ZM + (higherMm / 1e3f), ResetCounter = 99 } : state);
        rig.Hear(origin with { AltMm = origin.AltMm + higherMm }, Address.Autopilot(1));

        Assert.Equal(cause, rig.Run(0.12).Status.Cause);
        Assert.True(cause != Cause.None || Math.Abs(rig.Setpoints[^1].Message.DownM - downM - (higherMm / 1e3)) < 1e-4);
    }

    [Fact]
    public void A_switch_whose_new_origin_hides_a_jump_of_the_estimate_is_a_jump()
    {
        var rig = new Rig();
        GpsGlobalOrigin origin = default;
        rig.Down.Change<GpsGlobalOrigin>(told => origin = told);
        rig.Start().RunUntil(Story.MidCruiseS).Autopilot.JumpEstimate(default, counted: true);

        rig.Hear(origin with { LatDegE7 = origin.LatDegE7 + 100 }, Address.Autopilot(1));

        Assert.Equal(Cause.EstimateJump, rig.Run(0.05).Status.Cause);
    }

    [Fact]
    public void Causes_whose_numbers_are_32_apart_are_each_announced()
    {
        List<Cause> announced = [];
        var guarantee = new Flight.Monitoring.Guarantee(happened => announced.Add(happened.Cause));
        Cause[] causes = [Cause.TakenOver + 32, Cause.TakenOver + 224, Cause.TakenOver];

        Array.ForEach([.. causes, .. causes], cause => guarantee.Lose(cause));

        Assert.Equal(causes, announced);
        Assert.Equal(Cause.TakenOver, guarantee.Cause);
    }
}
