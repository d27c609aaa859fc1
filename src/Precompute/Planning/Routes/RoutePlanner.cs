using SafePath.Core.Plans;
using SafePath.Precompute.Planning.Multicopters;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Routes;

/// <summary>Finds when a vehicle can fly its route. It waits on its pad if that will do, and otherwise in the air too.</summary>
/// <remarks>Times in the search are those at which the cruise starts.</remarks>
internal sealed class RoutePlanner(Flyer flyer, SmoothRoute route, CancellationToken cancellation)
{
    /// <summary>No multicopter stays up longer, so such a route is a mistake in the mission.</summary>
    private const double LongestFlightS = 24 * 3600;

    private readonly Occupant _flight = flyer.Occupy(route.Cruise);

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
                string part = route.Cruise.PartAt(timeS);
                throw Site.Refuse(flyer, $"on {part}, its tube {(barrier.KeepIn ? "crosses" : "enters")} {barrier.Name}, " +
                    $"at {_flight.At(timeS).PositionM}. Move the route{(barrier.KeepIn ? " or enlarge the area" : string.Empty)}.");
            }
        }
    }

    /// <param name="skies">What to avoid, from all that would be polite to only what is necessary.</param>
    /// <exception cref="Core.RefusalException">No departure is clear even of the last.</exception>
    public Cruise Plan(IReadOnlyList<Airspace> skies)
    {
        Contact? last = null;
        foreach (Airspace sky in skies)
        {
            var slots = new Slots(sky.Traffic, _flight, cancellation);
            if (slots.Nearest(WantedS, HasDeadline ? EarliestS : double.PositiveInfinity) is { } fromS)
            {
                return route.Cruise.Delayed(fromS);
            }

            last = slots.Last;
        }

        if (skies.Select(sky => Waits.Find(sky, cancellation)).OfType<Cruise>().FirstOrDefault() is { } waiting)
        {
            return waiting;
        }

        Contact wanted = new Slots(skies[^1].Traffic, _flight, cancellation).Find(WantedS) ?? last!.Value;
        string first = Describe(wanted), other = Describe(last ?? wanted);
        throw Site.Refuse(flyer, $"no departure is clear: {first}." +
            (first == other ? string.Empty : $" If it leaves {(HasDeadline ? "earlier" : "later")}, {other}.") +
            $" Move or raise the route, {(HasDeadline ? "give it more time, " : string.Empty)}or change the vehicles' order.");
    }

    private string Describe(Contact contact)
    {
        var (other, ownS, timeS) = contact;
        string where = ownS <= _flight.FirstChangeS ? "on its pad"
            : ownS >= _flight.LastChangeS ? "once landed"
            : $"on {route.Cruise.PartAt(ownS)}";
        string name = other is not Occupant { IsParked: false } ? other.Name
            : timeS <= other.FirstChangeS ? $"{other.Name}, which is still on its pad"
            : timeS >= other.LastChangeS ? $"{other.Name}, which has already landed"
            : other.Name;
        return $"{where} it comes too near {name}";
    }
}
