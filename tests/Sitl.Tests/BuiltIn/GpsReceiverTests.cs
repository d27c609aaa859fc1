using SafePath.Core.Frames;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Tests.BuiltIn;

public class GpsReceiverTests
{
    [Theory]
    [InlineData(GpsKind.Standard, 0, 1.2, 1.5)]
    [InlineData(GpsKind.Standard, 300, 1.2, 1.5)]
    [InlineData(GpsKind.Rtk, 300, 0.01, 0.02)]
    public void The_stated_accuracies_are_the_root_mean_square_errors_from_the_start(GpsKind kind, int afterS, double leastM, double mostM)
    {
        GpsReceiver[] receivers = [.. Enumerable.Range(1, 2000).Select(seed => Run(new GpsReceiver(kind, new Noise((ulong)seed)), afterS))];

        Assert.All(receivers, gps => Assert.InRange(gps.HorizontalAccuracyM, leastM, mostM));
        Assert.Equal(1, Rms(receivers.Select(gps => gps.PositionErrorM.HorizontalLength / gps.HorizontalAccuracyM)), 0.05);
        Assert.Equal(1, Rms(receivers.Select(gps => gps.PositionErrorM.Up / gps.VerticalAccuracyM)), 0.05);
        Assert.Contains(receivers, gps => Math.Abs(gps.PositionErrorM.Up) > 3 * gps.VerticalAccuracyM);
    }

    [Theory]
    [InlineData(1, 0, 0.1)]
    [InlineData(300, 1.5, 2.1)]
    public void A_standard_error_moves_by_centimetres_in_a_second_and_by_metres_in_minutes(int afterS, double leastM, double mostM)
    {
        double MovedM(int seed)
        {
            var gps = new GpsReceiver(GpsKind.Standard, new Noise((ulong)seed));
            Enu beforeM = gps.PositionErrorM;
            return (Run(gps, afterS).PositionErrorM - beforeM).HorizontalLength;
        }

        Assert.InRange(Rms(Enumerable.Range(1, 500).Select(MovedM)), leastM, mostM);
    }

    [Fact]
    public void The_estimate_carries_the_wander_whatever_the_profile_assumes_and_states_much_less()
    {
        Bench[] benches = [.. Enumerable.Range(1, 60).Select(seed => new Bench(Bench.Default with { Gps = GpsKind.Standard }, seed))];

        Assert.InRange(Rms(benches.Select(bench => bench.Sim.EstimateErrorM.HorizontalLength)), 1.1, 1.7);
        Assert.All(benches, bench => Assert.InRange(Math.Sqrt(2 * bench.Latest.PoseCovariance[0]), 0.25, 0.32));
    }

    private static GpsReceiver Run(GpsReceiver gps, int seconds)
    {
        for (int second = 0; second < seconds; second++)
        {
            gps.Step(1);
        }

        return gps;
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
