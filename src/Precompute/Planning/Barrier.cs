using SafePath.Core.Frames;
using SafePath.Core.Scenarios;

namespace SafePath.Precompute.Planning;

/// <summary>A polygon that every tube must stay on one side of: a keep-out zone, or the area's edge.</summary>
internal sealed class Barrier
{
    private readonly Enu[] _cornersM;
    private readonly Enu _lowM;
    private readonly Enu _highM;

    private Barrier(string name, IEnumerable<Enu> cornersM, bool keepIn)
    {
        (Name, KeepIn, _cornersM) = (name, keepIn, [.. cornersM.Select(corner => corner.Horizontal)]);
        _lowM = new Enu(_cornersM.Min(corner => corner.East), _cornersM.Min(corner => corner.North));
        _highM = new Enu(_cornersM.Max(corner => corner.East), _cornersM.Max(corner => corner.North));
    }

    /// <summary>As a refusal would name it.</summary>
    public string Name { get; }

    public bool KeepIn { get; }

    public IReadOnlyList<Enu> CornersM => _cornersM;

    /// <summary>The area's edge, then the zones.</summary>
    public static Barrier[] AllOf(Scenario scenario) =>
    [
        new("the area's edge", scenario.AreaM, keepIn: true),
        .. scenario.KeepOut.Select(zone => new Barrier($"the keep-out zone \"{zone.Name}\"", zone.PolygonM, keepIn: false)),
    ];

    /// <summary>The distance to the edge, negative on the wrong side.</summary>
    /// <param name="enoughM">Beyond this, a lower bound will do.</param>
    public double ClearanceM(Enu pointM, double enoughM = double.PositiveInfinity) => ClearanceM(pointM, enoughM, out _);

    /// <param name="away">The direction in which the clearance grows. Unset beyond <paramref name="enoughM"/>.</param>
    public double ClearanceM(Enu pointM, double enoughM, out Enu away)
    {
        away = default;
        double boxM = Math.Max(
            Math.Max(_lowM.East - pointM.East, pointM.East - _highM.East),
            Math.Max(_lowM.North - pointM.North, pointM.North - _highM.North));
        if (!KeepIn && boxM > Math.Max(0, enoughM))
        {
            return boxM;
        }

        double nearestM2 = double.PositiveInfinity;
        bool inside = false;
        Enu from = _cornersM[^1];
        foreach (Enu to in _cornersM)
        {
            Enu edge = to - from, offset = pointM.Horizontal - from;
            Enu fromEdge = offset - (Math.Clamp(offset.Dot(edge) / edge.Dot(edge), 0, 1) * edge);
            (nearestM2, away) = fromEdge.Dot(fromEdge) < nearestM2 ? (fromEdge.Dot(fromEdge), fromEdge) : (nearestM2, away);
            inside ^= (from.North > pointM.North) != (to.North > pointM.North) && offset.East < edge.East * offset.North / edge.North;
            from = to;
        }

        double clearanceM = inside == KeepIn ? Math.Sqrt(nearestM2) : -Math.Sqrt(nearestM2);
        away = nearestM2 > 0 ? away / clearanceM : default;
        return clearanceM;
    }
}
