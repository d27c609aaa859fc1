using SafePath.Core.Flights;
using SafePath.Core.Frames;

namespace SafePath.Precompute.Identification;

/// <summary>
/// Least squares for: acceleration = gain × thrust − drag × velocity + push. The push is a constant of each stretch's own, so steady
/// wind and a leaning trim cannot pass for drag, which shows only in how the acceleration changes with velocity.
/// </summary>
/// <param name="Gain">The profile has none. It is fitted so that a weak response does not distort the rest.</param>
/// <param name="Explained">The share of the acceleration's variance that the fit explains.</param>
internal sealed record ResponseFit(double LagS, double DelayS, double DragPerS, double Gain, double Explained)
{
    public const double LeastLagS = 0.05;
    public const double MostLagS = 1;
    public const double MostDelayS = 0.5;

    private static readonly (int Lag, int Delay)[] Moves = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1)];

    /// <param name="used">Given a window's number, counted through all stretches.</param>
    /// <param name="near">Where the search starts. Without it the whole range is scanned first.</param>
    public static ResponseFit Find(
        IReadOnlyList<Stretch> stretches, Func<int, bool> used, ResponseFit? near, CancellationToken cancellation)
    {
        ResponseFit At(double lagS, double delayS)
        {
            cancellation.ThrowIfCancellationRequested();
            return Solve(stretches, used, Math.Clamp(lagS, LeastLagS, MostLagS), Math.Clamp(delayS, 0, MostDelayS));
        }

        static ResponseFit Better(ResponseFit a, ResponseFit b) => b.Explained > a.Explained ? b : a;
        ResponseFit best = near is null
            ? Enumerable.Range(0, 16).Select(i => At(0.1 * (1 << (i / 4)), 0.15 * (i % 4))).Aggregate(Better)
            : At(near.LagS, near.DelayS);
        for (double stepS = near is null ? 0.064 : 0.004; stepS > 0.0004;)
        {
            ResponseFit from = best;
            best = Moves.Select(move => At(from.LagS + (move.Lag * stepS), from.DelayS + (move.Delay * stepS))).Aggregate(from, Better);
            stepS /= best == from ? 2 : 1;
        }

        return best;
    }

    public static Enu Mean(List<Window> windows, Func<Window, Enu> of) =>
        windows.Aggregate(default(Enu), (sum, window) => sum + of(window)) / Math.Max(1, windows.Count);

    private static ResponseFit Solve(IReadOnlyList<Stretch> stretches, Func<int, bool> used, double lagS, double delayS)
    {
        // Sums of products of acceleration, thrust and velocity, each less its mean over the stretch.
        double aa = 0, at = 0, av = 0, tt = 0, tv = 0, vv = 0;
        int number = 0;
        foreach (Stretch stretch in stretches)
        {
            List<Window> windows = Response.Windows(stretch, lagS, delayS).FindAll(_ => used(number++));
            var (accel, thrust, velocity) =
                (Mean(windows, w => w.AccelMps2), Mean(windows, w => w.ThrustMps2), Mean(windows, w => w.VelocityMps));
            foreach (Window window in windows)
            {
                var (a, t, v) = (window.AccelMps2 - accel, window.ThrustMps2 - thrust, window.VelocityMps - velocity);
                (aa, at, av, tt, tv, vv) = (aa + a.Dot(a), at + a.Dot(t), av + a.Dot(v), tt + t.Dot(t), tv + t.Dot(v), vv + v.Dot(v));
            }
        }

        double determinant = (tt * vv) - (tv * tv);
        double gain = ((at * vv) - (av * tv)) / determinant, drag = ((at * tv) - (av * tt)) / determinant;
        double explained = ((gain * at) - (drag * av)) / aa;
        return double.IsFinite(explained) ? new ResponseFit(lagS, delayS, drag, gain, explained) : new ResponseFit(lagS, delayS, 0, 0, 0);
    }
}
