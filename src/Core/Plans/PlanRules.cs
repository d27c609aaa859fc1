using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using static System.FormattableString;

namespace SafePath.Core.Plans;

/// <summary>The rules that one plan must keep for its table's bound to apply, tested at every instant. NaN breaks them.</summary>
public static class PlanRules
{
    /// <summary>What rounding may add to a limit or an equality, in its own unit.</summary>
    internal const double Rounding = 1e-6;

    /// <summary>Beyond this many metres or seconds a double's own rounding nears <see cref="Rounding"/>.</summary>
    internal const double Far = 1e7;

    /// <summary>One sentence for each rule broken, at its worst instant. Empty if the plan may be flown with this table.</summary>
    public static IReadOnlyList<string> Violations(MulticopterPlan plan, MulticopterTable table) =>
        Violations(plan, table, PlanRequirements.For(table.Profile, table.BoundM));

    /// <inheritdoc cref="Violations(MulticopterPlan, MulticopterTable)"/>
    public static IReadOnlyList<string> Violations(PathPlan plan, UnicycleTable table) =>
        About(plan.VehicleId, UnicycleRules.Tracked(plan, table, table.SinglePrecisionRangeM));

    internal static IReadOnlyList<string> Violations(MulticopterPlan plan, MulticopterTable table, PlanRequirements required)
    {
        IEnumerable<string?> found = Identity(plan, table);
        if (Malformation(plan) is { } malformation)
        {
            found = found.Append(malformation);
        }
        else
        {
            var motion = new Motion(plan.Trajectory);
            found = found
                .Concat(TubeSize(plan.Tube, required.Tube))
                .Concat(Ends(plan, motion))
                .Concat(Phases(plan, motion, required.HighestHandOverM, GroundRules.HandOverHoldS(table.Profile)))
                .Concat(Cruise(plan, motion, required.RouteVerticalAccelMps2))
                .Concat(Limits(plan, motion, table.Profile.Plan));
        }

        return About(plan.VehicleId, found);
    }

    /// <summary>Names the vehicle in each finding, and drops the nulls, which stand for rules that are kept.</summary>
    internal static IReadOnlyList<string> About(int vehicleId, IEnumerable<string?> found) =>
        [.. found.OfType<string>().Select(text => Invariant($"Vehicle {vehicleId}: {text}"))];

    internal static string? OtherTable(string tableId, TrackingTable table) =>
        tableId == table.Id ? null : $"its plan was made for table {tableId}, not for table {table.Id}.";

    internal static string? BeforeFleet(FlightPlan plan) => double.IsFinite(plan.FleetStartS) && plan.FleetStartS <= plan.DepartS + Rounding
        ? null
        : Invariant($"it departs at {plan.DepartS:0.######} s, before the fleet's start at {plan.FleetStartS:0.######} s.");

    internal static string? TooSmall(string what, double statedM, double neededM) => statedM >= neededM - Rounding
        ? null
        : Invariant($"its {what} is {statedM:0.######} m, and its table needs {neededM:0.######} m.");

    /// <summary>Why the plan's motion and tube cannot be measured at all, if so.</summary>
    internal static string? Malformation(MulticopterPlan plan)
    {
        double[] timesS = [plan.DepartS, plan.TrackFromS, plan.CruiseFromS, plan.CruiseUntilS, plan.TrackUntilS, plan.ArriveS];
        if (!timesS.Zip(timesS.Skip(1)).All(pair => pair.First <= pair.Second))
        {
            return "its phases are out of order: departure, tracking, cruise, descent, hand-back and arrival are at "
                + $"{string.Join(", ", timesS.Select(timeS => Invariant($"{timeS:0.###}")))} s.";
        }

        Trajectory trajectory = plan.Trajectory;
        bool InRange(Knot knot, int index) =>
            trajectory.At(knot.TimeS) is var (position, velocity, accel)
            && Math.Abs(knot.TimeS) <= Far && position.Length <= Far && velocity.Length <= Far && accel.Length <= Far
            && (index == 0 || double.IsFinite(trajectory.JerkMps3(index - 1).Length));
        return trajectory.Knots.Select(InRange).All(fits => fits)
            && plan.Tube is { RadiusM: >= 0 and <= Far, ColumnRadiusM: >= 0 and <= Far, HalfHeightM: >= 0 and <= Far }
            ? null
            : "its trajectory or tube holds a number that is out of range.";
    }

    private static IEnumerable<string?> Identity(MulticopterPlan plan, MulticopterTable table) =>
        [plan.VehicleId is < 1 or > 254 ? "its id is not from 1 to 254." : null, OtherTable(plan.TableId, table), BeforeFleet(plan)];

    private static IEnumerable<string?> TubeSize(Tube stated, Tube needed)
    {
        yield return TooSmall("tube radius", stated.RadiusM, needed.RadiusM);
        yield return TooSmall("column radius", stated.ColumnRadiusM, needed.ColumnRadiusM);
        yield return TooSmall("tube half-height", stated.HalfHeightM, needed.HalfHeightM);
    }

    private static IEnumerable<string?> Ends(MulticopterPlan plan, Motion motion)
    {
        (double, double) start = (plan.DepartS, plan.DepartS), end = (plan.ArriveS, plan.ArriveS);
        yield return motion.AtMost(0, "m", start, s => Math.Abs(s.PositionM.Up), "distance from the ground at departure");
        yield return motion.AtMost(0, "m/s²", start, s => s.AccelMps2.Length, "acceleration at departure");
        yield return motion.AtMost(0, "m", end, s => Math.Abs(s.PositionM.Up), "distance from the ground at arrival");
        yield return motion.AtMost(GroundRules.TouchdownMps, "m/s", end, s => -s.VelocityMps.Up, "sink rate at touchdown");
        yield return motion.AtMost(0, "m", (plan.DepartS, plan.ArriveS), s => -s.PositionM.Up, "depth under the ground");
    }

    private static IEnumerable<string?> Phases(MulticopterPlan plan, Motion motion, double highestM, double holdS)
    {
        const double LowestM = GroundRules.HandOverHeightM;
        double hoverM = Math.Clamp(plan.PositionAtM(plan.TrackFromS).Up, LowestM, highestM);
        yield return motion.AtMost(hoverM, "m", (plan.DepartS, plan.TrackFromS), Height, "height before the table flies");
        yield return motion.AtMost(highestM, "m", (plan.TrackUntilS, plan.ArriveS), Height, "height after the table hands back");
        yield return motion.AtMost(
            0,
            "m",
            (plan.TrackFromS, plan.TrackUntilS),
            s => LowestM - Height(s),
            "depth under the hand-over height while the table flies");

        (double, double) hover = (plan.TrackFromS - holdS + Rounding, plan.TrackFromS);
        string during = Invariant($"in the {holdS:0.###} s hover before the table flies");
        yield return motion.AtMost(0, "m", hover, s => Math.Abs(Height(s) - hoverM), $"distance from the hand-over height {during}")
            ?? motion.AtMost(0, "m/s", hover, s => Math.Abs(s.VelocityMps.Up), $"vertical speed {during}");
    }

    private static IEnumerable<string?> Cruise(MulticopterPlan plan, Motion motion, double verticalAccelMps2)
    {
        static double Speed(ReferenceState state) => state.VelocityMps.HorizontalLength;
        (double, double) cruise = (plan.CruiseFromS, plan.CruiseUntilS);
        double cruiseM = Height(plan.Trajectory.At(plan.CruiseFromS));
        yield return plan.WaypointTimesS.Count == 0 && !plan.Slopes
            ? motion.AtMost(0, "m", cruise, s => Math.Abs(Height(s) - cruiseM), "change of height in cruise")
            : motion.AtMost(verticalAccelMps2, "m/s²", cruise, s => Math.Abs(s.AccelMps2.Up), "vertical acceleration on its route");
        yield return motion.AtMost(0, "m/s", (plan.DepartS, plan.CruiseFromS), Speed, "horizontal speed before cruise");
        yield return motion.AtMost(0, "m/s", (plan.CruiseUntilS, plan.ArriveS), Speed, "horizontal speed after cruise");
    }

    private static IEnumerable<string?> Limits(MulticopterPlan plan, Motion motion, ReferenceLimits limits)
    {
        (double, double) flight = (plan.DepartS, plan.ArriveS);
        yield return motion.AtMost(limits.SpeedMps, "m/s", flight, s => s.VelocityMps.HorizontalLength, "horizontal speed");
        yield return motion.AtMost(limits.AccelMps2, "m/s²", flight, s => s.AccelMps2.HorizontalLength, "horizontal acceleration");
        yield return motion.AtMost(limits.ClimbMps, "m/s", flight, s => s.VelocityMps.Up, "climb rate");
        yield return motion.AtMost(limits.DescentMps, "m/s", flight, s => -s.VelocityMps.Up, "descent rate");
        yield return motion.AtMost(
            ReferenceLimits.VerticalAccelMps2, "m/s²", flight, s => Math.Abs(s.AccelMps2.Up), "vertical acceleration");
        yield return motion.JerkAtMost(limits.JerkMps3);
    }

    private static double Height(ReferenceState state) => state.PositionM.Up;

    private sealed class Motion(Trajectory trajectory)
    {
        private readonly TurningPoints _points = new(trajectory);

        public string? AtMost(
            double limit, string unit, (double FromS, double UntilS) span, Func<ReferenceState, double> quantity, string what)
        {
            var (value, timeS) = _points.Peak(span.FromS, span.UntilS, quantity);
            return value <= limit + Rounding ? null : Excess(what, value, limit, unit, timeS);
        }

        public string? JerkAtMost(double limitMps3)
        {
            (double Mps3, double TimeS)? worst = null;
            for (int i = 0; i < trajectory.Knots.Count - 1; i++)
            {
                var (fromS, from) = trajectory.Knots[i];
                var (untilS, until) = trajectory.Knots[i + 1];

                // Over a very short step, the last bits of the two times and accelerations decide the quotient.
                Enu change = until - from;
                double lastBitsS = 1e-15 * (1 + Math.Abs(fromS) + Math.Abs(untilS));
                double jerkMps3 = change.HorizontalLength / (untilS - fromS + lastBitsS);
                if (!(jerkMps3 <= (worst?.Mps3 ?? (limitMps3 + Rounding))))
                {
                    worst = (jerkMps3, fromS);
                }
            }

            return worst is var (mps3, timeS) ? Excess("horizontal jerk", mps3, limitMps3, "m/s³", timeS) : null;
        }

        private string Excess(string what, double value, double limit, string unit, double timeS) =>
            Invariant($"its {what} is {value:0.######} {unit} at {timeS:0.###} s, ")
            + Invariant($"at {trajectory.At(timeS).PositionM}; the limit is {limit:0.######}.");
    }
}
