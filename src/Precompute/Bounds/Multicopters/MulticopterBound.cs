using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Verification.Multicopters;

namespace SafePath.Precompute.Bounds.Multicopters;

/// <summary>A multicopter's part in the search for a bound.</summary>
internal static class MulticopterBound
{
    /// <summary>With less to spare the set is many metres wide and takes minutes to settle.</summary>
    private const double LargestPushShare = 0.9;

    /// <summary>WENO5 gives the tighter set. ENO2 gives the smoother one, which slow vehicles and short steps need.</summary>
    private static readonly GameSettings[] Attempts =
    [
        new(Scheme.Weno5, Caution: 1, PositionNodes: 64, VelocityNodes: 97, AccelNodes: 33),
        new(Scheme.Eno2, Caution: 1.5, PositionNodes: 96, VelocityNodes: 129, AccelNodes: 49),
        new(Scheme.Eno2, Caution: 3, PositionNodes: 96, VelocityNodes: 129, AccelNodes: 49),
    ];

    public static BoundSearch Search(MulticopterProfile profile, CancellationToken cancellation)
    {
        var budget = new ErrorBudget(profile);
        RequireAuthority(budget);
        return new BoundSearch(
            [.. Attempts.Select<GameSettings, Func<SolvedGame>>(attempt => () => Solve(budget, attempt, cancellation))],
            "Lower windMps, or the plan's speed and acceleration.");
    }

    private static SolvedGame Solve(ErrorBudget budget, GameSettings attempt, CancellationToken cancellation)
    {
        var (value, settledLevelM) = new TrackingGame(budget, attempt, cancellation).Solve();
        value.RequireClearOfEdge(settledLevelM);
        ValueGrid grid = TableBuilder.Quantise(value);
        return new SolvedGame(value, settledLevelM, TrackingGame.LargestLevelShare * value.Min(), levelM =>
        {
            LawSettings settings = TableBuilder.Settings(budget, grid, levelM);
            return new Candidate(
                new MulticopterStep(new TrackingLaw(budget, settings, grid)),
                settings.BoundM,
                LeastClearanceM: 2e-4 * levelM,
                claimM => MulticopterTable.Create(budget.Profile, settings with { BoundM = claimM }, grid));
        });
    }

    private static void RequireAuthority(ErrorBudget budget)
    {
        if (budget.PushMps2 <= LargestPushShare * budget.ControlMps2)
        {
            return;
        }

        MulticopterProfile profile = budget.Profile;
        string verdict = budget.PushMps2 >= budget.ControlMps2
            ? "No bound exists"
            : $"No useful bound exists (the disturbance may take {LargestPushShare:0%} of feedback)";
        double windLimitMps = profile.WindMps - ((budget.PushMps2 - (LargestPushShare * budget.ControlMps2)) / profile.DragPerS);
        string remedy = windLimitMps >= 0.1
            ? $"Lower windMps to {Math.Floor(10 * windLimitMps) / 10} or less, lower"
            : "Lower modelErrorMps2 or";
        throw new RefusalException(
            $"{verdict}: wind of {profile.WindMps} m/s and model error push with up to {budget.PushMps2:0.00} m/s², " +
            $"and a tilt of {profile.MaxTiltDeg}° leaves feedback {Math.Max(0, budget.ControlMps2):0.00} m/s² " +
            "on each axis after the plan's share. " +
            $"{remedy} the plan's speed and acceleration, or raise maxTiltDeg.");
    }
}
