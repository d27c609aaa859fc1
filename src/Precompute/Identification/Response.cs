using SafePath.Core.Flights;
using SafePath.Core.Frames;

namespace SafePath.Precompute.Identification;

/// <summary>Means from one estimate to a later one, horizontal.</summary>
/// <param name="ThrustMps2">What delay and lag make of the commands.</param>
internal readonly record struct Window(double TimeS, Enu AccelMps2, Enu ThrustMps2, Enu VelocityMps);

/// <summary>Sets a stretch's measured motion beside the model's answer to its commands.</summary>
internal static class Response
{
    /// <summary>About one lag. Over less, the estimator's own corrections drown the acceleration.</summary>
    public const double WindowS = 0.2;

    /// <summary>The acceleration at a stretch's start is unknown. This is three of the longest lags.</summary>
    public const double SettleS = 3;

    /// <param name="leastS">The least length of a window. With 0 each is one step.</param>
    public static List<Window> Windows(Stretch stretch, double lagS, double delayS, double leastS = WindowS)
    {
        IReadOnlyList<MeasuredState> states = stretch.States;
        Enu[] gainedMps = ThrustIntegral(stretch, lagS, delayS);
        var travelledM = new Enu[states.Count];
        for (int i = 1; i < states.Count; i++)
        {
            Enu meanMps = (states[i].VelocityMps + states[i - 1].VelocityMps) / 2;
            travelledM[i] = travelledM[i - 1] + ((states[i].TimeS - states[i - 1].TimeS) * meanMps);
        }

        var windows = new List<Window>(states.Count);
        for (int from = 0, to = 0; from < states.Count; from++)
        {
            while (to < states.Count && (to <= from || states[to].TimeS < states[from].TimeS + leastS - 1e-6))
            {
                to++;
            }

            if (to < states.Count && states[from].TimeS >= states[0].TimeS + SettleS)
            {
                double spanS = states[to].TimeS - states[from].TimeS;
                windows.Add(new Window(
                    states[from].TimeS + (spanS / 2),
                    (states[to].VelocityMps - states[from].VelocityMps).Horizontal / spanS,
                    (gainedMps[to] - gainedMps[from]) / spanS,
                    (travelledM[to] - travelledM[from]).Horizontal / spanS));
            }
        }

        return windows;
    }

    /// <summary>The velocity that thrust has added by each estimate. It is exact, as commands are held.</summary>
    private static Enu[] ThrustIntegral(Stretch stretch, double lagS, double delayS)
    {
        var gainedMps = new Enu[stretch.States.Count];
        Enu held = stretch.Commands[0].AccelMps2, thrust = held, sum = default;
        double timeS = stretch.States[0].TimeS;
        for (int i = 0, next = 0; i < gainedMps.Length; i++)
        {
            for (; next < stretch.Commands.Count && stretch.Commands[next].TimeS + delayS <= stretch.States[i].TimeS; next++)
            {
                HoldUntil(Math.Max(timeS, stretch.Commands[next].TimeS + delayS));
                held = stretch.Commands[next].AccelMps2;
            }

            HoldUntil(stretch.States[i].TimeS);
            gainedMps[i] = sum;
        }

        return gainedMps;

        void HoldUntil(double untilS)
        {
            Enu change = (1 - Math.Exp((timeS - untilS) / lagS)) * (held - thrust);
            (sum, thrust, timeS) = (sum + ((untilS - timeS) * held) - (lagS * change), thrust + change, untilS);
        }
    }
}
