using System.Text.Json.Nodes;
using SafePath.Ground.Logs;
using SafePath.Precompute.Identification;

namespace SafePath.Cli.Commands;

internal static class IdentifyAnswer
{
    public static Answer Describe(IdentifiedProfile fit, LoggedFlight flight, string? basePath, string path, string plot)
    {
        var (profile, residuals) = (fit.Profile, fit.Residuals);
        (string Key, double Limit, Spread Seen)[] all =
        [
            ("modelErrorMps2", profile.ModelErrorMps2, residuals.ModelErrorMps2),
            ("positionRateErrorMps", profile.PositionRateErrorMps, residuals.PositionRateErrorMps),
            ("verticalErrorM", profile.VerticalErrorM, residuals.VerticalErrorM),
        ];
        var errors = all.Where(error => !error.Seen.IsEmpty).ToList();
        double evenShare = residuals.StepS.ShareWithin(1.5 * profile.ControlPeriodS);
        var json = new JsonObject
        {
            ["lagS"] = profile.LagS,
            ["delayS"] = profile.DelayS,
            ["dragPerS"] = profile.DragPerS,
            ["controlPeriodS"] = profile.ControlPeriodS,
            ["modelErrorMps2"] = profile.ModelErrorMps2,
            ["positionRateErrorMps"] = profile.PositionRateErrorMps,
            ["vehicle"] = flight.SystemId,
            ["flightS"] = Terminal.Rounded(fit.FlightS),
            ["gain"] = Terminal.Rounded(fit.Gain),
            ["explainedShare"] = Terminal.RoundedDown(fit.Explained),
            ["lagPlusDelayErrorS"] = Terminal.Rounded(fit.ResponseErrorS),
            ["dragErrorPerS"] = Terminal.Rounded(fit.DragErrorPerS),
            ["steadyPushMps2"] = Terminal.Rounded(residuals.SteadyPushMps2),
            ["modelErrorInOneStepMps2"] = Terminal.Rounded(residuals.ModelErrorInOneStepMps2),
            ["longestStepS"] = Terminal.Rounded(residuals.StepS.Peak),
            ["flownAccelMps2"] = Terminal.Rounded(fit.Flown.AccelMps2),
            ["flownSpeedMps"] = Terminal.Rounded(fit.Flown.SpeedMps),
            ["unflownErrorMps2"] = Terminal.Rounded(fit.UnflownErrorMps2),
            ["warnings"] = Terminal.List(fit.Warnings),
            ["errors"] = new JsonObject(errors.Select(error => Pair(error.Key, new JsonObject
            {
                ["coveredShare"] = Terminal.RoundedDown(error.Seen.ShareWithin(error.Limit)),
                ["rms"] = Terminal.Rounded(error.Seen.Rms),
                ["p99"] = Terminal.Rounded(error.Seen.Quantile(0.99)),
                ["peak"] = Terminal.Rounded(error.Seen.Peak),
            }))),
            ["notMeasured"] = new JsonObject(fit.NotMeasured.Select(item => Pair(item.Key, item.Value))),
            ["skippedBytes"] = flight.SkippedBytes,
            ["profile"] = path,
            ["plot"] = plot,
        };
        return new Answer(true, json,
        [
            $"Vehicle {flight.SystemId}, {fit.FlightS:0} s of flight at up to {fit.Flown.AccelMps2:0.0} m/s² " +
            $"and {fit.Flown.SpeedMps:0.0} m/s: the model explains {fit.Explained:0.0%} of the acceleration",
            $"Lag {profile.LagS:0.000} s + delay {profile.DelayS:0.000} s " +
            $"= {profile.LagS + profile.DelayS:0.000} ± {fit.ResponseErrorS:0.000} s",
            $"Drag {profile.DragPerS:0.000} ± {fit.DragErrorPerS:0.000} /s; gain {fit.Gain:0.00}; " +
            $"steady push {residuals.SteadyPushMps2:0.00} m/s², taken as wind",
            $"Control period {profile.ControlPeriodS:0.000} s; {Percent(evenShare)} of the steps were short enough for it, " +
            $"and the longest took {residuals.StepS.Peak:0.000} s",
            $"{"Error",-22}{"Profile",8}{"Covers",9}{"rms",7}{"99%",7}{"Peak",7}",
            .. errors.Select(error => $"{error.Key,-22}{error.Limit,8:0.00}{Percent(error.Seen.ShareWithin(error.Limit)),9}" +
                $"{error.Seen.Rms,7:0.00}{error.Seen.Quantile(0.99),7:0.00}{error.Seen.Peak,7:0.00}"),
            $"Model error is averaged over 0.2 s; in single steps it reached {residuals.ModelErrorInOneStepMps2:0.00} m/s². " +
            "Another flight may pass these peaks.",
            $"The profile adds {fit.UnflownErrorMps2:0.00} m/s² for the gain and the drag's uncertainty at full tilt and airspeed.",
            .. fit.Warnings.Select(warning => $"WARNING: {warning}"),
            $"NOT MEASURED, but taken from {basePath ?? "the defaults (give your own with --base)"}:",
            .. fit.NotMeasured.Chunk(5).Select(items => "  " + string.Join(", ", items.Select(item => $"{item.Key} {item.Value}"))),
            .. flight.SkippedBytes > 0 ? [$"{flight.SkippedBytes:N0} damaged bytes of the log were skipped."] : Array.Empty<string>(),
            $"Profile: {path}",
            $"Plot: {plot}",
        ]);
    }

    private static KeyValuePair<string, JsonNode?> Pair(string key, JsonNode? value) => new(key, value);

    /// <summary>Rounded down, so that 100% means all.</summary>
    private static string Percent(double share) => $"{Math.Floor(1000 * share) / 10:0.#}%";
}
