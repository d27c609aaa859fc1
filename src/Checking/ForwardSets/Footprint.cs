using System.Runtime.Intrinsics;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.ForwardSets;

/// <summary>The ground that a forward set covers during one decision: for each block of cells, where its states start and end.</summary>
internal sealed class Footprint
{
    /// <summary>A block's polygon fills in the hollows of what it holds, so it is only a few cells wide.</summary>
    private const int BlockCells = 3;

    private readonly Lattice _lattice;
    private readonly double _sagM;
    private readonly CellRange _blocks;
    private readonly Vector512<float>[] _from;
    private readonly Vector512<float>[] _until;

    /// <param name="strides">For each sheet, by code.</param>
    public Footprint(Lattice lattice, IReadOnlyList<Sheet> sheets, IReadOnlyList<Stride?[]> strides, double sagM)
    {
        (_lattice, _sagM) = (lattice, sagM);
        CellRange cells = sheets.Aggregate(CellRange.None, (range, sheet) => range.With(sheet.Range));
        _blocks = new CellRange(Block(cells.FirstRow), Block(cells.LastRow), Block(cells.FirstColumn), Block(cells.LastColumn));
        (_from, _until) = (new Vector512<float>[_blocks.Count], new Vector512<float>[_blocks.Count]);
        Array.Fill(_from, Patch.Empty);
        Array.Fill(_until, Patch.Empty);
        foreach (var (sheet, byCode) in sheets.Zip(strides))
        {
            for (int i = 0; i < sheet.Cells.Length; i++)
            {
                var (row, column) = sheet.Cells[i];
                var (blockRow, blockColumn) = (Block(row), Block(column));
                int block = _blocks.IndexOf(blockRow, blockColumn);
                Vector512<float> patch = sheet.Patches[i] + Patch.Point(row - (blockRow * BlockCells), column - (blockColumn * BlockCells));
                _from[block] = Vector512.MaxNative(_from[block], patch);
                _until[block] = Vector512.MaxNative(_until[block], patch + byCode[sheet.Codes[i]]!.AnyMove);
            }
        }
    }

    public IEnumerable<MovingOutline> Blocks => Enumerable.Range(0, _from.Length).Where(IsHeld).Select(Piece);

    /// <summary>The blocks, with each run of those deep inside the set joined into one piece.</summary>
    /// <param name="spareM">Added all round.</param>
    public MovingOutline[] Pieces(double spareM)
    {
        var pieces = new List<MovingOutline>();
        for (int block = 0; block < _from.Length; block++)
        {
            if (IsInner(block) && IsInner(block - 1))
            {
                pieces[^1] = new MovingOutline(pieces[^1].From.With(Piece(block).From), pieces[^1].Until.With(Piece(block).Until));
            }
            else if (IsHeld(block))
            {
                pieces.Add(Piece(block));
            }
        }

        return [.. pieces.Select(piece => new MovingOutline(piece.From.Grown(spareM), piece.Until.Grown(spareM)))];
    }

    private static int Block(int cell) => (int)Math.Round((double)cell / BlockCells);

    private bool IsHeld(int block) => !Patch.IsEmpty(_from[block]);

    private bool IsInner(int block)
    {
        const int Depth = 2;
        var (row, column) = _blocks.At(block);
        bool inner = row - Depth >= _blocks.FirstRow && row + Depth <= _blocks.LastRow
            && column - Depth >= _blocks.FirstColumn && column + Depth <= _blocks.LastColumn;
        for (int i = 0, side = (2 * Depth) + 1; inner && i < side * side; i++)
        {
            inner = IsHeld(_blocks.IndexOf(row - Depth + (i / side), column - Depth + (i % side)));
        }

        return inner;
    }

    private MovingOutline Piece(int block)
    {
        var (row, column) = _blocks.At(block);
        Outline from = Outline.Around(_lattice.At(0, row * BlockCells, column * BlockCells).PositionM, _sagM), until = from;
        for (int side = 0; side < Outline.Sides; side++)
        {
            from[side] += _from[block][side] * _lattice.CellM;
            until[side] += _until[block][side] * _lattice.CellM;
        }

        return new MovingOutline(from, until);
    }
}
