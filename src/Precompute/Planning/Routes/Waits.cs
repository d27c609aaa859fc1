using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning.Multicopters;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Routes;

/// <summary>
/// Lets a route wait in the air: above its pad, at waypoints and above its goal. Those places cut the flight into parts. Each part has
/// its own delay, which is no less than that of the part before it.
/// </summary>
internal sealed class Waits
{
    /// <summary>A hold this long brings the vehicle to rest at a waypoint.</summary>
    private const double TouchS = 0.01;

    private readonly Cruise _cruise;
    private readonly double[] _restsS;
    private readonly Period[][] _parts;
    private readonly Period[][] _hovers;

    /// <param name="waypoints">Those at which it may wait, in order.</param>
    private Waits(Airspace airspace, int[] waypoints)
    {
        Flyer flyer = airspace.Flyer;
        HashSet<int> resting = [.. waypoints];
        RoutePoint Rest(RoutePoint point, int index) =>
            resting.Contains(index) ? point with { HoldS = Math.Max(point.HoldS, TouchS) } : point;
        _cruise = new SmoothRoute(flyer.Task with { Route = [.. flyer.Task.Route.Select(Rest)] }, flyer.Limits).Cruise;
        _restsS = [0, .. waypoints.Select(index => _cruise.WaypointsS[index]), _cruise.UntilS];

        Occupant flight = flyer.Occupy(_cruise);
        var allowed = new Period(Ticks.Up(flyer.EarliestS) + flyer.AscentS, Ticks.Down(flyer.DeadlineS - _cruise.UntilS));
        double[] cutsS = [double.NegativeInfinity, .. _restsS, double.PositiveInfinity];
        _parts = [.. cutsS.Zip(cutsS.Skip(1), (fromS, untilS) => airspace.Traffic.FreeDelays(flight, new Period(fromS, untilS), allowed))];
        var scratch = new Bookings();
        _hovers =
        [
            .. _restsS.Select(restS => Array.ConvertAll(
                airspace.PassesS(flight.At(restS).PositionM, 0, Traffic.SpareM, scratch),
                free => free.After(-restS))),
        ];
    }

    /// <summary>Null if waiting does not help.</summary>
    public static Cruise? Find(Airspace airspace, CancellationToken cancellation)
    {
        // A waypoint is worth a halt only before a leg that is ever blocked, and only if the vehicle does wait there.
        Flyer flyer = airspace.Flyer;
        Cruise direct = flyer.Route!.Cruise;
        Occupant flight = flyer.Occupy(direct);
        double[] passesS = [.. direct.WaypointsS, direct.UntilS];
        bool IsEverBlocked(int waypoint)
        {
            cancellation.ThrowIfCancellationRequested();
            var leg = new Period(passesS[waypoint], passesS[waypoint + 1]);
            return airspace.Traffic.FreeDelays(flight, leg, Period.Always) is not [var only] || only != Period.Always;
        }

        int[] waypoints = [.. Enumerable.Range(0, direct.WaypointsS.Count).Where(IsEverBlocked)];
        bool leavesLate = double.IsFinite(flyer.DeadlineS);
        Cruise? Flown(Waits waits, double[]? delaysS) =>
            delaysS is not null && waits.Fly(delaysS) is var cruise && airspace.IsClear(cruise) ? cruise : null;
        var all = new Waits(airspace, waypoints);
        double[]? allS = all.DelaysS(leavesLate);
        var few = new Waits(airspace, [.. waypoints.Where((_, i) => allS?[i + 2] > allS?[i + 1])]);
        return Flown(few, few.DelaysS(leavesLate)) ?? Flown(all, allS);
    }

    /// <summary>The delay of each part: the latest departure or the earliest arrival, with little waiting in the air.</summary>
    private double[]? DelaysS(bool leavesLate)
    {
        Period[][] reached = Reach(_parts[0]);
        if (reached[^1] is not [var first, ..])
        {
            return null;
        }

        double departS = Back(reached, leavesLate ? reached[^1][^1].UntilS : first.FromS)[0];
        reached = Reach([new Period(departS, departS)]);
        return Back(reached, reached[^1][0].FromS);
    }

    /// <summary>The delays that each part can have, given those of the first.</summary>
    private Period[][] Reach(Period[] departures)
    {
        List<Period[]> reached = [departures];
        foreach (var (hovers, part) in _hovers.Zip(_parts.Skip(1)))
        {
            IEnumerable<Period> waited =
                from hover in hovers
                from arrival in reached[^1].Select(hover.Within).Where(arrival => !arrival.IsEmpty).Take(1)
                select hover with { FromS = arrival.FromS };
            reached.Add([.. waited.SelectMany(period => part.Select(period.Within)).Where(period => !period.IsEmpty)]);
        }

        return [.. reached];
    }

    /// <summary>Gives each part the latest delay from which the next one's can be had.</summary>
    private static double[] Back(Period[][] reached, double lastS)
    {
        double[] delaysS = new double[reached.Length];
        for (int part = reached.Length - 1; part >= 0; part--)
        {
            delaysS[part] = lastS = Math.Min(lastS, reached[part].Last(period => period.FromS <= lastS).UntilS);
        }

        return delaysS;
    }

    private Cruise Fly(double[] delaysS)
    {
        Cruise cruise = _cruise;
        for (int rest = _restsS.Length - 1; rest >= 0; rest--)
        {
            cruise = cruise.Waiting(_restsS[rest], Ticks.Nearest(delaysS[rest + 1] - delaysS[rest]));
        }

        return cruise.Delayed(Ticks.Nearest(delaysS[0]));
    }
}
