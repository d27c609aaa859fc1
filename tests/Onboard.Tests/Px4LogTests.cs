using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Tests;

/// <summary>The monitor's thresholds against what real PX4 sent.</summary>
public class Px4LogTests
{
    private static MulticopterTable Table => Crossing.First.Table;

    [Theory]
    [InlineData("px4-acceleration-steps.tlog", 0, Cause.None)]
    [InlineData("px4-offboard-loss.tlog", 0, Cause.None)]
    [InlineData("px4-acceleration-steps.tlog", 0.25, Cause.EstimateJump)]
    public void No_estimate_of_PX4_is_unusable_or_a_jump_and_a_quarter_of_a_metre_added_is_one(string log, double jumpM, Cause cause)
    {
        var guarantee = new Guarantee(_ => { });
        List<StateSample> samples = [.. Read(log).Select(step => step.Sample).Where(sample => sample.Time.Seconds > 5)];
        var watch = new EstimateWatch(guarantee, Table.SwerveMps2, samples[0]);

        foreach (var (i, sample) in samples.Index().Skip(1))
        {
            Ned positionM = sample.PositionM with { East = sample.PositionM.East + (i > 1000 ? jumpM : 0) };
            watch.Watch(sample with { PositionM = positionM }, default, FlightPhase.Tracking, touchingDown: false);
        }

        Assert.InRange(samples.Count, 1400, 3100);
        Assert.Equal(cause, guarantee.Cause);
    }

    [Fact]
    public void What_the_model_misses_in_PX4s_hard_steps_stays_in_the_mean_within_the_profiles_model_error()
    {
        var push = new PushEstimator(Table);
        var steps = Read("px4-acceleration-steps.tlog");
        Enu actingMps2 = default;
        double largest = 0;

        // With a reference at rest, the whole command is feedback. Five steps are the delay.
        for (int i = 5; i < steps.Count; i++)
        {
            var (bootS, velocityMps) = (steps[i].Sample.Time.Seconds, steps[i].Sample.VelocityMps);
            actingMps2 += (1 - Math.Exp((steps[i - 1].Sample.Time.Seconds - bootS) / Table.Profile.LagS))
                * (steps[i - 5].SentMps2 - actingMps2);
            push.Observe(bootS, new Enu(velocityMps.East, velocityMps.North), actingMps2);
            largest = Math.Max(largest, push.Share);
        }

        Assert.InRange(largest * Table.Law.Budget.PushMps2, 0.1, Table.Profile.ModelErrorMps2);
    }

    /// <summary>Each estimate, with the acceleration last commanded before it.</summary>
    private static List<(StateSample Sample, Enu SentMps2)> Read(string log)
    {
        using FileStream file = File.OpenRead(Repository.Data(log));
        List<(StateSample, Enu)> steps = [];
        var states = new StateReader();
        Enu sentMps2 = default;
        for (var reader = new TlogReader(file); reader.TryRead(out _, out Frame frame);)
        {
            sentMps2 = frame.TryRead(out SetPositionTargetLocalNed sent) ? new Enu(sent.EastMps2, sent.NorthMps2) : sentMps2;
            if (frame.TryRead(out Odometry odometry))
            {
                states.Read(odometry, default, clock: null);
                var (sample, sawBad) = states.Take();
                Assert.False(sawBad && odometry.TimeUs > 5_000_000);
                steps.AddRange(sample is null ? [] : [(sample.Value, sentMps2)]);
            }
        }

        return steps;
    }
}
