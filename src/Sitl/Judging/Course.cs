using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Sitl.Judging;

/// <summary>A vehicle's true track, which runs straight between its samples.</summary>
/// <param name="Lasts">It stands still before its first sample and after its last. Otherwise it does not exist then.</param>
internal sealed record Course(int Id, IReadOnlyList<TimedPosition> Samples, bool Lasts)
{
    /// <summary>Between any two samples. It is not finite if they are not.</summary>
    public double TopSpeedMps { get; } = TopSpeedOf(Samples);

    public static Course Of(PlannedVehicle planned, FlightRecord record) =>
        new(planned.Task.Id, record.Truth, planned is PlannedMulticopter);

    /// <summary>The first sample that is not before this time, or the number of samples.</summary>
    public int Next(double timeS)
    {
        int low = 0, high = Samples.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Samples[middle].TimeS < timeS ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <param name="next">See <see cref="Next"/>.</param>
    public Enu At(double timeS, int next)
    {
        TimedPosition before = Samples[Math.Max(0, next - 1)], after = Samples[Math.Min(next, Samples.Count - 1)];
        double spanS = after.TimeS - before.TimeS;
        return spanS > 0 ? before.PositionM + ((timeS - before.TimeS) / spanS * (after.PositionM - before.PositionM)) : before.PositionM;
    }

    private static double TopSpeedOf(IReadOnlyList<TimedPosition> samples)
    {
        double topMps = 0;
        for (int i = 1; i < samples.Count; i++)
        {
            TimedPosition before = samples[i - 1], after = samples[i];
            topMps = Math.Max(topMps, (after.PositionM - before.PositionM).Length / Math.Abs(after.TimeS - before.TimeS));
        }

        return topMps;
    }
}
