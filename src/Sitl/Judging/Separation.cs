using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Ground.Reports;

namespace SafePath.Sitl.Judging;

/// <summary>The closest approach of tracks that run straight between their samples and stand still before and after them.</summary>
internal static class Separation
{
    public static ClosestApproach? Closest(IReadOnlyList<(int Id, IReadOnlyList<TimedPosition> Track)> vehicles)
    {
        var tracked = vehicles.Where(vehicle => vehicle.Track.Count > 0).ToList();
        return tracked
            .SelectMany((first, index) => tracked.Skip(index + 1).Select(second => Between(first.Id, first.Track, second.Id, second.Track)))
            .MinBy(approach => approach.DistanceM);
    }

    private static ClosestApproach Between(
        int firstId, IReadOnlyList<TimedPosition> first, int secondId, IReadOnlyList<TimedPosition> second)
    {
        double lastS = Math.Min(first[0].TimeS, second[0].TimeS);
        Enu lastM = first[0].PositionM - second[0].PositionM;
        var (leastM, leastS) = (lastM.Length, lastS);
        for (int i = 0, j = 0; i < first.Count || j < second.Count;)
        {
            bool firstIsNext = j == second.Count || (i < first.Count && first[i].TimeS <= second[j].TimeS);
            double timeS = firstIsNext ? first[i++].TimeS : second[j++].TimeS;
            Enu apartM = At(first, i, timeS) - At(second, j, timeS);
            Enu movedM = apartM - lastM;
            double share = movedM == default ? 0 : Math.Clamp(-lastM.Dot(movedM) / movedM.Dot(movedM), 0, 1);
            double distanceM = (lastM + (share * movedM)).Length;
            (leastM, leastS) = distanceM < leastM ? (distanceM, double.Lerp(lastS, timeS, share)) : (leastM, leastS);
            (lastS, lastM) = (timeS, apartM);
        }

        return new ClosestApproach(leastM, leastS, firstId, secondId);
    }

    /// <param name="next">The first sample that is not before this time.</param>
    private static Enu At(IReadOnlyList<TimedPosition> track, int next, double timeS)
    {
        TimedPosition before = track[Math.Max(0, next - 1)], after = track[Math.Min(next, track.Count - 1)];
        double spanS = after.TimeS - before.TimeS;
        return spanS > 0 ? before.PositionM + ((timeS - before.TimeS) / spanS * (after.PositionM - before.PositionM)) : before.PositionM;
    }
}
