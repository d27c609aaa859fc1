using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using static System.FormattableString;
using static SafePath.Core.Plans.PlanRules;

namespace SafePath.Core.Plans;

/// <summary>The rules of a unicycle's plan that need no scenario. NaN breaks them.</summary>
internal static class UnicycleRules
{
    /// <summary>A day of circling. The work of checking a path grows with its turning.</summary>
    private const double MostTurnRad = 1e5;

    /// <summary>Null stands for a rule that is kept.</summary>
    /// <param name="rangeM">How far from its start the bound covers the rounding of positions.</param>
    public static IEnumerable<string?> Tracked(PathPlan plan, UnicycleTable table, double rangeM) =>
    [
        plan.TableId is null ? "its plan was made by the basic method, which uses no table." : OtherTable(plan.TableId, table),
        TooSmall("tube radius", plan.RadiusM, table.BoundM),
        .. Flown(plan, table.Profile.Plan),
        OutOfRange(plan, rangeM),
    ];

    /// <summary>What every method asks of its path. Null stands for a rule that is kept.</summary>
    public static IEnumerable<string?> Flown(UnicyclePlan plan, UnicycleLimits limits) =>
    [
        plan.VehicleId is >= 1 and <= UnicycleTask.LargestId ? null : Invariant($"its id is not from 1 to {UnicycleTask.LargestId}."),
        BeforeFleet(plan),
        Malformation(plan),
        Worst(plan, "speed", "m/s", steering => steering.SpeedMps, limits.MaxSpeedMps, isUpper: true),
        Worst(plan, "speed", "m/s", steering => steering.SpeedMps, limits.MinSpeedMps, isUpper: false),
        Worst(plan, "turn rate", "rad/s", steering => Math.Abs(steering.TurnRateRadS), limits.TurnRateRadS, isUpper: true),
    ];

    /// <summary>Why the plan's path and tube cannot be measured at all, if so.</summary>
    public static string? Malformation(UnicyclePlan plan)
    {
        ArcPath path = plan.Path;
        double reachM = path.Start.PositionM.Length, turnedRad = Math.Abs(path.Start.AngleRad), fastest = 0;
        foreach (var (durationS, (speedMps, turnRateRadS)) in path.Legs)
        {
            reachM += Math.Abs(speedMps) * durationS;
            turnedRad += Math.Abs(turnRateRadS) * durationS;
            fastest = Math.Max(fastest, Math.Max(Math.Abs(speedMps), Math.Abs(turnRateRadS)));
        }

        return path.StartS >= -Far && path.EndS <= Far && reachM <= Far && turnedRad <= MostTurnRad && fastest <= Far
            && plan.HeightM is >= 0 and <= Far && plan is not PathPlan { RadiusM: not (>= 0 and <= Far) }
            ? null
            : "its path, height or tube holds a number that is out of range.";
    }

    private static string? OutOfRange(PathPlan plan, double rangeM)
    {
        ArcPath path = plan.Path;
        double AwayM(int knot) => (path.At(path.TimesS[knot]).PositionM - path.Start.PositionM).Length;

        // An arc stays within its circle, and within an eighth of its length times its turn of its chord.
        double BulgeM(Leg leg) => leg.Steering.SpeedMps * Math.Min(
            2 / Math.Abs(leg.Steering.TurnRateRadS), Math.Abs(leg.Steering.TurnRateRadS) * leg.DurationS * leg.DurationS / 8);
        double reachM = plan.RadiusM + path.Legs.Select((leg, i) => Math.Max(AwayM(i), AwayM(i + 1)) + BulgeM(leg)).Max();
        return reachM <= rangeM || Malformation(plan) is not null
            ? null
            : Invariant($"it goes {reachM:0.###} m from its start, and its bound covers the rounding of positions only up to ")
                + Invariant($"{rangeM:0.###} m. Shorten the flight, or lengthen controlPeriodS.");
    }

    private static string? Worst(UnicyclePlan plan, string what, string unit, Func<Steering, double> quantity, double limit, bool isUpper)
    {
        var (leg, value) = plan.Path.Legs.Select(leg => quantity(leg.Steering)).Index().MaxBy(leg => isUpper ? leg.Item : -leg.Item);
        double timeS = plan.Path.TimesS[leg];
        return (isUpper ? value - limit : limit - value) <= Rounding
            ? null
            : Invariant($"its {what} is {value:0.######} {unit} at {timeS:0.###} s, at {plan.PositionAtM(timeS)}; ")
                + Invariant($"the {(isUpper ? "limit" : "least allowed")} is {limit:0.######}.");
    }
}
