namespace SafePath.Core.Unicycles;

/// <summary>
/// A division of a unicycle's states into square cells and slices of heading. Cell zero and slice zero are centred on the start.
/// Rows count northwards, columns eastwards and slices anticlockwise.
/// </summary>
/// <param name="FirstHeading">The slices go once round from this one, and the last is cut short where they meet.</param>
internal readonly record struct Lattice(Pose Start, double CellM, double AngleStepRad, int FirstHeading)
{
    private double SlicesPerTurn => Math.Tau / AngleStepRad;

    public (int Heading, int Row, int Column) Locate(Pose pose)
    {
        double heading = (pose.AngleRad - Start.AngleRad) / AngleStepRad;
        return (
            Nearest(heading - (SlicesPerTurn * Math.Floor((heading - FirstHeading + 0.5) / SlicesPerTurn))),
            Nearest((pose.NorthM - Start.NorthM) / CellM),
            Nearest((pose.EastM - Start.EastM) / CellM));
    }

    public Pose At(int heading, double row, double column) =>
        new(Start.EastM + (column * CellM), Start.NorthM + (row * CellM), Start.AngleRad + (heading * AngleStepRad));

    /// <summary>The slices that cover one which has been counted on past the first or the last, by less than a turn.</summary>
    public IEnumerable<int> Wrap(int heading)
    {
        for (int turns = -1; turns <= 1; turns++)
        {
            double low = Math.Max(heading + (turns * SlicesPerTurn), FirstHeading);
            double high = Math.Min(heading + 1 + (turns * SlicesPerTurn), FirstHeading + SlicesPerTurn);
            for (int slice = (int)Math.Floor(low); low < high && slice < high; slice++)
            {
                yield return slice;
            }
        }
    }

    /// <summary>NaN would otherwise convert to cell zero.</summary>
    private static int Nearest(double steps) => Math.Abs(steps) < 1e9 ? (int)Math.Floor(steps + 0.5) : int.MinValue / 2;
}
