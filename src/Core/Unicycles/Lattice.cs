using SafePath.Core.Profiles;

namespace SafePath.Core.Unicycles;

/// <summary>
/// A division of a unicycle's states into square cells and slices of heading. Cell zero and slice zero are centred on the start.
/// Rows count northwards, columns eastwards and slices anticlockwise.
/// </summary>
/// <param name="FirstHeading">The slices go once round from this one, and the last is cut short where they meet.</param>
internal readonly record struct Lattice(Pose Start, double CellM, double AngleStepRad, int FirstHeading)
{
    /// <summary>A turn of whole slices must not spill into one more by rounding. The <see cref="LawFollower"/> makes up for it.</summary>
    private const double Rounding = 1e-7;

    public double SlicesPerTurn => Math.Tau / AngleStepRad;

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

    /// <summary>The fewest and the most slices by which the heading can rise in one decision, under any turn error.</summary>
    /// <param name="fromStart">The first heading is known exactly, and later ones only by their slice.</param>
    public (int First, int Last) Turns(Ruling ruling, UnicycleProfile profile, double durationS, bool fromStart)
    {
        var (low, high) = ruling.Range(profile.Limits);
        double spread = fromStart ? 0 : 0.5;
        int first = (int)Math.Floor(((low.TurnRateRadS - profile.TurnErrorRadS) * durationS / AngleStepRad) - spread + 0.5 + Rounding);
        int last = (int)Math.Ceiling(((high.TurnRateRadS + profile.TurnErrorRadS) * durationS / AngleStepRad) + spread - 0.5 - Rounding);
        return (first, Math.Max(first, last));
    }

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
