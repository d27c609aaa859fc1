using SafePath.Core.Profiles;

namespace SafePath.Core.Unicycles;

/// <summary>What a feedback law says at one decision. The command is held until the next.</summary>
/// <param name="IsFree">Any command within the profile's limits may be chosen instead of <paramref name="Steering"/>.</param>
internal readonly record struct Ruling(Steering Steering, bool IsFree)
{
    /// <summary>The least and the greatest of what may be commanded.</summary>
    public (Steering Low, Steering High) Range(UnicycleLimits limits) => IsFree
        ? (new Steering(limits.MinSpeedMps, -limits.TurnRateRadS), new Steering(limits.MaxSpeedMps, limits.TurnRateRadS))
        : (Steering, Steering);
}

/// <summary>One decision's codes at one heading, over a rectangle of cells, row by row.</summary>
internal sealed record LawSheet(int Heading, int FirstRow, int FirstColumn, int Columns, byte[] Codes)
{
    public int Rows => Codes.Length / Columns;

    public byte CodeAt(int row, int column) => (uint)(row - FirstRow) < Rows && (uint)(column - FirstColumn) < Columns
        ? Codes[((row - FirstRow) * Columns) + column - FirstColumn]
        : FeedbackLaw.NoCode;
}

/// <summary>A time-varying feedback law, stored for every cell that it can lead to. A <see cref="LawFollower"/> reads it.</summary>
/// <param name="Rulings">Code 1 means the first of these, and so on.</param>
/// <param name="TimesS">When each decision is taken, the first at departure, and then when the last one ends.</param>
/// <param name="Sheets">For each decision, in order of heading.</param>
internal sealed record FeedbackLaw(
    Lattice Lattice, IReadOnlyList<Ruling> Rulings, IReadOnlyList<double> TimesS, IReadOnlyList<LawSheet[]> Sheets)
{
    public const byte NoCode = 0;

    public LawSheet? SheetAt(int decision, int heading)
    {
        LawSheet[] sheets = decision < Sheets.Count ? Sheets[decision] : [];
        int index = sheets.AsSpan().BinarySearch(new ByHeading(heading));
        return index >= 0 ? sheets[index] : null;
    }

    private readonly record struct ByHeading(int Heading) : IComparable<LawSheet>
    {
        public int CompareTo(LawSheet? other) => Heading.CompareTo(other?.Heading);
    }
}
