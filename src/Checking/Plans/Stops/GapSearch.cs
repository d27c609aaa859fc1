namespace SafePath.Checking.Plans.Stops;

/// <summary>Halves a region of two times until each part is shown to keep a gap, or a pair of times is found that does not.</summary>
/// <param name="leastM">The gap to keep.</param>
internal sealed class GapSearch(StopGap gap, double leastM)
{
    /// <summary>A gap with less than this to spare may be taken as too narrow, but never the other way round.</summary>
    public const double PrecisionM = 0.001;

    /// <summary>The depth of an overlap only ranks the instants.</summary>
    private const double OverlapPrecisionM = 0.2;

    private Region _region;
    private bool _wantsLeast;
    private double _cutoffM;
    private (Times At, double GapM)? _found;

    /// <summary>Whether the gap is too narrow anywhere in the region.</summary>
    public bool Fails(Region region)
    {
        // The last find, or a neighbour of it, often settles the next question.
        Region within = region.Within(gap.First.Whole, gap.Second.Whole);
        if (!within.IsEmpty && _found is var (last, _) && within.Nearest(last) is var near && gap.AtM(near) is var gapM && gapM < leastM)
        {
            _found = (near, gapM);
            return true;
        }

        (_region, _wantsLeast, _cutoffM) = (region, false, leastM);
        Open(Look(gap.First.Whole, gap.Second.Whole));
        return _cutoffM != leastM;
    }

    /// <summary>The least gap in a region that <see cref="Fails"/>.</summary>
    public (Times At, double GapM) Least(Region region)
    {
        (_region, _wantsLeast, _cutoffM) = (region, true, leastM);
        Open(Look(gap.First.Whole, gap.Second.Whole));
        return _found ?? throw new InvalidOperationException("The region keeps its gap.");
    }

    private Cell Look(Chord first, Chord second)
    {
        if (_region.Within(first, second) is not { IsEmpty: false } region || gap.BoxesM(first, second) >= _cutoffM)
        {
            return new Cell(first, second, new Estimate(default, double.PositiveInfinity, double.PositiveInfinity, false));
        }

        Estimate estimate = gap.Over(region, first, second);
        if (!(estimate.GapM >= _cutoffM))
        {
            Keep(estimate);
        }

        return new Cell(first, second, estimate);
    }

    private void Open(in Cell cell)
    {
        var (first, second, estimate) = cell;
        if (estimate.FloorM >= _cutoffM || double.IsNegativeInfinity(_cutoffM))
        {
            return;
        }

        if (!(estimate.GapM - estimate.FloorM > PrecisionM) || !(first.CanHalve || second.CanHalve))
        {
            Keep(estimate);
            return;
        }

        bool halvesSecond = second.CanHalve && (estimate.SecondIsLooser || !first.CanHalve);
        Cell early = halvesSecond ? Look(first, second.FirstHalf) : Look(first.FirstHalf, second);
        Cell late = halvesSecond ? Look(first, second.SecondHalf) : Look(first.SecondHalf, second);
        bool lateIsNearer = late.Estimate.GapM < early.Estimate.GapM;
        Open(in lateIsNearer ? ref late : ref early);
        Open(in lateIsNearer ? ref early : ref late);
    }

    /// <summary>A gap that is not a number counts as contact, and ends the search.</summary>
    private void Keep(in Estimate estimate)
    {
        bool isNumber = double.IsFinite(estimate.GapM) && double.IsFinite(estimate.FloorM);
        double gapM = isNumber ? Math.Min(estimate.GapM, _cutoffM) : 0;
        _found = (estimate.At, gapM);
        _cutoffM = _wantsLeast && isNumber ? gapM - (gapM > 0 ? PrecisionM : OverlapPrecisionM) : double.NegativeInfinity;
    }

    private readonly record struct Cell(Chord First, Chord Second, Estimate Estimate);
}
