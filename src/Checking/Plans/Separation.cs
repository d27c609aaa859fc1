using SafePath.Precompute.Checking;
using static System.FormattableString;

namespace SafePath.Checking.Plans;

/// <summary>Measures every two vehicles that ever exist together.</summary>
internal static class Separation
{
    public static CheckResult Check(Occupancy[] vehicles, double separationM)
    {
        double? flightsM = null, gapM = null;
        double leastAllowedM = Math.Max(separationM - PlanChecker.AllowanceM, PlanChecker.AllowanceM);
        SortedDictionary<(int, int), string> conflicts = [];
        foreach (var (i, j) in Contemporaries(vehicles))
        {
            var (first, second) = (vehicles[i], vehicles[j]);
            flightsM = Encounter.Closest(first.Flight, second.Flight, cylinders: false, flightsM ?? double.PositiveInfinity)?.DistanceM
                ?? flightsM;
            double cutoffM = double.MaxNumber(gapM ?? double.PositiveInfinity, leastAllowedM);
            if (Encounter.Closest(first, second, cylinders: true, cutoffM) is { } met)
            {
                gapM = Math.Min(gapM ?? met.DistanceM, met.DistanceM);
                if (met.DistanceM < leastAllowedM)
                {
                    conflicts[(i, j)] = Conflict(first, second, met, separationM);
                }
            }
        }

        return new CheckResult([.. conflicts.Values], flightsM, gapM);
    }

    /// <summary>A sweep through time, so the work follows the traffic and not the square of the fleet. The lower index is first.</summary>
    private static IEnumerable<(int, int)> Contemporaries(Occupancy[] vehicles)
    {
        int[] order = [.. Enumerable.Range(0, vehicles.Length).OrderBy(i => vehicles[i].FromS)];
        foreach (var (place, earlier) in order.Index())
        {
            foreach (int later in order.Skip(place + 1).TakeWhile(later => vehicles[later].FromS <= vehicles[earlier].UntilS))
            {
                yield return (Math.Min(earlier, later), Math.Max(earlier, later));
            }
        }
    }

    private static string Conflict(Occupancy first, Occupancy second, Meeting met, double separationM)
    {
        string what = (first.IsSet, second.IsSet) switch
        {
            (true, true) => "sets",
            (true, false) => "set and tube",
            (false, true) => "tube and set",
            _ => "tubes",
        };
        return Invariant($"Vehicles {first.Plan.VehicleId} and {second.Plan.VehicleId}: ")
            + Invariant($"their {what} are {met.DistanceM:0.######} m apart at {met.TimeS:0.###} s, at {met.FirstM} and {met.SecondM}; ")
            + Invariant($"the separation is {separationM:0.######} m.");
    }
}
