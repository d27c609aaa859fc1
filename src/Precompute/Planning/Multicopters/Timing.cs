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
        Fit? best = null;
        for (double extraS = 0; extraS <= guide.UntilS - guide.FromS; extraS = Math.Max(flyer.RampS / 6, 1.8 * extraS))
        {
            // The last fit is a better start than the guide, if its times are nearly the same.
            double fromS = guide.FromS - extraS, before = best?.Cost ?? double.PositiveInfinity;
            bool isWarm = double.IsFinite(before) && extraS < flyer.RampS;
            Spline Start(double untilS) => isWarm
                ? best!.Spline with { FromS = fromS, UntilS = untilS }
                : Spline.Along(guide, fromS, untilS, Spans(flyer, untilS - fromS));
            Fit Try(double untilS) => Smoother.Smooth(airspace, Start(untilS), isWarm, cancellation);
            Fit fit = Either(Try, Math.Min(guide.UntilS + extraS, flyer.DeadlineS), guide.UntilS);
            if (fit.IsSafe)
            {
                return Delay(airspace, fit.Spline, cancellation).ToCruise();
            }

            // Time at the ends does not help a guide that squeezes between two vehicles on the way.
            best = fit.Cost < before ? fit : best;
            if (extraS > flyer.RampS && fit.Cost > 0.8 * before)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>The fit for the first end if that is safe, and otherwise the better one. The second is tried meanwhile.</summary>
    private static Fit Either(Func<double, Fit> fit, double firstS, double secondS)
    {
        if (firstS == secondS)
        {
            return fit(firstS);
        }

        var second = new Lazy<Fit>(() => fit(secondS));
        using var unwanted = new CancellationTokenSource();
        _ = Task.Run(() => second.Value, unwanted.Token);
        Fit first = fit(firstS);
        unwanted.Cancel();
        return first.IsSafe || (!second.Value.IsSafe && first.Cost <= second.Value.Cost) ? first : second.Value;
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
        Fit Try(double fromS, double untilS) => untilS - fromS > quickestS
            ? Smoother.Smooth(airspace, spline with { FromS = fromS, UntilS = untilS }, isSmooth: true, cancellation)
            : new Fit(spline, IsSafe: false, double.PositiveInfinity);
        double growth = 2, resolutionS = Math.Max(ResolutionS, ResolutionShare * (flyer.DeadlineS - spline.FromS));
        for (double stepS = Math.Max(flyer.RampS / 8, 2 * resolutionS); stepS >= resolutionS;)
        {
            double fromS = spline.FromS + stepS;
            Fit later = Either(untilS => Try(fromS, untilS), spline.UntilS, Math.Min(spline.UntilS + stepS, flyer.DeadlineS));
            (spline, stepS, growth) = later.IsSafe ? (later.Spline, stepS * growth, growth) : (spline, stepS / 2, 0.5);
        }

        return spline;
    }
}
