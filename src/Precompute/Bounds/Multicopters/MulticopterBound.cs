using SafePath.Checking.Tables.Multicopters;
using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Precompute.LevelSets;

namespace SafePath.Precompute.Bounds.Multicopters;

/// <summary>A multicopter's part in the search for a bound.</summary>
internal static class MulticopterBound
{
    /// <summary>With less to spare the set is many metres wide and takes minutes to settle.</summary>
    private const double LargestPushShare = 0.7;

    /// <summary>The later ones leave more room, for short or long steps and for wind near the limit.</summary>
    private static readonly GameSettings[] Attempts =
    [
        new(LevelShare: 1.07, ControlShare: 0.86, PositionNodes: 60, VelocityNodes: 65, AccelNodes: 25),
        new(LevelShare: 1.12, ControlShare: 0.8, PositionNodes: 76, VelocityNodes: 81, AccelNodes: 33),
        new(LevelShare: 1.25, ControlShare: 0.7, PositionNodes: 76, VelocityNodes: 81, AccelNodes: 41),
    ];

    public static BoundSearch Search(MulticopterProfile profile, CancellationToken cancellation)
    {
        var budget = new ErrorBudget(profile);
        RequireAuthority(budget);
        return new BoundSearch(
            [.. Attempts.Select<GameSettings, Func<SolvedGame>>(attempt => () => Solve(budget, attempt, cancellation))],
            "Shorten controlPeriodS, or lower windMps or the plan's speed and acceleration.");
    }

    private static SolvedGame Solve(ErrorBudget budget, GameSettings attempt, CancellationToken cancellation)
    {
        // Stiffer feedback gains little, lets the estimator's noise reach the tilt limit, and leans hard on the stated delay.
        MulticopterProfile profile = budget.Profile;
        double accelGain = Math.Clamp((profile.LagS / (2 * budget.MaxStepS)) - 1, 0, 2);
        double reactionS = Math.Max(profile.LagS + profile.DelayS, 3.5 * budget.MaxStepS);
        double stiffestPerS2 = 0.75 / (reactionS * reactionS), controlMps2 = attempt.ControlShare * budget.ControlMps2;
        LinearLoop firm = LinearLoop.Tightest(budget, accelGain, stiffestPerS2, controlMps2)
            ?? throw new RefusalException(
                $"No useful bound exists: no feedback settles within the {budget.ControlMps2:0.00} m/s² that a tilt of " +
                $"{profile.MaxTiltDeg}° leaves it. Lower windMps, modelErrorMps2 or positionRateErrorMps, or raise maxTiltDeg.");
        double firmPerS2 = firm.Gains.PositionPerS2 / (1 + accelGain);
        LinearLoop smooth = LinearLoop.Tightest(budget, 0.4 * accelGain, 0.6 * firmPerS2, controlMps2) ?? firm;

        var game = new TrackingGame(budget, firm, attempt, cancellation);
        GridFunction value = game.Solve();
        ValueGrid grid = TableBuilder.Quantise(value, game.LevelM);
        return new SolvedGame(value, game.LevelM, game.LargestLevelM, 0.01 * game.LevelM, levelM =>
        {
            LawSettings settings = TableBuilder.Settings(budget, smooth.Gains, firm.Gains, levelM);
            return new Candidate(
                new MulticopterStep(profile, new TrackingLaw(budget, settings, grid)),
                settings.BoundM,
                TrackingGame.LeastClearanceShare * levelM,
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
            "after the plan's share. " +
            $"{remedy} the plan's speed and acceleration, or raise maxTiltDeg.");
    }
}
