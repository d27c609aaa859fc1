using SafePath.Core.Frames;

namespace SafePath.Core.Pictures;

/// <summary>Values at the corners of square cells, in rows from south to north.</summary>
internal sealed class Raster(Enu lowM, double cellM, int columns, int rows)
{
    /// <summary>How far simplifying may move an outline.</summary>
    public const double ToleranceCells = 0.08;

    public float[] Values { get; } = new float[columns * rows];

    public Enu NodeM(int column, int row) => lowM + (cellM * new Enu(column, row));

    /// <summary>Where the value is at most zero, by marching squares. A shape that reaches the raster's edge is closed along it.</summary>
    public Shape Contour()
    {
        // Each crossing is named by the node inside and its neighbour outside, and leads to the next one anticlockwise.
        var next = new Dictionary<Crossing, Crossing>();
        for (int row = -1; row < rows; row++)
        {
            for (int column = -1, west = 0; column < columns; column++)
            {
                int east = (Inside((column + 1, row)) ? 1 : 0) + (Inside((column + 1, row + 1)) ? 1 : 0);
                if (west + east is > 0 and < 4)
                {
                    Link([(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1)], next);
                }

                west = east;
            }
        }

        var ringsM = new List<Enu[]>();
        foreach (Crossing first in next.Keys.ToArray())
        {
            var ringM = new List<Enu>();
            for (Crossing at = first; next.Remove(at, out Crossing after); at = after)
            {
                ringM.Add(PlaceM(at));
            }

            if (ringM.Count > 0 && Polyline.Simplified([.. ringM, ringM[0]], ToleranceCells * cellM, MissM) is { Length: > 3 } closedM)
            {
                ringsM.Add(closedM[..^1]);
            }
        }

        return new Shape(ringsM);
    }

    private static double MissM(Enu fromM, Enu pointM, Enu toM)
    {
        Enu edge = toM - fromM, offset = pointM - fromM;
        return (offset - (edge == default ? edge : Math.Clamp(offset.Dot(edge) / edge.Dot(edge), 0, 1) * edge)).Length;
    }

    private bool Holds((int Column, int Row) node) => (uint)node.Column < (uint)columns && (uint)node.Row < (uint)rows;

    private float Value((int Column, int Row) node) => Values[(node.Row * columns) + node.Column];

    private bool Inside((int Column, int Row) node) => Holds(node) && Value(node) <= 0;

    /// <summary>Joins each way out of the shape to the next way in, so two corners across a cell belong to one piece.</summary>
    private void Link(ReadOnlySpan<(int, int)> corners, Dictionary<Crossing, Crossing> next)
    {
        for (int from = 0; from < 4; from++)
        {
            if (Inside(corners[from]) && !Inside(corners[(from + 1) % 4]))
            {
                int to = from + 2;
                while (!Inside(corners[to % 4]))
                {
                    to++;
                }

                next[new Crossing(corners[from], corners[(from + 1) % 4])] = new Crossing(corners[to % 4], corners[(to - 1) % 4]);
            }
        }
    }

    private Enu PlaceM(Crossing crossing)
    {
        var (inside, outside) = crossing;
        double share = Holds(outside) ? Value(inside) / (Value(inside) - Value(outside)) : 0;
        Enu fromM = NodeM(inside.Column, inside.Row);
        return fromM + (share * (NodeM(outside.Column, outside.Row) - fromM));
    }

    private readonly record struct Crossing((int Column, int Row) Inside, (int Column, int Row) Outside);
}
