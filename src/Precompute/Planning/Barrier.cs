using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning;

/// <summary>An upright prism that every tube must stay on one side of: a keep-out zone, or the area's edge.</summary>
internal sealed class Barrier
{
    private readonly Ring[] _rings;
    private readonly double _floorM;
    private readonly double _ceilingM;

    private Barrier(string name, IEnumerable<IReadOnlyList<Enu>> ringsM, bool keepIn, double? floorM = null, double? ceilingM = null)
    {
        (Name, KeepIn, _rings) = (name, keepIn, [.. ringsM.Select(ringM => new Ring(ringM))]);
        (_floorM, _ceilingM) = (floorM ?? double.NegativeInfinity, ceilingM ?? double.PositiveInfinity);
    }

    /// <summary>As a refusal would name it.</summary>
    public string Name { get; }

    public bool KeepIn { get; }

    /// <summary>The outline, then the holes.</summary>
    public IReadOnlyList<Ring> Rings => _rings;

    /// <summary>Of the outline.</summary>
    public IReadOnlyList<Enu> CornersM => _rings[0].CornersM;

    public IEnumerable<(Enu FromM, Enu ToM)> Edges => _rings.SelectMany(ring => ring.Edges);

    /// <summary>The area's edge, then the zones, but for those that lie so far outside the area that no tube can come to them.</summary>
    public static Barrier[] AllOf(Scenario scenario)
    {
        var area = new Barrier("the area's edge", [scenario.AreaM], keepIn: true);
        return
        [
            area,
            .. scenario.KeepOut
                .Select(zone => new Barrier($"the keep-out zone \"{zone.Name}\"", zone.RingsM, keepIn: false, zone.FloorM, zone.CeilingM))
                .Where(zone => zone._rings[0].BeyondBoxM(area._rings[0]) <= 0),
        ];
    }

    /// <summary>Those that a level flight must go round, the area's edge first.</summary>
    public static Barrier[] AtLevel(IEnumerable<Barrier> barriers, double heightM, double halfHeightM = 0) =>
        [.. barriers.Where(barrier => barrier.Reaches(heightM - halfHeightM, heightM + halfHeightM))];

    /// <summary>How far a band of heights is under the floor or over the ceiling. Negative if it is neither.</summary>
    public double GapM(double lowM, double highM) => Math.Max(_floorM - highM, lowM - _ceilingM);

    /// <summary>Whether something in this band of heights has to keep clear of it sideways.</summary>
    public bool Reaches(double lowM, double highM) => GapM(lowM, highM) < 3 * Traffic.SpareM;

    /// <summary>The level distance to the nearest edge, negative on the wrong side. Heights have no part in it.</summary>
    /// <param name="enoughM">Beyond this, a lower bound will do.</param>
    public double ClearanceM(Enu pointM, double enoughM = double.PositiveInfinity) => ClearanceM(pointM, enoughM, out _);

    /// <param name="away">The direction in which the clearance grows. Unset beyond <paramref name="enoughM"/>.</param>
    public double ClearanceM(Enu pointM, double enoughM, out Enu away)
    {
        away = default;
        double boxM = _rings[0].BeyondBoxM(pointM);
        if (!KeepIn && boxM > Math.Max(0, enoughM))
        {
            return boxM;
        }

        double nearestM2 = double.PositiveInfinity;
        bool inside = false;
        foreach (Ring ring in _rings)
        {
            inside ^= ring.Survey(pointM, ref nearestM2, ref away);
        }

        double clearanceM = inside == KeepIn ? Math.Sqrt(nearestM2) : -Math.Sqrt(nearestM2);
        away = nearestM2 > 0 ? away / clearanceM : default;
        return clearanceM;
    }
}
