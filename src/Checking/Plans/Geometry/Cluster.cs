using System.Numerics;
using SafePath.Core.Frames;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.Plans.Geometry;

/// <summary>Some pieces of one span, inside one moving hull. It is halved only when its hull is too near to dismiss.</summary>
internal sealed class Cluster
{
    private const int East = 0, North = Outline.Sides / 4, West = 2 * North, South = 3 * North;

    private readonly OccupiedSpan _span;
    private readonly ArraySegment<int> _pieces;
    private readonly MovingOutline _hull;
    private (Cluster, Cluster)? _halves;
    private (double, double)? _life;

    public Cluster(OccupiedSpan span)
        : this(span, Enumerable.Range(0, span.Pieces.Length).ToArray())
    {
    }

    private Cluster(OccupiedSpan span, ArraySegment<int> pieces)
    {
        var (from, until) = span.Pieces[pieces[0]];
        foreach (int piece in pieces.AsSpan(1))
        {
            Widen(ref from, span.Pieces[piece].From);
            Widen(ref until, span.Pieces[piece].Until);
        }

        (_span, _pieces, _hull) = (span, pieces, new MovingOutline(from, until));
        double Reach(int side) => Math.Max(from[side], until[side]);
        Bounds = Box.Around(new Enu(-Reach(West), -Reach(South))).With(new Enu(Reach(East), Reach(North)));
    }

    /// <summary>Holds the hull through the whole span, at height zero.</summary>
    public Box Bounds { get; }

    /// <summary>The hull of one piece is that piece.</summary>
    public bool IsPiece => _pieces.Count == 1;

    public double SizeM => (Bounds.HighM - Bounds.LowM).Length;

    public (Cluster First, Cluster Second) Halves => _halves ??= Halve();

    /// <summary>When the hull holds any point. The first time is the later if it never does.</summary>
    public (double FromS, double UntilS) Life => _life ??= LifeOf(_span, _hull);

    public static (double FromS, double UntilS) LifeOf(OccupiedSpan span, in MovingOutline piece)
    {
        var (first, last) = Slice.Life(piece);
        double durationS = span.UntilS - span.FromS;
        double fromS = Math.Min(span.FromS + (first * durationS), span.UntilS);
        return first <= last
            ? (fromS, Math.Max(fromS, span.UntilS - ((1 - last) * durationS)))
            : (double.PositiveInfinity, double.NegativeInfinity);
    }

    public Slice At(double timeS) => new(_hull, _span.Share(timeS), _span.UntilS - _span.FromS);

    private static void Widen(ref Outline hull, in Outline piece)
    {
        Span<double> mine = hull;
        ReadOnlySpan<double> theirs = piece;
        for (int side = 0; side < Outline.Sides; side += Vector<double>.Count)
        {
            Vector.MaxNative(new Vector<double>(mine[side..]), new Vector<double>(theirs[side..])).CopyTo(mine[side..]);
        }
    }

    private (Cluster, Cluster) Halve()
    {
        Enu sizeM = Bounds.HighM - Bounds.LowM;
        var (ahead, behind) = sizeM.East > sizeM.North ? (East, West) : (North, South);
        double[] placesM = new double[_pieces.Count];
        for (int i = 0; i < placesM.Length; i++)
        {
            ref readonly MovingOutline piece = ref _span.Pieces[_pieces[i]];
            placesM[i] = piece.From[ahead] - piece.From[behind] + piece.Until[ahead] - piece.Until[behind];
        }

        placesM.AsSpan().Sort(_pieces.AsSpan());
        return (new Cluster(_span, _pieces[..(_pieces.Count / 2)]), new Cluster(_span, _pieces[(_pieces.Count / 2)..]));
    }
}
