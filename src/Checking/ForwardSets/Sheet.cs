using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.ForwardSets;

/// <summary>A rectangle of cells, with both ends included.</summary>
internal readonly record struct CellRange(int FirstRow, int LastRow, int FirstColumn, int LastColumn)
{
    public static CellRange None => new(int.MaxValue, int.MinValue, int.MaxValue, int.MinValue);

    public int Columns => LastColumn - FirstColumn + 1;

    public int Count => LastRow < FirstRow ? 0 : checked((LastRow - FirstRow + 1) * Columns);

    /// <summary>The cells that a <see cref="Patch"/> reaches into.</summary>
    public static CellRange Under(Vector512<float> patch)
    {
        var (south, north, west, east) = Patch.Box(patch);
        return new CellRange(Cell(south), Cell(north), Cell(west), Cell(east));
    }

    public int IndexOf(int row, int column) => ((row - FirstRow) * Columns) + column - FirstColumn;

    public (int Row, int Column) At(int index) => (FirstRow + (index / Columns), FirstColumn + (index % Columns));

    public CellRange With(CellRange other) => new(
        Math.Min(FirstRow, other.FirstRow),
        Math.Max(LastRow, other.LastRow),
        Math.Min(FirstColumn, other.FirstColumn),
        Math.Max(LastColumn, other.LastColumn));

    private static int Cell(float position) => (int)MathF.Floor(position + 0.5f);
}

/// <summary>Cells that follow each other in a row and move as one polygon, which is measured from the first.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Run(Vector512<float> Patch, int Row, int Column, byte Code);

/// <summary>The states of a forward set in one slice of heading: the cells that hold any, and a <see cref="Patch"/> for each.</summary>
internal sealed class Sheet(int heading, (int Row, int Column)[] cells, Vector512<float>[] patches)
{
    public int Heading => heading;

    public (int Row, int Column)[] Cells => cells;

    public Vector512<float>[] Patches => patches;

    /// <summary>What the law says in each cell.</summary>
    public byte[] Codes { get; } = new byte[cells.Length];

    public CellRange Range { get; } = RangeOf(cells);

    /// <summary>Full cells with one code are joined, since together they are still convex. Call it once the codes are set.</summary>
    public Run[] Runs()
    {
        // A longer run would bring the rounding of single precision near the set's slack.
        const int Longest = 16;
        var runs = new List<Run>();
        for (int first = 0, last = 0; first < cells.Length; first = ++last)
        {
            var (row, column) = cells[first];
            while (last + 1 < Math.Min(cells.Length, first + Longest) && Codes[last + 1] == Codes[first]
                && cells[last + 1] == (row, column + last + 1 - first) && Patch.IsFull(patches[last]) && Patch.IsFull(patches[last + 1]))
            {
                last++;
            }

            runs.Add(new Run(Vector512.Max(patches[first], patches[last] + Patch.Point(0, last - first)), row, column, Codes[first]));
        }

        return [.. runs];
    }

    public LawSheet ToLaw()
    {
        byte[] codes = new byte[Range.Count];
        for (int i = 0; i < cells.Length; i++)
        {
            codes[Range.IndexOf(cells[i].Row, cells[i].Column)] = Codes[i];
        }

        return new LawSheet(heading, Range.FirstRow, Range.FirstColumn, Range.Columns, codes);
    }

    private static CellRange RangeOf((int Row, int Column)[] cells)
    {
        CellRange range = CellRange.None;
        foreach (var (row, column) in cells)
        {
            range = range.With(new CellRange(row, row, column, column));
        }

        return range;
    }
}
