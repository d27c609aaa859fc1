using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Multicopters;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>
/// One vehicle among everything that it must avoid, whether it flies to a goal or along a route. Searches ask it where and when there
/// is room. Its tests of whole flights hold in continuous time, and have the last word.
/// </summary>
internal sealed class Airspace(Flyer flyer, IReadOnlyList<Barrier> barriers, Traffic traffic)
{
    private readonly Occupant _upAndDown = flyer.Occupy(new Cruise(0, flyer.PadM, []));

    public Flyer Flyer { get; } = flyer;

    /// <summary>Those that a cruise could meet at some height that it may have, the area's edge first.</summary>
    public Barrier[] Barriers { get; } =
    [
        .. barriers.Where(barrier =>
            barrier.Reaches(flyer.HeightsM.LowM - flyer.Tube.HalfHeightM, flyer.HeightsM.HighM + flyer.Tube.HalfHeightM)),
    ];

    public Traffic Traffic { get; } = traffic;

    /// <summary>About how near the reference may come to that of a vehicle like it.</summary>
    public double SpacingM => Flyer.Tube.RadiusM + Traffic.SeparationM + (Flyer.Stopper?.Reserves.RadiusM(0) ?? Flyer.Tube.RadiusM);

    private static Period Climb => new(double.NegativeInfinity, 0);

    private static Period Descent => new(0, double.PositiveInfinity);

    /// <summary>When the cruise can start, after a wait on the pad and the climb.</summary>
    public Period[] StartsS() => Traffic.FreeDelays(_upAndDown, Climb, Period.Always);

    /// <summary>When it can end, with a descent to the spot and a stay there for ever.</summary>
    public Period[] EndsS(Enu spotM) =>
        Traffic.FreeDelays(_upAndDown with { OffsetM = spotM - Flyer.PadM }, Descent, Period.Always with { UntilS = Flyer.DeadlineS });

    public bool CanClimb(double cruiseFromS) =>
        !Traffic.Contacts(_upAndDown with { DelayS = cruiseFromS }, Climb with { UntilS = cruiseFromS }).Any();

    public string? LandingBlocker(Enu spotM, double cruiseUntilS) => Traffic
        .Contacts(_upAndDown with { DelayS = cruiseUntilS, OffsetM = spotM - Flyer.PadM }, Descent with { FromS = cruiseUntilS })
        .Select(contact => contact.Other.Name)
        .FirstOrDefault();

    /// <summary>When the reference can pass a point.</summary>
    /// <param name="marginM">Added to its radius.</param>
    /// <param name="scratch">Spares the search an allocation at each point.</param>
    public Period[] PassesS(Enu pointM, double speedMps, double marginM, Bookings scratch)
    {
        var (radiusM, _, halfM) = Flyer.Tube;
        StopCover? stop = Flyer.Stopper?.Passing(pointM, speedMps, marginM);
        scratch.Clear();
        Traffic.Book(new Stage(default, new Line(pointM, pointM), radiusM + marginM, pointM.Up - halfM, pointM.Up + halfM, stop), scratch);
        return scratch.Free(Period.Always);
    }

    /// <summary>The level distance to the nearest barrier at that height, or a lower bound over <paramref name="enoughM"/>.</summary>
    public double ClearanceM(Enu pointM, double enoughM)
    {
        double leastM = double.PositiveInfinity, halfM = Flyer.Tube.HalfHeightM;
        foreach (Barrier barrier in Barriers)
        {
            leastM = barrier.Reaches(pointM.Up - halfM, pointM.Up + halfM) ? Math.Min(leastM, barrier.ClearanceM(pointM, enoughM)) : leastM;
        }

        return leastM;
    }

    /// <summary>The names of everything that the flight comes too near.</summary>
    public IEnumerable<string> Blockers(Cruise cruise)
    {
        Occupant own = Flyer.Occupy(cruise);
        return Met(own).Select(barrier => barrier.Name).Concat(Traffic.Contacts(own, Period.Always).Select(contact => contact.Other.Name));
    }

    /// <summary>The barriers that a flight comes too near, at any height.</summary>
    public IEnumerable<Barrier> Met(Occupant flight) => barriers.Where(flight.Meets);

    public bool IsClear(Cruise cruise) => !Blockers(cruise).Any();
}
