using SafePath.Core;
using SafePath.Core.Flights;
using SafePath.Core.Frames;

namespace SafePath.Precompute.Identification;

/// <summary>Whether a flight was long and lively enough, in every horizontal direction, to show lag, delay and drag.</summary>
internal static class Excitation
{
    public const string Remedy = "Fly the identification pattern (safepath-onboard --identify) for longer or with wider limits.";

    private const double LeastStretchS = Response.SettleS + 2;
    private const double LeastFlightS = 20;
    private const double LeastChangeMps2 = 0.5;
    private const double LeastSpeedSpreadMps = 0.4;
    private const double ChangeWithinS = 0.5;

    /// <returns>The stretches that are long enough to use, and the time in them that counts.</returns>
    public static (List<Stretch> Stretches, double FlightS) Require(IEnumerable<Stretch> all, string source)
    {
        static double LengthS(Stretch stretch) => stretch.States[^1].TimeS - stretch.States[0].TimeS;
        List<Stretch> stretches =
            [.. all.Where(stretch => stretch is { States.Count: > 1, Commands.Count: > 1 } && LengthS(stretch) >= LeastStretchS)];
        double flightS = stretches.Sum(stretch => LengthS(stretch) - Response.SettleS);
        List<Window>[] flown = [.. stretches.Select(stretch => Response.Windows(stretch, ResponseFit.LeastLagS, 0))];
        double changeMps2 = WeakestRms(flown.SelectMany(Changes)), spreadMps = WeakestRms(flown.SelectMany(Deviations));
        string? lack =
            flightS < LeastFlightS
                ? $"it has {flightS:0.0} s of unbroken flight under acceleration setpoints, and {LeastFlightS} s are needed"
            : changeMps2 < LeastChangeMps2
                ? $"in one direction the command changes by only {changeMps2:0.00} m/s² rms in {ChangeWithinS} s, "
                + $"and {LeastChangeMps2} m/s² are needed to show lag and delay"
            : spreadMps < LeastSpeedSpreadMps
                ? $"in one direction the velocity varies by only {spreadMps:0.00} m/s rms, "
                + $"and {LeastSpeedSpreadMps} m/s are needed to show drag"
            : null;
        return lack is null ? (stretches, flightS) : throw new RefusalException($"{source}: too little excitation: {lack}. {Remedy}");
    }

    private static IEnumerable<Enu> Changes(List<Window> windows)
    {
        int apart = (int)Math.Round(ChangeWithinS * windows.Count / Math.Max(ChangeWithinS, windows[^1].TimeS - windows[0].TimeS));
        return windows.Zip(windows.Skip(apart), (early, late) => late.ThrustMps2 - early.ThrustMps2);
    }

    private static IEnumerable<Enu> Deviations(List<Window> windows)
    {
        Enu meanMps = ResponseFit.Mean(windows, window => window.VelocityMps);
        return windows.Select(window => window.VelocityMps - meanMps);
    }

    /// <summary>The root of the smaller eigenvalue of the vectors' second moments.</summary>
    private static double WeakestRms(IEnumerable<Enu> vectors)
    {
        double ee = 0, en = 0, nn = 0, count = 0;
        foreach (var (east, north, _) in vectors)
        {
            (ee, en, nn, count) = (ee + (east * east), en + (east * north), nn + (north * north), count + 1);
        }

        return Math.Sqrt(Math.Max(0, ((ee + nn) / 2) - double.Hypot((ee - nn) / 2, en)) / Math.Max(1, count));
    }
}
