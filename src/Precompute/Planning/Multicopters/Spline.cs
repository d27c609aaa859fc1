using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>
/// A cruise as a uniform cubic B-spline, which has constant jerk on each span. Its velocity, acceleration and jerk
/// never exceed the first, second and third differences of its points, so limits on those hold at every instant.
/// </summary>
internal sealed record Spline(double FromS, double UntilS, Enu[] PointsM)
{
    /// <summary>This many equal points at an end put it at rest there.</summary>
    public const int Pinned = 3;

    public int Spans => PointsM.Length - 3;

    public double SpanS => (UntilS - FromS) / Spans;

    /// <summary>The weights of the first, second and third difference.</summary>
    public static double[][] Differences { get; } = [[-1, 1], [1, -2, 1], [-1, 3, -3, 1]];

    /// <param name="path">A position for each share of the duration, from 0 to 1.</param>
    public static Spline Along(Func<double, Enu> path, Enu padM, Enu spotM, double fromS, double untilS, int spans) => new(
        fromS, untilS, [.. Enumerable.Range(0, spans + 3).Select(i => i < Pinned ? padM : i >= spans ? spotM : path((i - 1.0) / spans))]);

    /// <summary>The weights of a span's four points, this far through it.</summary>
    public static double[] Basis(double u) =>
        [(1 - u) * (1 - u) * (1 - u) / 6, ((((3 * u) - 6) * u * u) + 4) / 6, ((((((-3 * u) + 3) * u) + 3) * u) + 1) / 6, u * u * u / 6];

    public Enu Blend(int first, double[] weights)
    {
        Enu sum = default;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * PointsM[first + i];
        }

        return sum;
    }

    public Cruise ToCruise() => new(
        FromS,
        PointsM[^1],
        [.. Enumerable.Range(1, Spans)
            .Select(i => new Knot(i < Spans ? FromS + (i * SpanS) : UntilS, Blend(i, Differences[1]) / (SpanS * SpanS)))]);
}
