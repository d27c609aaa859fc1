using SafePath.Core.Frames;
using SafePath.Core.Pictures;
using SafePath.Core.Unicycles;

namespace SafePath.Ground.Reports;

/// <summary>Merges the many pieces of an occupancy set into one outline for each stretch of time.</summary>
internal static class OccupancyOutline
{
    private const int Cells = 80;
    private const int MarginCells = 3;

    /// <summary>Every point is this near a node, so a piece thinner than a cell is still drawn.</summary>
    private const double GrowthCells = 0.8;

    /// <summary>Equal stretches from departure to the latest arrival. Each shape holds the set throughout its stretch.</summary>
    public static IEnumerable<Shape> Over(OccupancySet set, int stretches)
    {
        double TimeS(int stretch) => double.Lerp(set.Spans[0].FromS, set.Spans[^1].UntilS, (double)stretch / stretches);
        return Enumerable.Range(0, stretches).Select(stretch => Union([.. Swept(set, TimeS(stretch), TimeS(stretch + 1))]));
    }

    private static IEnumerable<Outline> Swept(OccupancySet set, double fromS, double untilS) =>
        from span in set.Spans
        where span.UntilS > fromS && span.FromS < untilS
        from piece in span.Pieces
        select piece.At(Math.Max(0, span.Share(fromS))).With(piece.At(Math.Min(1, span.Share(untilS))));

    private static (Enu LowM, Enu HighM) Box(in Outline outline) =>
        (new Enu(-outline[Outline.Sides / 2], -outline[3 * Outline.Sides / 4]), new Enu(outline[0], outline[Outline.Sides / 4]));

    private static Shape Union(Outline[] pieces)
    {
        var (lowM, highM) = pieces.Length > 0 ? Box(pieces.Aggregate((all, piece) => all.With(piece))) : default;
        double cellM = Math.Max(highM.East - lowM.East, highM.North - lowM.North) / Cells;
        if (!(cellM > 0))
        {
            return new Shape([]);
        }

        const int Nodes = Cells + (2 * MarginCells) + 1;
        var raster = new Raster(lowM - (MarginCells * cellM * new Enu(1, 1)), cellM, Nodes, Nodes);
        raster.Values.AsSpan().Fill(MarginCells);
        foreach (ref readonly Outline piece in pieces.AsSpan())
        {
            var (fromM, toM) = Box(piece);
            Enu first = (fromM - lowM) / cellM, last = (toM - lowM) / cellM;
            for (int row = (int)first.North + 1; row < Math.Min(Nodes, last.North + (2 * MarginCells)); row++)
            {
                for (int column = (int)first.East + 1; column < Math.Min(Nodes, last.East + (2 * MarginCells)); column++)
                {
                    // A node more than a cell inside has no say in the outline.
                    ref float value = ref raster.Values[(row * Nodes) + column];
                    value = value < -1 ? value : Math.Min(value, (float)((piece.BeyondM(raster.NodeM(column, row)) / cellM) - GrowthCells));
                }
            }
        }

        return raster.Contour();
    }
}
