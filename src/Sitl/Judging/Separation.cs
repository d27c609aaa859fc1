using SafePath.Core.Frames;
using SafePath.Ground.Reports;

namespace SafePath.Sitl.Judging;

/// <summary>The closest approach of vehicles while both exist, between samples too.</summary>
internal static class Separation
{
    /// <summary>Looking up a time costs about as much as walking this far.</summary>
    private const double LeastSkipS = 0.2;

    /// <summary>Null if no two ever exist together.</summary>
    public static ClosestApproach? Closest(IEnumerable<Course> courses) => OfPairs(courses).MinBy(approach => approach.DistanceM);

    /// <summary>One for each pair that ever exists together.</summary>
    public static IEnumerable<ClosestApproach> OfPairs(IEnumerable<Course> courses)
    {
        var flown = courses.Where(course => course.Samples.Count > 0).ToList();
        return flown
            .SelectMany((first, index) => flown.Skip(index + 1).Select(second => Between(first, second)))
            .OfType<ClosestApproach>();
    }

    private static ClosestApproach? Between(Course first, Course second)
    {
        double lastS = Math.Min(first.Samples[0].TimeS, second.Samples[0].TimeS);
        double untilS = Math.Max(first.Samples[^1].TimeS, second.Samples[^1].TimeS);
        foreach (var (_, samples, lasts) in (ReadOnlySpan<Course>)[first, second])
        {
            (lastS, untilS) = lasts ? (lastS, untilS) : (Math.Max(lastS, samples[0].TimeS), Math.Min(untilS, samples[^1].TimeS));
        }

        if (lastS > untilS)
        {
            return null;
        }

        var (i, j) = (first.Next(lastS), second.Next(lastS));
        Enu lastM = first.At(lastS, i) - second.At(lastS, j);
        var (leastM, leastS) = (lastM.Length, lastS);
        double closingMps = first.TopSpeedMps + second.TopSpeedMps;
        while (lastS < untilS)
        {
            // They cannot come nearer than they have been until the distance to spare is used up.
            if ((lastM.Length - leastM) / closingMps is var spareS and > LeastSkipS)
            {
                lastS = Math.Min(untilS, lastS + spareS);
                (i, j) = (first.Next(lastS), second.Next(lastS));
                lastM = first.At(lastS, i) - second.At(lastS, j);
            }

            bool firstIsNext = j == second.Samples.Count || (i < first.Samples.Count && first.Samples[i].TimeS <= second.Samples[j].TimeS);
            double timeS = firstIsNext ? first.Samples[i++].TimeS : second.Samples[j++].TimeS;
            Enu apartM = first.At(timeS, i) - second.At(timeS, j);
            double share = Segment.NearestShare(lastM, apartM);
            double distanceM = (lastM + (share * (apartM - lastM))).Length;
            (leastM, leastS) = distanceM < leastM ? (distanceM, double.Lerp(lastS, timeS, share)) : (leastM, leastS);
            (lastS, lastM) = (timeS, apartM);
        }

        return new ClosestApproach(leastM, leastS, first.Id, second.Id);
    }
}
