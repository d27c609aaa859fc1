using SafePath.Core.Plans;
using SafePath.Precompute.Planning.Multicopters;

namespace SafePath.Precompute.Planning.Routes;

/// <summary>Finds when a vehicle can fly its route. The flight is the same whenever it leaves, so only that time is searched.</summary>
/// <remarks>Times in the search are those at which the cruise starts.</remarks>
internal sealed class RoutePlanner(Flyer flyer, SmoothRoute route, double separationM, CancellationToken cancellation)
{
    /// <summary>Departures are tried this far apart, or <see cref="StepShare"/> of the delay so far if that is more.</summary>
    private const double StepS = 0.125;

    private const double StepShare = 0.001;

    private readonly Occupant _flight = flyer.Occupy(route.From(0));
    private Contact? _last;

    /// <summary>No multicopter stays up longer, so such a route is a mistake in the mission.</summary>
    private const double LongestFlightS = 24 * 3600;

    private bool HasDeadline => double.IsFinite(flyer.Task.ArriveByS);

    private double EarliestS => Ticks.Up(flyer.EarliestS) + flyer.AscentS;

    private double WantedS => HasDeadline ? Ticks.Down(flyer.DeadlineS - route.DurationS) : EarliestS;

    /// <summary>Refuses a route that could not be flown even with the sky to itself.</summary>
    public void RequireFlyable(IReadOnlyList<Barrier> barriers)
    {
        double flightS = flyer.AscentS + route.DurationS + flyer.DescentS + GroundRules.ArrivalSlackS(flyer.Task.Profile);
        if (flightS > LongestFlightS)
        {
            throw Site.Refuse(
                flyer, $"its route takes {flightS / 3600:#,0.#} h, and no flight of over {LongestFlightS / 3600} h is planned. " +
                "Look for a waypoint that is far from the others, split the route, or raise plan.speedMps.");
        }

        if (WantedS < EarliestS)
        {
            throw Site.Refuse(flyer, $"its route takes {Site.AtLeast(flightS)} s, so its departAfterS of {flyer.Task.DepartAfterS} is " +
                $"{Site.AtLeast(EarliestS - WantedS)} s too late to arrive by {flyer.Task.ArriveByS}. " +
                "Lower departAfterS or raise arriveByS.");
        }

        foreach (Barrier barrier in barriers)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_flight.FirstContactS(barrier) is { } timeS)
            {
                throw Site.Refuse(flyer, $"on {route.PartAt(timeS)}, its tube {(barrier.KeepIn ? "crosses" : "enters")} {barrier.Name}, " +
                    $"at {_flight.At(timeS).PositionM}. Move the route{(barrier.KeepIn ? " or enlarge the area" : string.Empty)}.");
            }
        }
    }

    /// <param name="skies">What to avoid, from all that would be polite to only what is necessary.</param>
    /// <exception cref="Core.RefusalException">No departure is clear even of the last.</exception>
    public Cruise Plan(IReadOnlyList<IReadOnlyList<INeighbour>> skies)
    {
        foreach (IReadOnlyList<INeighbour> others in skies)
        {
            if (Search(new Traffic(others, separationM)) is { } fromS)
            {
                return route.From(fromS);
            }
        }

        Contact? last = _last;
        _last = null;
        string first = Describe(Find(new Traffic(skies[^1], separationM), WantedS)!.Value), other = Describe(last!.Value);
        throw Site.Refuse(flyer, $"no departure is clear: {first}." +
            (first == other ? string.Empty : $" If it leaves {(HasDeadline ? "earlier" : "later")}, {other}.") +
            $" Move or raise the route, {(HasDeadline ? "give it more time, " : string.Empty)}or change the vehicles' order.");
    }

    /// <summary>Moves away from the wanted time until the flight is clear, or nothing else moves during it any more.</summary>
    private double? Search(Traffic traffic)
    {
        double lastChangeS = traffic.Others
            .Select(other => double.IsFinite(other.UntilS) ? other.UntilS : other.LastChangeS)
            .DefaultIfEmpty(double.NegativeInfinity)
            .Max();
        double mostS = HasDeadline
            ? WantedS - Math.Max(EarliestS, Ticks.Down(traffic.FirstChangeS - _flight.LastChangeS - 1))
            : Ticks.Up(lastChangeS + flyer.AscentS + 1) - WantedS;
        double FromS(double delayS) => WantedS + (HasDeadline ? -delayS : delayS);
        _last = null;
        double blockedS = 0, delayS = 0;
        while (Find(traffic, FromS(delayS)) is not null)
        {
            if (delayS >= mostS)
            {
                return null;
            }

            (blockedS, delayS) = (delayS, Math.Min(mostS, delayS + Math.Max(StepS, Ticks.Up(StepShare * delayS))));
        }

        while (delayS - blockedS > StepS)
        {
            double middleS = Ticks.Up((blockedS + delayS) / 2);
            (blockedS, delayS) = Find(traffic, FromS(middleS)) is null ? (blockedS, middleS) : (middleS, delayS);
        }

        return FromS(delayS);
    }

    private Contact? Find(Traffic traffic, double fromS)
    {
        cancellation.ThrowIfCancellationRequested();
        Occupant own = _flight with { DelayS = fromS };
        Contact? Meeting(INeighbour other, double sinceS, double untilS) =>
            traffic.FirstContactS(own, other, sinceS, untilS) is { } timeS ? new Contact(other, timeS, timeS - fromS) : null;

        // What was in the way a moment ago most likely still is, which saves flying the whole route up to there.
        const double NearS = 2;
        Contact? found = _last is var (last, _, ownS) ? Meeting(last, fromS + ownS - NearS, fromS + ownS + NearS) : null;
        found ??= traffic.Others
            .Select(other => Meeting(other, double.NegativeInfinity, double.PositiveInfinity))
            .FirstOrDefault(contact => contact is not null);
        _last = found ?? _last;
        return found;
    }

    private string Describe(Contact contact)
    {
        var (other, timeS, ownS) = contact;
        string where = ownS <= _flight.FirstChangeS ? "on its pad"
            : ownS >= _flight.LastChangeS ? "once landed"
            : $"on {route.PartAt(ownS)}";
        string name = other is not Occupant { IsParked: false } ? other.Name
            : timeS <= other.FirstChangeS ? $"{other.Name}, which is still on its pad"
            : timeS >= other.LastChangeS ? $"{other.Name}, which has already landed"
            : other.Name;
        return $"{where} it comes too near {name}";
    }

    /// <param name="OwnS">The same instant, from the start of the cruise.</param>
    private readonly record struct Contact(INeighbour Other, double TimeS, double OwnS);
}
