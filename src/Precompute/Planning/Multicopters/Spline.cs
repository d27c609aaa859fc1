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

    /// <summary>Whether the heights of its points may differ.</summary>
    public bool Slopes { get; init; }

    public Enu SpotM => PointsM[^1].Horizontal;

    public int Spans => PointsM.Length - 3;

    public double SpanS => (UntilS - FromS) / Spans;

    /// <summary>The weights of the first, second and third difference.</summary>
    public static double[][] Differences { get; } = [[-1, 1], [1, -2, 1], [-1, 3, -3, 1]];

    public static Spline Along(Guide guide, double fromS, double untilS, int spans) =>
        new(fromS, untilS, [.. Enumerable.Range(0, spans + 3).Select(i => guide.At(i < Pinned ? 0 : i >= spans ? 1 : (i - 1.0) / spans))])
        {
            Slopes = guide.Slopes,
        };

    /// <summary>The weights of a span's four points, this far through it.</summary>
    public static double[] Basis(double u) =>
        [(1 - u) * (1 - u) * (1 - u) / 6, ((((3 * u) - 6) * u * u) + 4) / 6, ((((((-3 * u) + 3) * u) + 3) * u) + 1) / 6, u * u * u / 6];

    /// <summary>The weights that give the velocity there.</summary>
    public static double[] Rates(double u, double spanS) =>
        [-(1 - u) * (1 - u) / 2 / spanS, ((3 * u) - 4) * u / 2 / spanS, ((((-3 * u) + 2) * u) + 1) / 2 / spanS, u * u / 2 / spanS];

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
        SpotM,
        [.. Enumerable.Range(1, Spans)
            .Select(i => new Knot(i < Spans ? FromS + (i * SpanS) : UntilS, Blend(i, Differences[1]) / (SpanS * SpanS)))]);
}
