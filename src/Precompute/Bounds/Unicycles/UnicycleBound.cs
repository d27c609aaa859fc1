using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;
using SafePath.Precompute.Verification;
using SafePath.Precompute.Verification.Unicycles;

namespace SafePath.Precompute.Bounds.Unicycles;

/// <summary>A unicycle's part in the search for a bound. The grids have the same size for every profile: a few megabytes.</summary>
internal static class UnicycleBound
{
    private const int CountsToLeastValue = 8192;

    private static readonly UnicycleGameSettings[] Attempts =
    [
        new(Scheme.Weno5, Caution: 3, AheadNodes: 33, AngleNodes: 49, LeftNodes: 48),
        new(Scheme.Eno2, Caution: 2, AheadNodes: 41, AngleNodes: 65, LeftNodes: 64),
        new(Scheme.Eno2, Caution: 4, AheadNodes: 41, AngleNodes: 65, LeftNodes: 64),
    ];

    public static BoundSearch Search(UnicycleProfile profile, CancellationToken cancellation)
    {
        var budget = new UnicycleBudget(profile);
        RequireAuthority(budget);
        return new BoundSearch(
            [.. Attempts.Select<UnicycleGameSettings, Func<SolvedGame>>(attempt => () => Solve(budget, attempt, cancellation))],
            "Shorten controlPeriodS, lower windMps, or leave more speed and turn rate unused by the plan.");
    }

    private static SolvedGame Solve(UnicycleBudget budget, UnicycleGameSettings attempt, CancellationToken cancellation)
    {
        var (value, settledLevelM) = new UnicycleGame(budget, attempt, cancellation).Solve();
        double leastM = value.Min();
        PoseErrorGrid grid = Quantise(value, leastM);
        return new SolvedGame(value, settledLevelM, levelM =>
        {
            // The smooth law halves an error in each step, and from the edge of the set aims back at half the grid's angle.
            var settings = new UnicycleLawSettings(
                BoundM: Figures.RoundedUpToThreeDigits(budget.BoundM(levelM)),
                LevelM: levelM,
                SmoothLevelM: (leastM + levelM) / 2,
                GainPerS: 0.5 / budget.Profile.ControlPeriodS,
                AimM: 2 * levelM / grid.Extent.AngleRad);
            return new Candidate(
                new UnicycleStep(new UnicycleLaw(budget, settings, grid)),
                settings.BoundM,
                claimM => UnicycleTable.Create(budget.Profile, settings with { BoundM = claimM }, grid));
        });
    }

    private static PoseErrorGrid Quantise(GridFunction value, double leastM)
    {
        Axis ahead = value.Grid[UnicycleError.Ahead], angle = value.Grid[UnicycleError.Angle], left = value.Grid[UnicycleError.Left];

        // The table holds both ends of a whole circle.
        int angles = angle.Ends == AxisEnds.Periodic ? angle.Nodes + 1 : angle.Nodes;
        float At(int k, int j, int i) => value.Values[(((k * angle.Nodes) + (j % angle.Nodes)) * left.Nodes) + i];
        ushort[] counts =
        [
            .. from k in Enumerable.Range(0, ahead.Nodes)
               from j in Enumerable.Range(0, angles)
               from i in Enumerable.Range(0, left.Nodes)
               select GameValue.Count(At(k, j, i), At(k, angles - 1 - j, left.Nodes - 1 - i), leastM, CountsToLeastValue),
        ];
        return new PoseErrorGrid(
            new PoseError(ahead.Max, left.Max, angle.Max), (ahead.Nodes, angles, left.Nodes), leastM / CountsToLeastValue, counts);
    }

    private static void RequireAuthority(UnicycleBudget budget)
    {
        UnicycleProfile profile = budget.Profile;
        if (budget.SpareTurnRadS <= 0 || profile.WindMps >= profile.Limits.MaxSpeedMps - profile.Plan.MaxSpeedMps)
        {
            throw new RefusalException("No bound exists.");
        }
    }
}
