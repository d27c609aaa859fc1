using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>The part of a flight from rest above the pad to rest above the landing spot.</summary>
/// <param name="Knots">Those after <paramref name="FromS"/>. None, for a vehicle that lands where it took off.</param>
internal sealed record Cruise(double FromS, Enu SpotM, IReadOnlyList<Knot> Knots)
{
    public double UntilS => Knots.Count > 0 ? Knots[^1].TimeS : FromS;

    /// <summary>When each waypoint of a route is passed, or its hold begins.</summary>
    public IReadOnlyList<double> WaypointsS { get; init; } = [];

    /// <summary>The part of a route's flight that is under way at this time, as a refusal would name it.</summary>
    public string PartAt(double timeS) =>
        timeS < FromS ? "the climb from its pad"
        : timeS > UntilS ? "the descent to its goal"
        : RouteRules.LegName(WaypointsS.Count(passedS => passedS < timeS), WaypointsS.Count);

    /// <summary>The same cruise, flown later.</summary>
    public Cruise Delayed(double delayS) => new(FromS + delayS, SpotM, [.. Knots.Select(knot => knot with { TimeS = knot.TimeS + delayS })])
    {
        WaypointsS = [.. WaypointsS.Select(timeS => timeS + delayS)],
    };

    /// <summary>The same cruise with a hover, at a knot at which it is at rest.</summary>
    public Cruise Waiting(double atS, double waitS) => waitS <= 0 ? this : this with
    {
        Knots =
        [
            .. Knots.Where(knot => knot.TimeS <= atS),
            new Knot(atS + waitS, default),
            .. Knots.Where(knot => knot.TimeS > atS).Select(knot => knot with { TimeS = knot.TimeS + waitS }),
        ],
        WaypointsS = [.. WaypointsS.Select(timeS => timeS > atS ? timeS + waitS : timeS)],
    };
}
