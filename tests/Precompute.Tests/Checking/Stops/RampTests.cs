using SafePath.Checking.Margins;
using SafePath.Checking.Plans;
using SafePath.Checking.Plans.Stops;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Tracking;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Checking.Stops.Stoppers;

namespace SafePath.Precompute.Tests.Checking.Stops;

public class RampTests
{
    private static readonly double RampS = StopRules.RampS(Profile);

    [Fact]
    public void The_agreed_ramp_fits_the_room_and_a_tenth_less_does_not()
    {
        Assert.True(new RampMargins(Profile, RampS).FitsRoom);
        Assert.False(new RampMargins(Profile, 0.9 * RampS).FitsRoom);
    }

    [Fact]
    public void The_verdict_on_a_ramp_agrees_with_differences_of_the_reference_that_would_be_flown()
    {
        var (random, margins, budget) = (new Random(5), new RampMargins(Profile, RampS), new ErrorBudget(Profile));
        PlannedMulticopter vehicle = Surging(3);
        var stops = new PlannedStops(vehicle.Plan, Profile);
        Stretch[] stretches = Occupancies.Of([vehicle])[0].Stretches;
        int fitting = 0;
        for (int run = 0; run < 100; run++)
        {
            double fromS = double.Lerp(vehicle.Plan.CruiseFromS, vehicle.Plan.CruiseUntilS, random.NextDouble());
            PlannedStop stop = stops.From(fromS);
            Enu Fed(int ms) => stop.At(fromS + (ms / 1000.0)) is var (_, v, a) ? (a + (Profile.DragPerS * v)).Horizontal : default;
            double share = Enumerable.Range(0, (int)(1000 * RampS)).Max(ms =>
                Math.Max(Fed(ms).Length / budget.FeedForwardMps2, 1000 * (Fed(ms + 1) - Fed(ms)).Length / budget.FeedForwardRateMps3));

            bool fits = stretches.All(stretch => margins.Fits(stretch.Arc, fromS));

            Assert.True(fits ? share <= 1.00001 : share > 0.998, $"At {fromS} s the ramp uses {share} of a limit.");
            fitting += fits ? 1 : 0;
        }

        Assert.InRange(fitting, 20, 95);
    }

    [Fact]
    public void A_plan_that_never_leaves_room_to_brake_is_a_hazard_just_where_the_vehicle_has_no_stop()
    {
        PlannedMulticopter vehicle = Surging(5);
        var stops = new PlannedStops(vehicle.Plan, Profile);

        StopHazard hazard = Assert.Single(Hazards(vehicle));

        Assert.Equal(HazardCause.NoRoomToStop, hazard.Cause);
        Assert.All(hazard.Spans, span => Assert.Null(stops.First(span.FromS + StopRules.GridS)));
        for (double timeS = vehicle.Plan.DepartS; timeS < vehicle.Plan.ArriveS; timeS += 0.07)
        {
            Assert.True(stops.First(timeS) is not null || hazard.Spans.Any(span => span.FromS <= timeS && timeS <= span.UntilS));
        }
    }

    [Fact]
    public void The_longest_wait_is_the_vehicle_s_and_none_within_the_room()
    {
        PlannedMulticopter full = Enveloped(new Sketch(1, default, new Enu(200, 0)).Build());
        RampProof Proof(PlannedMulticopter vehicle) => RampProof.Of(Occupancies.Of([vehicle])[0], Profile, new RampMargins(Profile, RampS));

        Assert.Equal(new PlannedStops(full.Plan, Profile).LongestWait().WaitS, Proof(full).WaitS);
        Assert.Equal(0, Proof(Line(1, default, new Enu(200, 0))).WaitS);
    }

    [Fact]
    public void A_ramp_that_the_vehicle_would_fly_for_more_drag_than_it_has_is_refused()
    {
        PlannedMulticopter full = Enveloped(new Sketch(1, default, new Enu(200, 0)).Build());
        var slippery = new RampMargins(Profile with { DragPerS = 0.1 }, RampS);

        Assert.NotEmpty(RampProof.Of(Occupancies.Of([full])[0], Profile, slippery).Unfit);
    }

    /// <summary>Near its top speed, it surges back and forth with all of its jerk for this many times 6 s.</summary>
    private static PlannedMulticopter Surging(int times)
    {
        PlannedMulticopter vehicle =
            Enveloped(new Sketch(1, default, new Enu(300, 0)) { Pace = Profile.Plan with { SpeedMps = 4.8 } }.Build());
        double fromS = vehicle.Plan.CruiseFromS + 10;
        int[] cycle = [1, 0, -1, 0, -1, 0, 1, 0];
        Knot[] surges =
            [.. Enumerable.Range(0, 24 * times).Select(i => new Knot(fromS + (0.25 * (i + 1)), new Enu(0.156 * cycle[i % 8], 0)))];
        return vehicle with { Plan = Sketch.Add(vehicle.Plan, [new Knot(fromS, default), .. surges]) };
    }
}
