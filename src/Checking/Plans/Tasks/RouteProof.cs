using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using static System.FormattableString;

namespace SafePath.Checking.Plans.Tasks;

/// <summary>
/// Whether a plan flies its route. The plan says when it passes each waypoint, and nothing else is taken from it: those times must be
/// in order, and between them the reference must keep to the leg that they name.
/// </summary>
internal sealed class RouteProof(MulticopterTask task, MulticopterPlan plan)
{
    private const double Rounding = PlanRules.Rounding;

    /// <summary>A leg that fails tends to take the next ones with it.</summary>
    private const int MostNamed = 5;

    private const int MostHalvings = 40;

    private readonly Trajectory _trajectory = plan.Trajectory;
    private readonly double[] _knotsS = [.. plan.Trajectory.Knots.Select(knot => knot.TimeS)];

    public IEnumerable<string> Violations() => plan.WaypointTimesS.Count == task.Route.Count
        ? Findings().OfType<string>().Take(MostNamed)
        : [Invariant($"its plan has {plan.WaypointTimesS.Count} waypoints, and its task has {task.Route.Count}.")];

    private static double FromLineM(Enu pointM, Enu fromM, Enu toM)
    {
        Enu lineM = toM - fromM, offsetM = pointM - fromM;
        return (offsetM - (lineM.Dot(lineM) > 0 ? Math.Clamp(offsetM.Dot(lineM) / lineM.Dot(lineM), 0, 1) * lineM : default)).Length;
    }

    private IEnumerable<string?> Findings()
    {
        IReadOnlyList<RoutePoint> route = task.Route;
        var (lastM, lastS) = (task.StartM with { Up = route[0].PositionM.Up }, plan.CruiseFromS);
        yield return Strays("its climb", plan.DepartS, lastS, task.StartM.Horizontal, lastM);
        foreach (var (i, (pointM, speedMps, holdS)) in route.Index())
        {
            double timeS = plan.WaypointTimesS[i];
            if (!(timeS >= lastS - Rounding && timeS + holdS <= plan.CruiseUntilS + Rounding))
            {
                yield return Invariant($"it passes waypoint {i + 1} at {timeS:0.###} s, which is out of order or cuts a hold short: ")
                    + Invariant($"that must be from {lastS:0.###} to {plan.CruiseUntilS - holdS:0.###} s.");
                yield break;
            }

            string leg = RouteRules.LegName(i, route.Count);
            double missM = (_trajectory.At(timeS).PositionM - pointM).Length;
            yield return missM <= RouteRules.ToleranceM + Rounding
                ? null
                : Invariant($"it passes waypoint {i + 1} at {timeS:0.###} s, {missM:0.######} m from {pointM}; ")
                    + Invariant($"the limit is {RouteRules.ToleranceM}.");
            yield return Strays(leg, lastS, timeS, lastM, pointM);
            yield return Speeds(leg, lastS, timeS, speedMps);
            yield return holdS > 0 ? Leaves(i + 1, timeS, holdS, pointM) : null;
            (lastM, lastS) = (pointM, timeS + holdS);
        }

        string lastLeg = RouteRules.LegName(route.Count, route.Count);
        Enu aboveM = task.GoalM with { Up = lastM.Up };
        yield return Strays(lastLeg, lastS, plan.CruiseUntilS, lastM, aboveM);
        yield return Speeds(lastLeg, lastS, plan.CruiseUntilS, route[^1].SpeedMps);
        yield return Strays("its descent", plan.CruiseUntilS, plan.ArriveS, aboveM, task.GoalM.Horizontal);
    }

    private string? Strays(string leg, double fromS, double untilS, Enu fromM, Enu toM) =>
        Exceeds(fromS, untilS, Positions, atM => FromLineM(atM, fromM, toM), RouteRules.ToleranceM) is { } timeS
            ? Invariant($"it strays more than {RouteRules.ToleranceM} m from {leg} at {timeS:0.###} s, at {plan.PositionAtM(timeS)}.")
            : null;

    private string? Leaves(int waypoint, double fromS, double holdS, Enu pointM) =>
        Exceeds(fromS, fromS + holdS, Positions, atM => (atM - pointM).Length, RouteRules.HoldToleranceM) is { } timeS
            ? Invariant($"it must hold at waypoint {waypoint} for {holdS:0.###} s from {fromS:0.###} s, and is away at {timeS:0.###} s.")
            : null;

    private string? Speeds(string leg, double fromS, double untilS, double? limitMps) =>
        limitMps is { } mostMps && Exceeds(fromS, untilS, Velocities, velocity => velocity.HorizontalLength, mostMps) is { } timeS
            ? Invariant($"it flies {leg} at {_trajectory.At(timeS).VelocityMps.HorizontalLength:0.######} m/s at {timeS:0.###} s, ")
                + Invariant($"and its speedMps is {mostMps}.")
            : null;

    /// <summary>The Bézier points of the cubic between two times that have no knot between them.</summary>
    private Enu[] Positions(double fromS, double untilS)
    {
        var (firstM, firstMps, _) = _trajectory.At(fromS);
        var (lastM, lastMps, _) = _trajectory.At(untilS);
        double thirdS = (untilS - fromS) / 3;
        return [firstM, firstM + (thirdS * firstMps), lastM - (thirdS * lastMps), lastM];
    }

    private Enu[] Velocities(double fromS, double untilS)
    {
        ReferenceState first = _trajectory.At(fromS);
        return [first.VelocityMps, first.VelocityMps + ((untilS - fromS) / 2 * first.AccelMps2), _trajectory.At(untilS).VelocityMps];
    }

    /// <summary>When a convex measure passes its limit. A curve lies in the hull of its Bézier points, so no instant is missed.</summary>
    private double? Exceeds(double fromS, double untilS, Func<double, double, Enu[]> hull, Func<Enu, double> measure, double limit)
    {
        bool Keeps(Enu point) => measure(point) <= limit + Rounding;
        double? Within(double firstS, double lastS, int halvings)
        {
            Enu[] points = hull(firstS, lastS);
            double middleS = (firstS + lastS) / 2;
            return Array.TrueForAll(points, Keeps) ? null
                : !Keeps(points[0]) || halvings == 0 ? firstS
                : !Keeps(points[^1]) ? lastS
                : Within(firstS, middleS, halvings - 1) ?? Within(middleS, lastS, halvings - 1);
        }

        int next = Array.BinarySearch(_knotsS, fromS);
        for (next = next >= 0 ? next + 1 : ~next; next < _knotsS.Length && _knotsS[next] < untilS; fromS = _knotsS[next++])
        {
            if (Within(fromS, _knotsS[next], MostHalvings) is { } timeS)
            {
                return timeS;
            }
        }

        return Within(fromS, Math.Max(fromS, untilS), MostHalvings);
    }
}
