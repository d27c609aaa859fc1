using SafePath.Core.Frames;
using SafePath.Core.Pictures;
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
        return next >= 0 ? _rows[next].PositionM : Between(_rows[Math.Max(~next - 1, 0)], _rows[Math.Min(~next, _rows.Length - 1)], timeS);
    }

    /// <summary>Few samples that keep the position at every time within the tolerance, which doubles until they are few enough.</summary>
    public TimedPosition[] Simplified(double toleranceM, int mostRows)
    {
        TimedPosition[] rows = _rows;
        do
        {
            rows = Polyline.Simplified(rows, toleranceM, (first, row, last) => (row.PositionM - Between(first, last, row.TimeS)).Length);
            toleranceM *= 2;
        }
        while (rows.Length > mostRows);
        return rows;
    }

    private static Enu Between(TimedPosition first, TimedPosition last, double timeS)
    {
        double spanS = last.TimeS - first.TimeS;
        return first.PositionM + ((spanS > 0 ? (timeS - first.TimeS) / spanS : 0) * (last.PositionM - first.PositionM));
    }
}
