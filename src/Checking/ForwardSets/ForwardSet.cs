using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.ForwardSets;

/// <summary>
/// Every state that a unicycle can be in under a law that decides cell by cell, until it arrives. Each step can only add states,
/// so the set holds every real flight however coarse the lattice is. The polygon within each cell keeps it from smearing.
/// </summary>
/// <param name="slackCells">Added all round at each decision. A set with less slack lies inside one with more.</param>
internal sealed class ForwardSet(UnicycleTask task, Lattice lattice, IReadOnlyList<Ruling> rulings, double slackCells)
{
    /// <summary>A patch, its place and its code, in this set, as a run, and in a next set of twice its size.</summary>
    public const int BytesPerCell = 4 * (64 + 8 + 1);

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
        var runs = new Run[from.Length][];
        Parallel.For(0, from.Length, parallel, at => (strides[at], runs[at]) = (StridesOf(from[at], durationS), from[at].Runs()));
        var sources = new SortedDictionary<int, List<Source>>();
        foreach (var (sheet, byCode, own) in from.Zip(strides, runs))
        {
            Stride[] used = [.. byCode.OfType<Stride>()];
            for (int turn = used.Min(stride => stride.FirstTurn); turn < used.Max(stride => stride.FirstTurn + stride.Moves.Length); turn++)
            {
                foreach (int heading in lattice.Wrap(sheet.Heading + turn))
                {
                    sources.TryAdd(heading, []);
                    sources[heading].Add(new Source(sheet, own, byCode, turn));
                }
            }
        }

        KeyValuePair<int, List<Source>>[] targets = [.. sources];
        var next = new Sheet[targets.Length];
        Footprint? footprint = null;
        Parallel.Invoke(
            parallel,
            () => Parallel.For(0, next.Length, parallel, index => next[index] = Gather(targets[index].Key, targets[index].Value)),
            () => footprint = new Footprint(lattice, from, strides, Stride.SagM(task.Profile, durationS)));
        (Sheets, _atStart) = (task.StartsInGoal ? [] : [.. next.Where(sheet => sheet.Cells.Length > 0)], false);
        return footprint!;
    }

    /// <param name="full">A bit for each cell that nothing can add to. Deep in a wide set that is nearly all of them.</param>
    private static void Spread(Source source, CellRange range, Span<Vector512<float>> held, Span<ulong> full)
    {
        foreach (ref readonly Run run in source.Runs.AsSpan())
        {
            Stride stride = source.Strides[run.Code]!;
            if ((uint)(source.Turn - stride.FirstTurn) >= stride.Moves.Length)
            {
                continue;
            }

            Vector512<float> moved = run.Patch + stride.Moves[source.Turn - stride.FirstTurn];
            CellRange under = CellRange.Under(moved);
            int first = range.IndexOf(run.Row + under.FirstRow, run.Column + under.FirstColumn);
            for (int row = under.FirstRow; row <= under.LastRow; row++, first += range.Columns)
            {
                if (AreSet(full, first, under.Columns))
                {
                    continue;
                }

                for (int column = under.FirstColumn, cell = first; column <= under.LastColumn; column++, cell++)
                {
                    if (Patch.Include(ref held[cell], moved - Patch.Point(row, column)))
                    {
                        full[cell >> 6] |= 1UL << cell;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreSet(ReadOnlySpan<ulong> bits, int first, int count) =>
        BitOperations.TrailingZeroCount(~((bits[first >> 6] >> first) | (bits[(first >> 6) + 1] << 1 << ~first))) >= count;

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
        ulong[] full = new ulong[(range.Count >> 6) + 2];
        sources.ForEach(source => Spread(source, range, held, full));
        var flying = new List<(int, int)>();
        for (int i = 0; i < range.Count; i++)
        {
            if (!Patch.IsEmpty(held[i]) && !HasArrived(range.At(i), held[i]))
            {
                held[flying.Count] = held[i];
                flying.Add(range.At(i));
            }
        }

        var sheet = new Sheet(heading, [.. flying], held[..flying.Count]);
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
    private readonly record struct Source(Sheet Sheet, Run[] Runs, Stride?[] Strides, int Turn)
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
