using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>Samples in order of time, joined by straight lines. Samples that are not finite cannot be drawn and are left out.</summary>
internal sealed class Track
{
    private readonly TimedPosition[] _rows;
    private readonly double[] _timesS;

    public Track(IEnumerable<TimedPosition> rows)
    {
        _rows = [.. rows.Where(row => double.IsFinite(row.TimeS) && double.IsFinite(row.PositionM.Length)).OrderBy(row => row.TimeS)];
        _timesS = [.. _rows.Select(row => row.TimeS)];
    }

    public IReadOnlyList<TimedPosition> Rows => _rows;

    public bool IsEmpty => _rows.Length == 0;

    /// <summary>Before the first sample and after the last, the position stays put.</summary>
    public Enu At(double timeS)
    {
        int next = _timesS.AsSpan().BinarySearch(timeS);
        return next >= 0 ? _rows[next].PositionM : Between(Math.Max(~next - 1, 0), Math.Min(~next, _rows.Length - 1), timeS);
    }

    /// <summary>The fewest samples, by Douglas and Peucker's method, that keep the position at every time within the tolerance.</summary>
    public IEnumerable<TimedPosition> Simplified(double toleranceM)
    {
        bool[] keep = [.. _rows.Select((_, i) => i == 0 || i == _rows.Length - 1)];
        var spans = new Stack<(int First, int Last)>([(0, _rows.Length - 1)]);
        while (spans.TryPop(out var span))
        {
            (int worst, double worstM) = (-1, toleranceM);
            for (int i = span.First + 1; i < span.Last; i++)
            {
                double missM = (_rows[i].PositionM - Between(span.First, span.Last, _timesS[i])).Length;
                (worst, worstM) = missM > worstM ? (i, missM) : (worst, worstM);
            }

            if (worst >= 0)
            {
                keep[worst] = true;
                spans.Push((span.First, worst));
                spans.Push((worst, span.Last));
            }
        }

        return _rows.Where((_, i) => keep[i]);
    }

    private Enu Between(int first, int last, double timeS)
    {
        double spanS = _timesS[last] - _timesS[first];
        double share = spanS > 0 ? (timeS - _timesS[first]) / spanS : 0;
        return _rows[first].PositionM + (share * (_rows[last].PositionM - _rows[first].PositionM));
    }
}
