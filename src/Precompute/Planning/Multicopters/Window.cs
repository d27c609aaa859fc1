using SafePath.Core.Frames;
using SafePath.Precompute.LevelSets;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>The part of the area in which one flight is sought: a rectangle along the line from the pad to the goal.</summary>
internal sealed class Window
{
    private readonly Enu _originM;
    private readonly Enu _along;
    private readonly Enu _across;

    /// <param name="borderM">How far it reaches beyond the line on every side, unless the area ends first.</param>
    public Window(Enu padM, Enu spotM, double borderM, IReadOnlyList<Enu> areaM)
    {
        double distanceM = (spotM - padM).Length;
        _along = distanceM > 0 ? (spotM - padM) / distanceM : new Enu(1, 0);
        _across = new Enu(-_along.North, _along.East);
        (double Low, double High) Span(Enu axis) =>
            (areaM.Min(corner => (corner - padM).Dot(axis)), areaM.Max(corner => (corner - padM).Dot(axis)));
        var ((back, front), (right, left)) = (Span(_along), Span(_across));
        IsWholeArea = Math.Max(Math.Max(-back, front - distanceM), Math.Max(-right, left)) <= borderM;
        (back, right) = (Math.Max(back, -borderM), Math.Max(right, -borderM));
        (LengthM, WidthM) = (Math.Min(front, distanceM + borderM) - back, Math.Min(left, borderM) - right);
        _originM = padM + (back * _along) + (right * _across);
    }

    public double LengthM { get; }

    public double WidthM { get; }

    public bool IsWholeArea { get; }

    public Grid Grid(double cellM)
    {
        Axis Side(string name, double sideM)
        {
            int cells = Math.Max(3, (int)Math.Ceiling(sideM / cellM));
            return new Axis(name, 0, cells * cellM, cells + 1);
        }

        return new Grid(Side("across", WidthM), Side("along", LengthM));
    }

    public Enu PointM(double acrossM, double alongM) => _originM + (acrossM * _across) + (alongM * _along);

    public (double AcrossM, double AlongM) Locate(Enu pointM) => ((pointM - _originM).Dot(_across), (pointM - _originM).Dot(_along));
}
