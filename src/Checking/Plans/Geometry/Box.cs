using SafePath.Core.Frames;

namespace SafePath.Checking.Plans.Geometry;

/// <summary>An axis-aligned box, by which things that are far apart are dismissed cheaply.</summary>
internal readonly record struct Box(Enu LowM, Enu HighM)
{
    public static Box Around(Enu pointM) => new(pointM, pointM);

    public Box With(Enu pointM) => new(
        new Enu(Math.Min(LowM.East, pointM.East), Math.Min(LowM.North, pointM.North), Math.Min(LowM.Up, pointM.Up)),
        new Enu(Math.Max(HighM.East, pointM.East), Math.Max(HighM.North, pointM.North), Math.Max(HighM.Up, pointM.Up)));

    public Box With(Box other) => With(other.LowM).With(other.HighM);

    /// <summary>On each axis, the least distance between a point of this box and a point of the other.</summary>
    public Enu GapM(in Box other)
    {
        Enu above = other.LowM - HighM, below = LowM - other.HighM;
        return new Enu(Gap(above.East, below.East), Gap(above.North, below.North), Gap(above.Up, below.Up));
    }

    private static double Gap(double above, double below) => above > 0 ? above : below > 0 ? below : 0;
}
