using SafePath.Checking.Margins;
using SafePath.Checking.Tables.Multicopters;
using SafePath.Checking.Tables.Unicycles;
using SafePath.Core.Plans;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Verification;
using static System.FormattableString;

namespace SafePath.Checking.Tables;

/// <summary>Holds what a table states, and the limits that the flight code keeps with it, against what its profile allows.</summary>
internal static class TableClaims
{
    public static IEnumerable<string> Failures(MulticopterTable table)
    {
        var margins = new MulticopterMargins(table.Profile);
        var step = new MulticopterStep(table.Profile, table.Law);
        var tracker = new Tracker(table, new Trajectory(default, [new(0, default), new(1, default)]));
        string? authority = step.SaturationMps2 <= IStepModel.Rounding * margins.FeedbackMps2
            ? null
            : Invariant($"The law's feedback reaches {step.SaturationMps2:0.######} m/s², ")
                + Invariant($"and the tilt limit leaves it {margins.FeedbackMps2:0.######} m/s².");
        string? steps = Steps((tracker.MinStepS, tracker.MaxStepS), (margins.ShortestStepS, margins.LongestStepS));
        return Set(step, table.BoundM).Append(authority).Append(steps).OfType<string>();
    }

    public static IEnumerable<string> Failures(UnicycleTable table)
    {
        var margins = new UnicycleMargins(table.Profile);
        var tracker = new UnicycleTracker(table, new ArcPath(0, default, [new Leg(1, default)]));
        string? steps = Steps((tracker.MinStepS, tracker.MaxStepS), (margins.ShortestStepS, margins.LongestStepS));
        return Set(new UnicycleStep(table.Profile, table.Law), table.BoundM).Append(steps).OfType<string>();
    }

    /// <summary>What must be true for staying in the set to mean staying within the bound.</summary>
    private static IEnumerable<string?> Set(IStepModel step, double boundM)
    {
        if (!(step.ValueM(default) <= step.LevelM))
        {
            yield return "The set does not contain zero error.";
        }

        if (!(step.ImpliedBoundM <= boundM))
        {
            yield return $"The table claims {Figures.Text(boundM)} m, and its set allows {Figures.Text(step.ImpliedBoundM)} m.";
        }
    }

    private static string? Steps((double FromS, double ToS) flown, (double FromS, double ToS) verified) =>
        verified.FromS <= IStepModel.Rounding * flown.FromS && flown.ToS <= IStepModel.Rounding * verified.ToS
            ? null
            : Invariant($"The vehicle accepts steps of {flown.FromS:0.######} to {flown.ToS:0.######} s, ")
                + Invariant($"and only those of {verified.FromS:0.######} to {verified.ToS:0.######} s are verified.");
}
