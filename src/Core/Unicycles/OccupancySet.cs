using SafePath.Core.Frames;

namespace SafePath.Core.Unicycles;

/// <summary>A polygon each of whose edges moves at a constant speed, from the start of a span to its end.</summary>
internal readonly record struct MovingOutline(Outline From, Outline Until)
{
    /// <param name="share">0 at the start of the span, 1 at its end.</param>
    public Outline At(double share)
    {
        Outline outline = From, until = Until;
        for (int side = 0; side < Outline.Sides; side++)
        {
            outline[side] += share * (until[side] - outline[side]);
        }

        return outline;
    }
}

/// <summary>From one time to another, both included, the vehicle is in one of the pieces or has arrived.</summary>
internal sealed record OccupiedSpan(double FromS, double UntilS, MovingOutline[] Pieces)
{
    public double Share(double timeS) => (timeS - FromS) / (UntilS - FromS);

    /// <summary>A piece's motion over a part of the span.</summary>
    public MovingOutline During(in MovingOutline piece, double firstS, double lastS) =>
        new(piece.At(Share(firstS)), piece.At(Share(lastS)));
}

/// <summary>Everywhere that a vehicle under a feedback law can be: its forward reachable set, without the heading.</summary>
/// <param name="Spans">In order of time, each starting where the last ended, from departure to the latest arrival.</param>
internal sealed record OccupancySet(IReadOnlyList<OccupiedSpan> Spans)
{
    /// <summary>Null before departure and after the latest arrival. At a time that two spans share, the later.</summary>
    public OccupiedSpan? SpanAt(double timeS)
    {
        int low = 0, high = Spans.Count - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = Spans[middle].FromS <= timeS ? (middle, high) : (low, middle - 1);
        }

        return Spans[low] is var span && timeS >= span.FromS && timeS <= span.UntilS ? span : null;
    }

    /// <summary>At most zero if the point is in the set at this time.</summary>
    public double BeyondM(Enu pointM, double timeS) => SpanAt(timeS) is { } span
        ? span.Pieces.Min(piece => piece.At(span.Share(timeS)).BeyondM(pointM))
        : double.PositiveInfinity;
}
