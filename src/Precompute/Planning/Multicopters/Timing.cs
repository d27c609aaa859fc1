using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>Turns a guide into the cruise along it that starts latest.</summary>
internal static class Timing
{
    /// <summary>The departure is found to about this, or to <see cref="ResolutionShare"/> of the time from it to the deadline.</summary>
    private const double ResolutionS = 0.1;

    private const double ResolutionShare = 0.003;

    private const int FewestSpans = 12;
    private const int MostSpans = 600;

    /// <summary>Null if no safe cruise was found near the guide.</summary>
    public static Cruise? Latest(Airspace airspace, Guide guide, CancellationToken cancellation)
    {
        // The guide takes its corners at full speed, so a real cruise may need more time.
        Flyer flyer = airspace.Flyer;
        double leastCost = double.PositiveInfinity;
        for (double extraS = 0; extraS <= guide.UntilS - guide.FromS; extraS = Math.Max(flyer.RampS / 8, 1.6 * extraS))
        {
            double fromS = guide.FromS - extraS, before = leastCost;
            double[] endsS = [guide.UntilS + extraS, guide.UntilS];
            foreach (double untilS in endsS.Select(untilS => Math.Min(untilS, flyer.DeadlineS)).Distinct())
            {
                var spline = Spline.Along(guide, fromS, untilS, Spans(flyer, untilS - fromS));
                if (Smoother.Smooth(airspace, spline, isSmooth: false, cancellation, out double cost) is { } safe)
                {
                    return Delay(airspace, safe, cancellation).ToCruise();
                }

                leastCost = Math.Min(leastCost, cost);
            }

            // Time at the ends does not help a guide that squeezes between two vehicles on the way.
            if (extraS > flyer.RampS / 2 && leastCost > 0.8 * before)
            {
                break;
            }
        }

        return null;
    }

    private static int Spans(Flyer flyer, double durationS)
    {
        double spanS = Math.Max(flyer.RampS / 9, flyer.Tube.RadiusM / 4 / flyer.Limits.SpeedMps);
        return (int)Math.Clamp(Math.Ceiling(durationS / spanS), FewestSpans, MostSpans);
    }

    /// <summary>Starts later and later, by a step that doubles until it first fails, and is halved each time from then on.</summary>
    private static Spline Delay(Airspace airspace, Spline spline, CancellationToken cancellation)
    {
        Flyer flyer = airspace.Flyer;
        double quickestS = -flyer.Straight(spline.SpotM, 0).FromS;
        Spline? Try(double fromS, double untilS) => untilS - fromS > quickestS
            ? Smoother.Smooth(airspace, spline with { FromS = fromS, UntilS = untilS }, isSmooth: true, cancellation, out _)
            : null;
        double growth = 2, resolutionS = Math.Max(ResolutionS, ResolutionShare * (flyer.DeadlineS - spline.FromS));
        for (double stepS = Math.Max(flyer.RampS / 8, 2 * resolutionS); stepS >= resolutionS;)
        {
            double untilS = Math.Min(spline.UntilS + stepS, flyer.DeadlineS);
            Spline? later = Try(spline.FromS + stepS, spline.UntilS) ?? (untilS > spline.UntilS ? Try(spline.FromS + stepS, untilS) : null);
            (spline, stepS, growth) = later is null ? (spline, stepS / 2, 0.5) : (later, stepS * growth, growth);
        }

        return spline;
    }
}
