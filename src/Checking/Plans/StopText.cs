using SafePath.Core.Plans;
using SafePath.Precompute.Checking;
using static System.FormattableString;

namespace SafePath.Checking.Plans;

/// <summary>Puts the findings about stops into sentences, and no more of them than anybody would read.</summary>
internal static class StopText
{
    private const int MostSentences = 10;
    private const int MostListed = 4;

    public static string Verdict(CheckResult result)
    {
        if (result.FailSafe)
        {
            return "Fail-safe: the vehicles stay apart if any one stops or never leaves, and if all abort.";
        }

        return result.Stops is { Hazards.Count: > 0 }
            ? "Not fail-safe: the separation is not guaranteed once a vehicle has to stop."
            : "Not fail-safe, because the plans fail the check.";
    }

    /// <summary>The worst first.</summary>
    public static IEnumerable<string> Hazards(StopFindings findings, double separationM)
    {
        ILookup<bool, StopHazard> byModel = findings.Hazards.ToLookup(hazard => hazard.Cause == HazardCause.CannotStop);
        if (byModel[true].Select(hazard => Invariant($"{hazard.VehicleId}")).ToArray() is [_, ..] ids)
        {
            yield return $"{(ids.Length == 1 ? "Vehicle" : "Vehicles")} {List(ids)}: a unicycle cannot stop.";
        }

        // Each cause shows its worst before any shows a second.
        StopHazard[] ranked =
        [
            .. byModel[false].GroupBy(hazard => hazard.Cause)
                .SelectMany(same => same.OrderBy(hazard => hazard.GapM).Index())
                .OrderBy(each => each.Index)
                .Select(each => each.Item),
        ];
        foreach (StopHazard hazard in ranked.Take(MostSentences).OrderBy(hazard => hazard.GapM))
        {
            yield return Describe(hazard, separationM);
        }

        if (ranked.Length > MostSentences)
        {
            int vehicles = ranked.SelectMany(hazard => new[] { hazard.VehicleId, hazard.OtherId }).OfType<int>().Distinct().Count();
            yield return Invariant($"These are {MostSentences} of {ranked.Length} hazards, which concern {vehicles} vehicles.");
        }
    }

    public static IEnumerable<string> Trespasses(StopFindings findings)
    {
        IReadOnlyList<Trespass> all = findings.Trespasses;
        IEnumerable<string> sentences = all.Take(MostSentences).Select(trespass =>
            Invariant($"Vehicle {trespass.VehicleId}: a stop {When(trespass.Spans)} could come down ")
            + (trespass.Zone is null ? "outside the area." : $"in or through the keep-out zone \"{trespass.Zone}\"."));
        return all.Count > MostSentences ? sentences.Append(Invariant($"These are {MostSentences} of {all.Count} such cases.")) : sentences;
    }

    /// <summary>Null unless any times of a single stop have been given.</summary>
    public static string? RunOn(StopFindings findings) =>
        findings.Trespasses.Count > 0 || findings.Hazards.Any(hazard => hazard.Cause == HazardCause.Stop)
            ? "A planned stop runs on along its path, so it can reach the times given for a stop if it is ordered up to "
                + Invariant($"{Math.Ceiling(10 * findings.RunsOnS) / 10:0.#} s before them.")
            : null;

    private static string Describe(StopHazard hazard, double separationM)
    {
        string gap = hazard.GapM is > 0 and var gapM
            ? Invariant($"come within {Math.Floor(1000 * gapM) / 1000:0.###} m, and the separation is {separationM:0.######} m")
            : "meet";
        var (id, other) = (hazard.VehicleId, hazard.OtherId);
        return hazard.Cause switch
        {
            HazardCause.Stop => Invariant($"Vehicle {id} endangers vehicle {other} if it stops {When(hazard.Spans)}. ")
                + Invariant($"At worst, for a stop at {hazard.WorstS:0.#} s, its reserve and the other's tube {gap}."),
            HazardCause.NeverLeaves => Invariant($"Vehicle {id} endangers vehicle {other} if it never leaves its pad. ")
                + Invariant($"At {hazard.OtherS:0.#} s its reserve and the other's tube {gap}."),
            HazardCause.AbortOfAll => Invariant($"Vehicles {id} and {other} endanger each other if all abort {When(hazard.Spans)}. ")
                + Invariant($"At worst, for an abort at {hazard.WorstS:0.#} s, their ground columns {gap}."),
            _ => Invariant($"Vehicle {id} has no planned stop {When(hazard.Spans)}: ")
                + Invariant($"its plan leaves no room to brake within {StopRules.MaxWaitS} s."),
        };
    }

    private static string When(IReadOnlyList<PlanSpan> spans) => List(spans.Select(span =>
        Invariant($"from {(Math.Floor(10 * span.FromS) / 10) + 0:0.#} to {(Math.Ceiling(10 * span.UntilS) / 10) + 0:0.#} s")));

    private static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [var only] => only,
        { Length: <= MostListed + 1 } all => $"{string.Join(", ", all[..^1])} and {all[^1]}",
        var all => Invariant($"{string.Join(", ", all[..MostListed])} and {all.Length - MostListed} more"),
    };
}
