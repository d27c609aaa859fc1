using System.Numerics;
using System.Runtime.InteropServices;
using SafePath.Checking.Plans.Geometry;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Checking;
using static System.FormattableString;

namespace SafePath.Checking.Plans.Tasks;

/// <summary>Whether a feedback plan's set can be trusted to hold its vehicle. NaN fails every rule.</summary>
internal static class FeedbackRules
{
    public static IEnumerable<string> Violations(UnicycleTask task, FeedbackPlan plan)
    {
        if (plan.Method is not (PlanningMethod.Centralized or PlanningMethod.LeastRestrictive))
        {
            yield return $"its plan holds a feedback law, which the {plan.Method.Name()} method does not use.";
        }

        if (Malformation(plan) is { } malformation)
        {
            yield return malformation;
        }
        else if (UnicycleRules.Malformation(plan) is null)
        {
            foreach (string violation in OfSoundPlan(task, plan))
            {
                yield return violation;
            }
        }
    }

    /// <summary>Why the set cannot be measured at all, if so.</summary>
    public static string? Malformation(FeedbackPlan plan)
    {
        double dueS = plan.DepartS;
        foreach (var (fromS, untilS, pieces) in plan.Occupancy.Spans)
        {
            // Not even rounding may come between two spans, since no rule would see that time.
            if (fromS != dueS)
            {
                return Invariant($"its set's spans do not follow on from its departure: one starts at {fromS} s instead of {dueS} s.");
            }

            if (!(untilS > fromS && untilS <= PlanRules.Far && pieces.Length > 0 && IsInRange(pieces)))
            {
                return Invariant($"its set's span from {fromS} s to {untilS} s takes no time, ")
                    + "has no pieces or holds a number out of range.";
            }

            dueS = untilS;
        }

        return plan.Occupancy.Spans.Count == 0 ? "its set has no spans." : null;
    }

    /// <summary>The rules that may rely on a path and spans that are in order and in range.</summary>
    private static IEnumerable<string> OfSoundPlan(UnicycleTask task, FeedbackPlan plan)
    {
        if (!(plan.Path.EndS <= plan.ArriveS + PlanRules.Rounding))
        {
            yield return Invariant($"its undisturbed flight ends at {plan.Path.EndS:0.######} s, ")
                + Invariant($"after its set at {plan.ArriveS:0.######} s.");
        }

        if (FirstOutsideS(plan) is { } timeS)
        {
            yield return timeS == plan.DepartS
                ? Invariant($"its start at {task.StartM} is outside its set at {timeS:0.######} s.")
                : Invariant($"its undisturbed flight leaves its set at {timeS:0.######} s, at {plan.PositionAtM(timeS)}.");
        }
    }

    private static bool IsInRange(MovingOutline[] pieces)
    {
        foreach (Vector<double> reachesM in MemoryMarshal.Cast<MovingOutline, Vector<double>>(pieces))
        {
            if (!Vector.LessThanOrEqualAll(Vector.Abs(reachesM), new Vector<double>(PlanRules.Far)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Follows the flight from piece to piece, each for as long as it is sure to hold the vehicle.</summary>
    private static double? FirstOutsideS(FeedbackPlan plan)
    {
        IReadOnlyList<OccupiedSpan> spans = plan.Occupancy.Spans;
        double timeS = plan.DepartS;
        int span = 0;
        foreach (Arc arc in Occupancies.Arcs(plan))
        {
            while (timeS < arc.UntilS && span < spans.Count)
            {
                double heldS = HeldUntilS(spans[span], arc.At(timeS), timeS, Math.Min(arc.UntilS, spans[span].UntilS));
                if (!(heldS > timeS))
                {
                    return timeS;
                }

                timeS = heldS;
                span += timeS == spans[span].UntilS ? 1 : 0;
            }
        }

        return null;
    }

    private static double HeldUntilS(OccupiedSpan span, in Motion motion, double timeS, double wantedS)
    {
        double heldS = timeS, share = span.Share(timeS);
        for (int i = 0; i < span.Pieces.Length && heldS < wantedS; i++)
        {
            ref readonly MovingOutline piece = ref span.Pieces[i];
            double untilS = timeS + new Slice(piece, share, span.UntilS - span.FromS).HoldsForS(motion, PlanChecker.AllowanceM);
            if (untilS > heldS && Cluster.LifeOf(span, piece) is var life && life.FromS <= timeS)
            {
                heldS = Math.Max(heldS, Math.Min(untilS, life.UntilS));
            }
        }

        return Math.Min(heldS, wantedS);
    }
}
