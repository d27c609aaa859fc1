namespace SafePath.Core.Pictures;

/// <summary>Douglas and Peucker's method of thinning a line.</summary>
internal static class Polyline
{
    /// <summary>The points to keep, both ends among them, so that none that is left out is missed by more than the tolerance.</summary>
    /// <param name="missM">How far the second point is from a straight line between the first and the third.</param>
    public static T[] Simplified<T>(IReadOnlyList<T> points, double toleranceM, Func<T, T, T, double> missM)
    {
        bool[] keep = [.. points.Select((_, i) => i == 0 || i == points.Count - 1)];
        var spans = new Stack<(int First, int Last)>([(0, points.Count - 1)]);
        while (spans.TryPop(out var span))
        {
            (int worst, double worstM) = (-1, toleranceM);
            for (int i = span.First + 1; i < span.Last; i++)
            {
                double thisM = missM(points[span.First], points[i], points[span.Last]);
                (worst, worstM) = thisM > worstM ? (i, thisM) : (worst, worstM);
            }

            if (worst >= 0)
            {
                keep[worst] = true;
                spans.Push((span.First, worst));
                spans.Push((worst, span.Last));
            }
        }

        return [.. points.Where((_, i) => keep[i])];
    }
}
