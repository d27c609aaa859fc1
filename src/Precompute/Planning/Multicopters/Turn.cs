using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Obstacles;
using SafePath.Precompute.Planning.Routes;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>One multicopter's turn to be planned: what it must avoid, what it had better leave free, and why it has no plan.</summary>
internal sealed class Turn
{
    private readonly Site _site;
    private readonly LandingSpots _spots;
    private readonly Enu[] _heldM;
    private readonly int _index;
    private readonly Flyer _flyer;
    private readonly INeighbour[] _earlier;
    private readonly CancellationToken _cancellation;

    /// <param name="spots">They are taken as they are now, whenever the turn is played.</param>
    public Turn(Site site, LandingSpots spots, int index, INeighbour[] earlier, CancellationToken cancellation) =>
        (_site, _spots, _heldM, _index, _flyer, _earlier, _cancellation) =
            (site, spots, spots.Snapshot(), index, site.Flyers[index], earlier, cancellation);

    private IEnumerable<int> Later => Enumerable.Range(_index + 1, _site.Flyers.Count - _index - 1);

    /// <summary>The flight to a goal that leaves later vehicles all that they could want, if there is one.</summary>
    public Cruise? Draft(long mostBytes)
    {
        var search = new CruiseSearch(Skies().First(), _spots.Choices(_index, _heldM), mostBytes, _cancellation);
        return search.Run() is { } cruise && search.NeededBytes is null && IsInTime(cruise) ? cruise : null;
    }

    /// <exception cref="Core.RefusalException">It has no plan.</exception>
    public Cruise Plan(long mostBytes)
    {
        if (_flyer.Route is { } route)
        {
            var planner = new RoutePlanner(_flyer, route, _cancellation);
            planner.RequireFlyable(_site.Barriers);
            return planner.Plan([.. Skies()]);
        }

        List<Enu> spotsM = _spots.Choices(_index, _heldM);
        Func<string> why = () => string.Empty;
        foreach (Airspace airspace in Skies())
        {
            var search = new CruiseSearch(airspace, spotsM, mostBytes, _cancellation);
            Cruise? cruise = search.Run();
            if (cruise is not null && IsInTime(cruise))
            {
                return cruise;
            }

            why = () => cruise is null ? WhyNone(airspace, spotsM, search.NeededBytes, mostBytes) : WhyLate(airspace, spotsM[0], cruise);
        }

        throw Site.Refuse(_flyer, why() + TooLowToCross());
    }

    private bool IsInTime(Cruise cruise) => SequentialPlanner.LateS(_flyer, cruise) <= 0;

    /// <summary>From all that would be polite to only what is necessary.</summary>
    private IEnumerable<Airspace> Skies()
    {
        Airspace Among(IEnumerable<Occupant?> waiting) =>
            new(_flyer, _site.Barriers, new Traffic([.. _earlier, .. waiting.OfType<Occupant>()], _site.SeparationM));

        // A pad that is in its goal must be left in time. It is best if its vehicle need not leave sooner than it would.
        bool IsTaken(int later) => _site.TakesPad(_index, later);
        Occupant?[] pads = [.. Later.Select(later => IsTaken(later) ? Left(later, _site.Flyers[later].WantedDepartS) : _site.Pads[later])];
        yield return Among([.. pads, .. Later.Select(later => _spots.Held(later, _flyer))]);
        if (pads.Length > 0)
        {
            yield return Among(pads);
        }

        // A route cannot go round a later vehicle's pad. As a last resort it passes once that vehicle could be away,
        // and the search for that vehicle then has to get it away.
        bool MayHurry(int later) => _flyer.Route is not null || IsTaken(later);
        if (Later.Any(MayHurry))
        {
            yield return Among(Later.Select(later => MayHurry(later) ? Left(later, _site.Flyers[later].EarliestS) : _site.Pads[later]));
        }
    }

    /// <summary>A later vehicle's pad, until it could be away after a departure at this time. Null if that can be any time.</summary>
    private Occupant? Left(int index, double departS)
    {
        Flyer later = _site.Flyers[index];
        double awayS = later.AscentS + later.RampS + (_site.SpacingM(_flyer, later) / later.Limits.SpeedMps);
        return double.IsFinite(departS) ? _site.Pads[index] with { UntilS = departS + awayS } : null;
    }

    /// <summary>A stopped vehicle stays where it is, so a flight that cannot pass over one is walled in by the other flights.</summary>
    private string TooLowToCross()
    {
        double NeededM(Flyer flyer) => flyer.Tube.HalfHeightM + _site.SeparationM + (3 * Traffic.SpareM);
        Flyer? low = _site.Flyers.Take(_index + 1).LastOrDefault(flyer => flyer.HeightsM.HighM < NeededM(flyer));
        return low?.Stopper is null || _index == 0
            ? string.Empty
            : $" Vehicle {low.Task.Id} flies too low to pass over one that has stopped, and would need {Site.AtLeast(NeededM(low))} m.";
    }

    private string WhyLate(Airspace airspace, Enu spotM, Cruise cruise)
    {
        List<string> names = [.. airspace.Blockers(_flyer.Straight(spotM, _flyer.DeadlineS))];
        string blocker = names.Count > 0 ? $" and keep clear of {Site.Join(names)}" : string.Empty;
        return $"its departAfterS of {_flyer.Task.DepartAfterS} is {Site.AtLeast(SequentialPlanner.LateS(_flyer, cruise))} s too late " +
            $"to arrive by {_flyer.Task.ArriveByS}{blocker}. Lower departAfterS or raise arriveByS.";
    }

    private string WhyNone(Airspace airspace, List<Enu> spotsM, double? neededBytes, long mostBytes)
    {
        List<string> takers = [.. spotsM.Select(spotM => airspace.LandingBlocker(spotM, _flyer.DeadlineS)).OfType<string>()];
        if (takers.Count > 0 && spotsM.TrueForAll(spotM => airspace.EndsS(spotM).Length == 0))
        {
            return $"it cannot land in time and stay clear of {Site.Join(takers)}. Raise its arriveByS, move its goal, or list it earlier.";
        }

        if (_site.ClosedByPads(_flyer, _spots.Region(_index)) is { } pads)
        {
            return $"the way to its goal is closed by {pads}, and does not open in time. " +
                "Raise its arriveByS or its cruiseHeightM, or list it earlier.";
        }

        if (neededBytes is { } bytes)
        {
            return $"a grid fine enough to find its way would take about {bytes / 1e9:#,0.###} GB of memory, " +
                $"and the limit is {mostBytes / 1e9:0.###} GB. Make the area smaller or the flight shorter, or widen the gaps on the way.";
        }

        // What forbids an early landing is as much to blame as what lies on the straight line.
        double earlyS = airspace.Traffic.Others.Select(other => other.FirstChangeS).Append(_flyer.DeadlineS).Min() - _flyer.DescentS - 1;
        IEnumerable<string> names = airspace.Blockers(_flyer.Straight(spotsM[0], _flyer.DeadlineS))
            .Concat(spotsM.Select(spotM => airspace.LandingBlocker(spotM, earlyS)).OfType<string>());
        return $"no way was found past {Site.Join(names)}. If there is one, it is too narrow or too brief. " +
            "Raise its arriveByS or make more room.";
    }
}
