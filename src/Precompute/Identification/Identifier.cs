using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Flights;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Precompute.Identification;

/// <summary>Fits a multicopter's profile to a flight under acceleration commands, or says why the flight cannot give one.</summary>
public static class Identifier
{
    private const double LeastExplained = 0.85;
    private const double LargestGainError = 0.2;
    private const int Blocks = 8;

    /// <summary>What is assumed where the user says nothing. The zeros are always fitted.</summary>
    private static readonly MulticopterProfile Defaults = new()
    {
        WindMps = 6,
        MaxTiltDeg = 45,
        NavigationErrorM = 0.7,
        VerticalErrorM = 1.5,
        ClockErrorS = 0.1,
        Plan = new ReferenceLimits(SpeedMps: 5, AccelMps2: 1.25, JerkMps3: 0.625, ClimbMps: 1.5, DescentMps: 1),
        LagS = 0,
        DelayS = 0,
        DragPerS = 0,
        ControlPeriodS = 0,
        ModelErrorMps2 = 0,
        PositionRateErrorMps = 0,
    };

    /// <param name="source">Names the log in refusals.</param>
    /// <param name="assumed">Gives what a log cannot show.</param>
    /// <param name="coveredShare">How much of the flight the error bounds must cover. With 1 they are its peaks.</param>
    public static IdentifiedProfile Fit(
        IEnumerable<Stretch> flight, string source, MulticopterProfile? assumed = null, double coveredShare = 1,
        CancellationToken cancellation = default)
    {
        var (stretches, flightS) = Excitation.Require(flight, source);
        var fit = ResponseFit.Find(stretches, _ => true, near: null, cancellation);
        RequireGood(fit, source);
        var (lagS, delayS, dragPerS) = (Math.Round(fit.LagS, 3), Math.Round(fit.DelayS, 3), Math.Round(Math.Max(0, fit.DragPerS), 3));
        var residuals = new Residuals(stretches, lagS, delayS, dragPerS);

        // Errors last for seconds, so the uncertainty comes from leaving out whole blocks of the flight in turn.
        int count = residuals.Trace.Count;
        ResponseFit[] partial = [.. Enumerable.Range(0, Blocks).Select(block =>
            ResponseFit.Find(stretches, window => (long)window * Blocks / count != block, fit, cancellation))];
        double responseErrorS = StandardError(partial, one => one.LagS + one.DelayS);
        double dragError = StandardError(partial, one => one.DragPerS);
        if (responseErrorS > 0.15 * (lagS + delayS) || dragError > Math.Max(0.06, 0.2 * dragPerS))
        {
            throw new RefusalException(
                $"{source}: poor fit: parts of the flight disagree. Lag plus delay is {lagS + delayS:0.000} ± {responseErrorS:0.000} s, "
                + $"and drag {dragPerS:0.00} ± {dragError:0.00} /s. {Excitation.Remedy} Choose calmer air.");
        }

        // A steady push that the profile's wind cannot account for is the vehicle's own.
        assumed ??= Defaults;
        double surplusMps2 = Math.Max(0, residuals.SteadyPushMps2 - (dragPerS * assumed.WindMps));

        // The table commands more, and meets faster air, than a pattern does. A wrong gain and a wrong drag grow with those.
        double flownMps2 = stretches.Max(stretch => stretch.Commands.Max(command => command.AccelMps2.Length));
        double unflownMps2 = (Math.Abs(fit.Gain - 1) * Math.Max(0, new ErrorBudget(assumed).TiltAccelMps2 - flownMps2))
            + (2 * dragError * (assumed.Plan.SpeedMps + assumed.WindMps));
        MulticopterProfile profile = assumed with
        {
            LagS = lagS,
            DelayS = delayS,
            DragPerS = dragPerS,
            ControlPeriodS = Math.Max(0.01, Math.Round(PeriodS(stretches), 3)),
            ModelErrorMps2 = RoundedUp(residuals.ModelErrorMps2.Quantile(coveredShare) + surplusMps2 + unflownMps2),
            PositionRateErrorMps = RoundedUp(residuals.PositionRateErrorMps.Quantile(coveredShare)),
            VerticalErrorM = Math.Max(assumed.VerticalErrorM, RoundedUp(residuals.VerticalErrorM.Peak)),
        };
        RequireValid(profile, source);
        return new IdentifiedProfile
        {
            Profile = profile,
            Residuals = residuals,
            FlightS = flightS,
            Gain = fit.Gain,
            Explained = fit.Explained,
            ResponseErrorS = responseErrorS,
            DragErrorPerS = dragError,
            Flown = (flownMps2, stretches.Max(stretch => stretch.States.Max(state => state.VelocityMps.HorizontalLength))),
            UnflownErrorMps2 = unflownMps2,
        };
    }

    private static void RequireGood(ResponseFit fit, string source)
    {
        string? flaw = fit switch
        {
            { Explained: < LeastExplained } =>
                $"the model explains {fit.Explained:0%} of the acceleration, and {LeastExplained:0%} are needed. Fly again in calmer air",
            _ when Math.Abs(fit.Gain - 1) > LargestGainError =>
                $"the vehicle gives {fit.Gain:0.00} times the acceleration asked for. Check its tilt limit and hover thrust, or the wind",
            { LagS: >= ResponseFit.MostLagS } or { DelayS: >= ResponseFit.MostDelayS } =>
                "the vehicle answers more slowly than a profile can state. Tune its attitude loop, and check the link",
            { DragPerS: < -0.05 } => $"the drag comes out as {fit.DragPerS:0.00} /s, which no vehicle has. Fly again in calmer air",
            _ => null,
        };
        if (flaw is not null)
        {
            throw new RefusalException($"{source}: poor fit: {flaw}.");
        }
    }

    private static void RequireValid(MulticopterProfile profile, string source)
    {
        try
        {
            ProfileFile.Read(JsonFields.Parse(IdentifiedProfile.ToJson(profile), "the fitted profile"));
        }
        catch (InputException error)
        {
            throw new RefusalException(
                $"{source}: gives no valid profile: {error.Message} Check the rate of the estimates, and the log for jumps in them.");
        }
    }

    /// <summary>The service sends one command for each estimate, so the rarer of the two sets the period.</summary>
    private static double PeriodS(List<Stretch> stretches) => Math.Max(
        stretches.Sum(s => s.States[^1].TimeS - s.States[0].TimeS) / stretches.Sum(s => s.States.Count - 1),
        stretches.Sum(s => s.Commands[^1].TimeS - s.Commands[0].TimeS) / stretches.Sum(s => s.Commands.Count - 1));

    /// <summary>The jackknife's estimate.</summary>
    private static double StandardError(ResponseFit[] partial, Func<ResponseFit, double> of)
    {
        double mean = partial.Average(of);
        return Math.Sqrt((partial.Length - 1) * partial.Average(fit => Math.Pow(of(fit) - mean, 2)));
    }

    private static double RoundedUp(double value) => Math.Ceiling(100 * value) / 100;
}
