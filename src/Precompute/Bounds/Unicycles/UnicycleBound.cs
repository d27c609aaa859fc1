using SafePath.Checking.Tables.Unicycles;
using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;
using SafePath.Precompute.Verification;

namespace SafePath.Precompute.Bounds.Unicycles;

/// <summary>A unicycle's part in the search for a bound. The grids have the same size for every profile: a few megabytes.</summary>
internal static class UnicycleBound
{
    public const string Remedy =
        "Shorten controlPeriodS, lower windMps, or leave more turn rate unused by the plan, and more speed both above and below it.";

    /// <summary>How much of what the plan leaves a disturbance may take. Beyond it the set is huge and slow to settle.</summary>
    private const double LargestShare = 0.9;

    private const int CountsToLeastValue = 8192;

    private static readonly string NotSought = $"No bound is sought (a disturbance may take {LargestShare:0%} of what is left)";

    private static readonly UnicycleGameSettings[] Attempts =
    [
        new(Caution: 0.8, AheadNodes: 41, AngleNodes: 65, LeftNodes: 64),
        new(Caution: 2, AheadNodes: 41, AngleNodes: 81, LeftNodes: 64),
        new(Caution: 5, AheadNodes: 49, AngleNodes: 97, LeftNodes: 64),
    ];

    public static BoundSearch Search(UnicycleProfile profile, CancellationToken cancellation)
    {
        var budget = new UnicycleBudget(profile);
        RequireAuthority(budget);
        return new BoundSearch(
            [.. Attempts.Select<UnicycleGameSettings, Func<SolvedGame>>(attempt => () => Solve(budget, attempt, cancellation))],
            Remedy);
    }

    private static SolvedGame Solve(UnicycleBudget budget, UnicycleGameSettings attempt, CancellationToken cancellation)
    {
        var game = new UnicycleGame(budget, attempt, cancellation);
        GridFunction value = game.Solve();
        double leastM = value.Min();
        PoseErrorGrid grid = Quantise(value, leastM / CountsToLeastValue, 1.35 * game.LargestLevelShare * CountsToLeastValue);
        double riseM = Math.Max(0.01, (game.LargestLevelShare - 1) / 60) * leastM;
        return new SolvedGame(value, leastM, game.LargestLevelShare * leastM, riseM, levelM =>
        {
            // The smooth law halves an error in each step, and from the edge of the set aims back at half the grid's angle.
            var settings = new UnicycleLawSettings(
                BoundM: Figures.RoundedUpToThreeDigits(budget.BoundM(levelM)),
                LevelM: levelM,
                SmoothLevelM: (leastM + levelM) / 2,
                GainPerS: 0.5 / budget.Profile.ControlPeriodS,
                AimM: 2 * levelM / grid.Extent.AngleRad);
            return new Candidate(
                new UnicycleStep(budget.Profile, new UnicycleLaw(budget, settings, grid)),
                settings.BoundM,
                LeastClearanceM: Math.Min(2e-4 * levelM, 0.01 * game.MarginScaleMps * budget.MaxStepS),
                claimM => UnicycleTable.Create(budget.Profile, settings with { BoundM = claimM }, grid));
        });
    }

    private static PoseErrorGrid Quantise(GridFunction value, double metresPerCount, double cap)
    {
        Axis ahead = value.Grid[UnicycleError.Ahead], angle = value.Grid[UnicycleError.Angle], left = value.Grid[UnicycleError.Left];

        // The table holds both ends of a whole circle.
        int angles = angle.Ends == AxisEnds.Periodic ? angle.Nodes + 1 : angle.Nodes;
        float At(int k, int j, int i) => value.Values[(((j % angle.Nodes * ahead.Nodes) + k) * left.Nodes) + i];
        ushort[] counts =
        [
            .. from k in Enumerable.Range(0, ahead.Nodes)
               from j in Enumerable.Range(0, angles)
               from i in Enumerable.Range(0, left.Nodes)
               select GameValue.Count(At(k, j, i), At(k, angles - 1 - j, left.Nodes - 1 - i), metresPerCount, cap),
        ];
        return new PoseErrorGrid(
            new PoseError(ahead.Max, left.Max, angle.Max), (ahead.Nodes, angles, left.Nodes), metresPerCount, counts);
    }

    private static void RequireAuthority(UnicycleBudget budget)
    {
        UnicycleProfile profile = budget.Profile;
        double stepS = budget.MaxStepS;
        double leftMps = Math.Min(budget.SpareAboveMps, budget.SpareBelowMps), driftMps = budget.DriftM(stepS) / stepS;
        if (driftMps > LargestShare * leftMps)
        {
            // A vehicle that cannot fly slowly enough in a tailwind could weave or circle, but no such law is sought.
            string verdict = profile.WindMps > budget.SpareAboveMps ? "No bound exists" : NotSought;
            string end = budget.SpareAboveMps <= budget.SpareBelowMps ? "top" : "lowest";
            throw new RefusalException(
                $"{verdict}: wind of {profile.WindMps} m/s pushes with {driftMps:0.####} m/s once sampling is counted, and the plan's " +
                $"{end} speed leaves {leftMps:0.####} m/s to answer it. " +
                $"{LowerTo("windMps", profile.WindMps - driftMps + (LargestShare * leftMps), "Keep")} the plan's speeds further " +
                "inside the vehicle's, or shorten controlPeriodS.");
        }

        double leftRadS = profile.Limits.TurnRateRadS - profile.Plan.TurnRateRadS, driftRadS = budget.DriftRad(stepS) / stepS;
        if (driftRadS > LargestShare * leftRadS)
        {
            throw new RefusalException(
                $"{NotSought}: a turn error of {profile.TurnErrorRadS} rad/s turns with {driftRadS:0.####} rad/s once rounding is " +
                $"counted, and the plan's turn rate leaves {leftRadS:0.####} rad/s to answer it. " +
                $"{LowerTo("turnErrorRadS", profile.TurnErrorRadS - driftRadS + (LargestShare * leftRadS), "Lower")} the plan's " +
                "turn rate, or raise the vehicle's.");
        }
    }

    private static string LowerTo(string key, double limit, string nextVerb) =>
        limit >= 0.001 ? $"Lower {key} to {Math.Floor(1000 * limit) / 1000} or less, {nextVerb.ToLowerInvariant()}" : nextVerb;
}
