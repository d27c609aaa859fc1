using SafePath.Checking.ForwardSets;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using static System.FormattableString;

namespace SafePath.Checking.Plans.Tasks;

/// <summary>
/// Grows the forward set of a stored law again, under the scenario's profile. It shows that the law has a ruling wherever it leads,
/// stays inside the stored occupancy set, and brings every flight to the goal in time.
/// </summary>
internal static class LawProof
{
    private const double SlackCells = 1e-4;
    private const double Rounding = PlanRules.Rounding;

    /// <summary>Beyond this many cells or slices in one decision, single precision would outgrow the slack.</summary>
    private const int LongestStride = 40;

    /// <summary>Why the plan's promise does not follow from its law, if so.</summary>
    public static string? Violation(PlannedVehicle vehicle, CancellationToken cancellation) =>
        vehicle is PlannedUnicycle { Task: var task, Plan: FeedbackPlan plan } && FeedbackRules.Malformation(plan) is null
        && (Malformation(task.Profile, plan) ?? Follow(task, plan, cancellation)) is { } fault
            ? Invariant($"Vehicle {task.Id}: {fault}")
            : null;

    private static string? Malformation(UnicycleProfile profile, FeedbackPlan plan)
    {
        FeedbackLaw law = plan.Law;
        IReadOnlyList<OccupiedSpan> spans = plan.Occupancy.Spans;
        if (law.Lattice.Start != plan.Path.Start || law.Sheets.Count != spans.Count
            || !law.TimesS.SequenceEqual(spans.Select(span => span.FromS).Append(plan.ArriveS)))
        {
            return "its law and its occupancy set do not have the same start and times.";
        }

        var (slowMps, fastMps, turnRadS) = profile.Limits;
        if (!law.Rulings.All(ruling => ruling.Steering is var (speedMps, rateRadS)
            && speedMps >= slowMps && speedMps <= fastMps && Math.Abs(rateRadS) <= turnRadS))
        {
            return "its law holds a command that is beyond its profile's limits.";
        }

        foreach (OccupiedSpan span in spans)
        {
            double durationS = span.UntilS - span.FromS, periods = Math.Round(durationS / profile.ControlPeriodS);
            if (!(periods >= 1 && Math.Abs(durationS - (periods * profile.ControlPeriodS)) <= Rounding))
            {
                return Invariant($"its law's decision at {span.FromS:0.######} s does not last a whole number of control periods.");
            }

            double turnRad = ((turnRadS + profile.TurnErrorRadS) * durationS) + law.Lattice.AngleStepRad;
            if (!((fastMps + profile.WindMps) * durationS <= LongestStride * law.Lattice.CellM
                && turnRad <= Math.Min(Math.PI, LongestStride * law.Lattice.AngleStepRad)
                && law.Lattice.Locate(law.Lattice.Start).Heading == 0))
            {
                return "its law's cells do not suit its profile, so it cannot be followed.";
            }
        }

        return null;
    }

    private static string? Follow(UnicycleTask task, FeedbackPlan plan, CancellationToken cancellation)
    {
        FeedbackLaw law = plan.Law;
        var set = new ForwardSet(task, law.Lattice, law.Rulings, SlackCells);
        for (int decision = 0; decision < law.Sheets.Count && set.Sheets.Length > 0; decision++)
        {
            OccupiedSpan span = plan.Occupancy.Spans[decision];
            string?[] faults = new string?[set.Sheets.Length];
            Parallel.For(0, faults.Length, at => faults[at] = Rule(set.Sheets[at], plan, decision));
            if (faults.OfType<string>().FirstOrDefault() is { } fault)
            {
                return fault;
            }

            if (!Covers(span.Pieces, set.Advance(span.UntilS - span.FromS, cancellation).Blocks))
            {
                return Invariant($"its law can take it out of its occupancy set ")
                    + Invariant($"between {span.FromS:0.######} and {span.UntilS:0.######} s.");
            }
        }

        return set.Sheets.Length > 0
            ? Invariant($"its law can leave it up to {set.ShortM:0.######} m short of its goal at {plan.ArriveS:0.######} s.")
            : null;
    }

    private static string? Rule(Sheet sheet, FeedbackPlan plan, int decision)
    {
        FeedbackLaw law = plan.Law;
        LawSheet? stored = law.SheetAt(decision, sheet.Heading);
        for (int i = 0; i < sheet.Cells.Length; i++)
        {
            var (row, column) = sheet.Cells[i];
            byte code = sheet.Codes[i] = stored?.CodeAt(row, column) ?? FeedbackLaw.NoCode;
            if (code == FeedbackLaw.NoCode || (law.Rulings[code - 1].IsFree && plan.Method == PlanningMethod.Centralized))
            {
                return Invariant($"its law has no command for {law.Lattice.At(sheet.Heading, row, column).PositionM}, ")
                    + Invariant($"where it can be at {law.TimesS[decision]:0.######} s.");
            }
        }

        return null;
    }

    private static bool Covers(MovingOutline[] pieces, IEnumerable<MovingOutline> blocks)
    {
        // Pieces are mostly in the blocks' order, so each search starts where the last ended.
        int at = 0;
        foreach (MovingOutline block in blocks)
        {
            for (int tried = 1; !(Holds(pieces[at].From, block.From) && Holds(pieces[at].Until, block.Until)); tried++)
            {
                if (tried >= pieces.Length)
                {
                    return false;
                }

                at = (at + 1) % pieces.Length;
            }
        }

        return true;
    }

    private static bool Holds(Outline outer, Outline inner) => Enumerable.Range(0, Outline.Sides).All(side => inner[side] <= outer[side]);
}
