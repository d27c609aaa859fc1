using SafePath.Checking.Margins;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Tests.Independence;

/// <summary>The two derivations give the same figures, over all that a profile's file may hold.</summary>
public class AgreementTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void Both_derivations_agree_for_any_multicopter()
    {
        for (int i = 0; i < 500; i++)
        {
            MulticopterProfile profile = AnyMulticopter();
            var (first, second, levelM) = (new ErrorBudget(profile), new MulticopterMargins(profile), Within(0.1, 10));
            var (planned, required) = (PlanRequirements.For(profile, levelM), TubeMargins.Requirements(profile, levelM));

            Agree(first.MinStepS, second.ShortestStepS);
            Agree(first.MaxStepS, second.LongestStepS);
            Agree(first.TiltAccelMps2, second.HorizontalThrustMps2);
            Agree(first.ControlMps2, second.FeedbackMps2);
            Agree(first.PushMps2, second.DisturbanceMps2);
            Agree(first.BoundM(levelM), second.BoundM(levelM));
            Agree(planned.Tube.RadiusM, required.Tube.RadiusM);
            Agree(planned.Tube.ColumnRadiusM, required.Tube.ColumnRadiusM);
            Agree(planned.Tube.HalfHeightM, required.Tube.HalfHeightM);
            Agree(planned.HighestHandOverM, required.HighestHandOverM);
            Agree(planned.RouteVerticalAccelMps2, required.RouteVerticalAccelMps2);
            Agree(7 + GroundRules.ArrivalSlackS(profile), TubeMargins.LatestTouchdownS(profile, 7));
        }
    }

    [Fact]
    public void Both_derivations_size_the_same_reserves_and_none_shrinks_higher_up_or_in_a_faster_climb()
    {
        for (int i = 0; i < 500; i++)
        {
            MulticopterProfile profile = AnyMulticopter() with { Failsafe = i % 5 == 0 ? null : AnyEnvelope() };
            Tube tube = Tube.For(profile, Within(0.1, 10));
            var (heightM, velocityMps) = (Within(0, 200), new Enu(Within(0, 50), 0, Within(0, 10) - Within(0, 10)));
            Reserve first = new Reserves(profile, tube).At(7, new Enu(0, 0, heightM), velocityMps);
            var second = new ReserveMargins(profile, tube, StopRules.RampS(profile));
            Ceiling ceiling = second.CeilingOver(heightM, velocityMps.Up);
            Ceiling higher = second.CeilingOver(heightM + Within(0, 20), velocityMps.Up + Within(0, 2));

            Agree(first.RadiusM, second.RadiusM(velocityMps.East));
            Agree(first.ToM.East, velocityMps.East * second.AheadS(velocityMps.East));
            foreach (double elapsedS in Enumerable.Range(0, 23).Select(step => step * (first.SunkS(0) - 7) / 20))
            {
                Assert.Equal(first.TopAtM(7 + elapsedS), ceiling.AtM(elapsedS), 1e-9 * (1 + first.TopM + elapsedS));
                Assert.True(higher.AtM(elapsedS) >= ceiling.AtM(elapsedS) - 1e-9);
            }
        }
    }

    [Fact]
    public void Both_derivations_slow_the_clock_alike_and_the_checker_confirms_the_ramp_of_any_multicopter()
    {
        for (int i = 0; i < 200; i++)
        {
            MulticopterProfile profile = AnyMulticopter();
            double rampS = StopRules.RampS(profile), elapsedS = rampS * _random.NextDouble();
            var second = new RampMargins(profile, rampS);
            var (first, clock) = (new ClockRamp(rampS).At(elapsedS), second.Clock(elapsedS, elapsedS > rampS / 2));

            Agree(first.RunS, clock.RunS);
            Agree(first.Rate, clock.Rate);
            Agree(first.RatePerS, clock.SlopePerS);
            Assert.True(second.FitsRoom, $"{profile}");
        }
    }

    [Fact]
    public void Both_derivations_agree_for_any_unicycle()
    {
        for (int i = 0; i < 500; i++)
        {
            UnicycleProfile profile = AnyUnicycle();
            var (first, second, levelM) = (new UnicycleBudget(profile), new UnicycleMargins(profile), Within(0.01, 10));

            Agree(first.MinStepS, second.ShortestStepS);
            Agree(first.MaxStepS, second.LongestStepS);
            Agree(first.RoundingRad, second.PoseErrorRad);
            Agree(first.DriftM(first.MaxStepS), second.DriftM(first.MaxStepS));
            Agree(first.BoundM(levelM), second.BoundM(levelM));
            Agree(first.RoundingM, second.PoseErrorM);
        }

        UnicycleProfile last = AnyUnicycle();
        Agree(UnicycleTable.Unproven(last, 1).SinglePrecisionRangeM, new UnicycleMargins(last).SinglePrecisionRangeM);
    }

    private static void Agree(double first, double second) => Assert.Equal(first, second, 1e-9 * (1 + Math.Abs(first)));

    /// <summary>Often at an end, and otherwise mostly small, as real figures are.</summary>
    private double Within(double least, double most) =>
        double.Lerp(least, most, Math.Pow(Math.Clamp((1.2 * _random.NextDouble()) - 0.1, 0, 1), 3));

    private MulticopterProfile AnyMulticopter() => new()
    {
        MaxTiltDeg = Within(5, 60),
        DragPerS = Within(0, 2),
        LagS = Within(0.05, 1),
        DelayS = Within(0, 0.5),
        ControlPeriodS = Within(0.01, 0.1),
        WindMps = Within(0, 100),
        ModelErrorMps2 = Within(0, 20),
        PositionRateErrorMps = Within(0, 5),
        NavigationErrorM = Within(0, 50),
        VerticalErrorM = Within(0.01, 50),
        ClockErrorS = Within(0, 10),
        Plan = new ReferenceLimits(Within(0.1, 50), Within(0.1, 20), Within(0.05, 50), Within(0.1, 10), Within(0.1, 10)),
    };

    private FailsafeEnvelope AnyEnvelope() => new()
    {
        RunOnS = Within(0, 10),
        BrakeMps2 = Within(0.1, 20),
        StrayM = Within(0, 50),
        StrayS = Within(0, 5),
        HoldS = Within(0, 20),
        SinkMps = Within(0.1, 10),
        SlowBelowM = Within(0, 50),
        LandMps = Within(0.1, 5),
    };

    private UnicycleProfile AnyUnicycle()
    {
        double[] speedsMps = [.. new[] { Within(0, 500), Within(0.001, 500), Within(0.001, 500), Within(0.001, 500) }.Order()];
        double[] turnsRadS = [.. new[] { Within(0.001, 50), Within(0.001, 50) }.Order()];
        return new UnicycleProfile
        {
            Limits = new UnicycleLimits(speedsMps[0], speedsMps[3], turnsRadS[1]),
            Plan = new UnicycleLimits(speedsMps[1], speedsMps[2], turnsRadS[0]),
            WindMps = Within(0, 100),
            TurnErrorRadS = Within(0, 50),
            ControlPeriodS = Within(0.001, 1),
        };
    }
}
