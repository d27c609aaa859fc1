using SafePath.Precompute.Planning.Multicopters;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>Collects the periods that are taken, to give those that are free.</summary>
internal sealed class Bookings
{
    /// <summary>Keeps rounding from putting a free time in a period that is taken.</summary>
    private const double SpareS = 1e-6;

    private readonly List<Period> _taken = [];

    public void Clear() => _taken.Clear();

    public void Add(Period period)
    {
        // Most periods come from the next stage of the same flight, and only lengthen the last.
        if (_taken.Count > 0 && _taken[^1] is var last && period.FromS <= last.UntilS && period.UntilS >= last.FromS)
        {
            _taken[^1] = new Period(Math.Min(last.FromS, period.FromS), Math.Max(last.UntilS, period.UntilS));
        }
        else
        {
            _taken.Add(period);
        }
    }

    /// <summary>In order. Their ends are whole <see cref="Ticks"/>, or those of <paramref name="within"/>.</summary>
    public Period[] Free(Period within)
    {
        _taken.Sort(static (first, second) => first.FromS.CompareTo(second.FromS));
        int count = _taken.Count, found = 0;
        Span<Period> free = count < 64 ? stackalloc Period[count + 1] : new Period[count + 1];
        double fromS = double.NegativeInfinity;
        for (int i = 0; i <= count; i++)
        {
            Period gap = new Period(fromS, i < count ? Ticks.Down(_taken[i].FromS - SpareS) : double.PositiveInfinity).Within(within);
            if (!gap.IsEmpty)
            {
                free[found++] = gap;
            }

            fromS = i < count ? Math.Max(fromS, Ticks.Up(_taken[i].UntilS + SpareS)) : fromS;
        }

        return free[..found].ToArray();
    }
}
