using SafePath.Core.Frames;
using SafePath.Core.Plans;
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
    public Barrier[] Barriers { get; } = Barrier.AtLevel(
        barriers, (flyer.HeightsM.LowM + flyer.HeightsM.HighM) / 2, ((flyer.HeightsM.HighM - flyer.HeightsM.LowM) / 2) + flyer.Tube.HalfHeightM);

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

    /// <summary>The level distance to the nearest barrier at the point's height, or a lower bound over <paramref name="enoughM"/>.</summary>
    public double ClearanceM(Enu pointM, double enoughM)
    {
        double leastM = double.PositiveInfinity, halfM = Flyer.Tube.HalfHeightM;
        foreach (Barrier barrier in Barriers)
        {
            leastM = barrier.Reaches(pointM.Up - halfM, pointM.Up + halfM) ? Math.Min(leastM, barrier.ClearanceM(pointM, enoughM)) : leastM;
        }

        return leastM;
    }

    /// <summary>Adds the paper's induced obstacles of one instant that are within a distance of touching the vehicle or its reserve.</summary>
    /// <param name="blurS">Each is as high as it gets within this time of the instant. A stop's is as long, too.</param>
    public void Collect(double timeS, double blurS, Enu atM, Enu velocityMps, double radiusM, double withinM, List<Solid> solids)
    {
        Stopper? stopper = Flyer.Stopper;
        Reserve? own = stopper?.Reserves.At(timeS + blurS, atM, velocityMps);
        var line = new Line(atM, own?.ToM ?? atM);
        double neededM = Traffic.NeededM, halfM = Flyer.Tube.HalfHeightM, riseM = Flyer.CanSlope ? withinM : 0;
        var reach = new Disc(line.At(0.5), ((line.ToM - line.FromM).Length / 2) + (own?.RadiusM ?? radiusM) + neededM + withinM);
        var blur = new Period(timeS - blurS, timeS + blurS);
        void Offer(in Solid solid)
        {
            double apartM = solid.MeetsReserve ? line.DistanceM(solid.Line) - own!.Value.RadiusM : solid.Line.DistanceM(atM);
            if (solid.AboveM(atM.Up) < neededM + riseM && apartM - solid.RadiusM < neededM + withinM)
            {
                solids.Add(solid);
            }
        }

        foreach (Trail.Run run in Traffic.Near(reach))
        {
            bool IsTimely() => own is null
                ? !run.Time.Within(blur).IsEmpty
                : run.Matters(blur, atM.Up - halfM, own.Value, stopper!, neededM + riseM);
            if (!run.Bounds.Touches(reach) || !IsTimely())
            {
                continue;
            }

            foreach (Stage other in run.Stages)
            {
                var (fromS, untilS) = other.Time;
                if (own is not { } reserve || other.Stop is not { } stop)
                {
                    if (fromS <= blur.UntilS && untilS >= blur.FromS)
                    {
                        Enu thenM = other.Line.At(double.IsFinite(untilS - fromS) && untilS > fromS ? (timeS - fromS) / (untilS - fromS) : 0);
                        Offer(new Solid(new Line(thenM, thenM), other.RadiusM + radiusM, other.LowM - halfM, other.HighM + halfM));
                    }

                    continue;
                }

                if (!other.Bounds.Touches(reach))
                {
                    continue;
                }

                // Its flight to come meets the vehicle's own reserve, and its reserves so far meet the vehicle.
                double aboveM = double.PositiveInfinity;
                if (untilS >= blur.FromS)
                {
                    aboveM = other.LowM - reserve.TopAtM(fromS);
                    Offer(new Solid(other.Line, other.RadiusM, atM.Up + aboveM, double.PositiveInfinity, MeetsReserve: true));
                }

                if (stop.IsFlying && fromS <= blur.UntilS && stop.Reserve.TopAtM(blur.FromS) + halfM is var highM)
                {
                    aboveM = Math.Min(aboveM, atM.Up - highM);
                    Offer(new Solid(stop.Line, stop.Reserve.RadiusM + radiusM, double.NegativeInfinity, highM));
                }

                // An abort of all asks for less room than those do, unless it is their heights that keep the two apart.
                double windowS = stop.Stopper.AbortWindowS(stopper!), columnsM = stop.ColumnM + stopper!.ColumnM;
                bool isCovered = aboveM < -riseM && columnsM < Math.Min(reserve.RadiusM + other.RadiusM, stop.Reserve.RadiusM + radiusM);
                if (!isCovered && fromS - windowS <= blur.UntilS && untilS + windowS >= blur.FromS)
                {
                    Offer(new Solid(other.Line, columnsM, double.NegativeInfinity, double.PositiveInfinity));
                }
            }
        }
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
