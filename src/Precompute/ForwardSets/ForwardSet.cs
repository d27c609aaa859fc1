using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.ForwardSets;

/// <summary>
/// Every state that a unicycle can be in under a law that decides cell by cell, until it arrives. Each step can only add states,
/// so the set holds every real flight however coarse the lattice is. The polygon within each cell keeps it from smearing.
/// </summary>
/// <param name="slackCells">Added all round at each decision. A set with less slack lies inside one with more.</param>
internal sealed class ForwardSet(UnicycleTask task, Lattice lattice, IReadOnlyList<Ruling> rulings, double slackCells)
{
    /// <summary>A patch, its place and its code, in this set and in a next one of twice its size.</summary>
    public const int BytesPerCell = 3 * (64 + 8 + 1);

    private const double HalfDiagonal = 0.7072;

    private readonly Enu _goal = (task.GoalM - lattice.Start.PositionM).Horizontal / lattice.CellM;
    private readonly double _goalRadius = task.GoalRadiusM / lattice.CellM;

    private bool _atStart = true;

    /// <summary>In order of heading. None are left once every flight has arrived.</summary>
    public Sheet[] Sheets { get; private set; } = [new Sheet(0, [(0, 0)], [Vector512.Create((float)slackCells)])];

    public long CellCount => Sheets.Sum(sheet => (long)sheet.Cells.Length);

    /// <summary>How far outside the goal the furthest flight may be.</summary>
    public double ShortM => lattice.CellM * (Sheets.Max(sheet => sheet.Cells.Zip(sheet.Patches, Furthest).Max()) - _goalRadius);

    /// <summary>Flies one decision. The caller has put a ruling's code in every cell.</summary>
    public Footprint Advance(double durationS, CancellationToken cancellation)
    {
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Sheet[] from = Sheets;
        var strides = new Stride?[from.Length][];
        Parallel.For(0, from.Length, parallel, index => strides[index] = StridesOf(from[index], durationS));
        var sources = new SortedDictionary<int, List<Source>>();
        foreach (var (sheet, byCode) in from.Zip(strides))
        {
            Stride[] used = [.. byCode.OfType<Stride>()];
            for (int turn = used.Min(stride => stride.FirstTurn); turn < used.Max(stride => stride.FirstTurn + stride.Moves.Length); turn++)
            {
                foreach (int heading in lattice.Wrap(sheet.Heading + turn))
                {
                    sources.TryAdd(heading, []);
                    sources[heading].Add(new Source(sheet, byCode, turn));
                }
            }
        }

        KeyValuePair<int, List<Source>>[] targets = [.. sources];
        var next = new Sheet[targets.Length];
        Parallel.For(0, next.Length, parallel, index => next[index] = Gather(targets[index].Key, targets[index].Value));
        (Sheets, _atStart) = (task.StartsInGoal ? [] : [.. next.Where(sheet => sheet.Cells.Length > 0)], false);
        return new Footprint(lattice, from, strides, Stride.SagM(task.Profile, durationS));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(Source source, CellRange range, Span<Vector512<float>> held)
    {
        Sheet sheet = source.Sheet;
        Vector512<float> east = Patch.Point(0, 1);
        for (int i = 0; i < sheet.Codes.Length; i++)
        {
            Stride stride = source.Strides[sheet.Codes[i]]!;
            if ((uint)(source.Turn - stride.FirstTurn) >= stride.Moves.Length)
            {
                continue;
            }

            Vector512<float> moved = sheet.Patches[i] + stride.Moves[source.Turn - stride.FirstTurn];
            CellRange under = CellRange.Under(moved);
            for (int row = under.FirstRow; row <= under.LastRow; row++)
            {
                Vector512<float> seen = moved - Patch.Point(row, under.FirstColumn);
                int first = range.IndexOf(sheet.Cells[i].Row + row, sheet.Cells[i].Column + under.FirstColumn);
                foreach (ref Vector512<float> cell in held.Slice(first, under.Columns))
                {
                    Patch.Include(ref cell, seen);
                    seen -= east;
                }
            }
        }
    }

    private Stride?[] StridesOf(Sheet sheet, double durationS)
    {
        var byCode = new Stride?[rulings.Count + 1];
        foreach (byte code in sheet.Codes)
        {
            byCode[code] ??= Stride.Of(rulings[code - 1], task.Profile, lattice, sheet.Heading, _atStart, durationS, slackCells);
        }

        return byCode;
    }

    /// <summary>The states that end in one slice of heading.</summary>
    private Sheet Gather(int heading, List<Source> sources)
    {
        CellRange range = sources.Aggregate(CellRange.None, (all, source) => all.With(source.Reach()));
        Vector512<float>[] held = ArrayPool<Vector512<float>>.Shared.Rent(range.Count);
        held.AsSpan(0, range.Count).Fill(Patch.Empty);
        sources.ForEach(source => Spread(source, range, held));
        var flying = new List<int>();
        for (int i = 0; i < range.Count; i++)
        {
            if (!Patch.IsEmpty(held[i]) && !HasArrived(range.At(i), held[i]))
            {
                flying.Add(i);
            }
        }

        var sheet = new Sheet(heading, [.. flying.Select(range.At)], [.. flying.Select(i => held[i])]);
        ArrayPool<Vector512<float>>.Shared.Return(held);
        return sheet;
    }

    private bool HasArrived((int Row, int Column) cell, Vector512<float> patch)
    {
        double centre = (new Enu(cell.Column, cell.Row) - _goal).HorizontalLength;
        return centre + HalfDiagonal <= _goalRadius || (centre - HalfDiagonal <= _goalRadius && Furthest(cell, patch) <= _goalRadius);
    }

    private double Furthest((int Row, int Column) cell, Vector512<float> patch) =>
        Patch.Furthest(patch, _goal - new Enu(cell.Column, cell.Row)) + slackCells;

    /// <summary>A sheet, some of whose states may turn by this many slices.</summary>
    private readonly record struct Source(Sheet Sheet, Stride?[] Strides, int Turn)
    {
        public CellRange Reach()
        {
            // A patch may fill its cell, and rounding may take it a hair further.
            Vector512<float> move = Strides.OfType<Stride>().Aggregate(Patch.Empty, (all, stride) => Vector512.Max(all, stride.AnyMove));
            CellRange by = CellRange.Under(move + Vector512.Create(0.6f)), own = Sheet.Range;
            return new CellRange(
                own.FirstRow + by.FirstRow, own.LastRow + by.LastRow, own.FirstColumn + by.FirstColumn, own.LastColumn + by.LastColumn);
        }
    }
}
