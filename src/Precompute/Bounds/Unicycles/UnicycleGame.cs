using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;

namespace SafePath.Precompute.Bounds.Unicycles;

/// <summary>How one attempt solves the game.</summary>
/// <param name="Caution">Scales the extra disturbance.</param>
internal sealed record UnicycleGameSettings(Scheme Scheme, double Caution, int AheadNodes, int AngleNodes, int LeftNodes);

/// <summary>
/// The game whose value is the largest distance from its reference that a unicycle can ever be forced to. It is solved against a
/// stronger disturbance than the profile's, so that the true one is driven strictly inwards and sampling and interpolation have room.
/// </summary>
internal sealed class UnicycleGame
{
    private readonly UnicycleGameSettings _settings;
    private readonly SolverOptions _options;
    private readonly UnicycleError _dynamics;
    private readonly double _crabRad;
    private readonly double _swingM;
    private readonly double _recoveryS;

    public UnicycleGame(UnicycleBudget budget, UnicycleGameSettings settings, CancellationToken cancellation)
    {
        _settings = settings;
        _options = new SolverOptions(settings.Scheme) { Cfl = 0.95, Cancellation = cancellation };
        UnicycleProfile profile = budget.Profile;
        double stepS = budget.MaxStepS, caution = settings.Caution;
        double turnRadS = (budget.SpareTurnRadS - (2 * budget.RoundingRad / stepS)) * (1 - (0.03 * caution));
        double driftMps = budget.DriftM(stepS) / stepS;
        double spareMps = profile.Limits.MaxSpeedMps - profile.Plan.MaxSpeedMps - driftMps;

        // The heading wanders while a command is held, which acts like a crosswind.
        double wanderMps = budget.CruiseMps * (profile.Plan.TurnRateRadS + profile.TurnErrorRadS) * stepS;
        double windMps = driftMps + (caution * 0.25 * wanderMps) + (caution * 0.03 * Math.Min(driftMps, 2 * spareMps));

        // In calm air the set would shrink to less than one step's disturbance, so the game has enough wind to keep it wider.
        double jumpM = (driftMps + budget.SpeedSpreadMps) * stepS;
        windMps = Math.Max(windMps, Math.Max(3 * caution * wanderMps, Math.Sqrt(6 * caution * jumpM * budget.CruiseMps * turnRadS)));
        windMps = Math.Min(windMps, driftMps + (spareMps / 2));

        // The scale of the problem: the angle that cancels a crosswind, the time to reverse it, and the drift meanwhile.
        double slowestMps = Math.Max(profile.Plan.MinSpeedMps, windMps);
        _crabRad = Math.Asin(windMps / slowestMps);
        _recoveryS = 2 * _crabRad / turnRadS;
        _swingM = windMps * _recoveryS / 2;
        _dynamics = new UnicycleError(profile, windMps, turnRadS, 3 * windMps);
    }

    /// <summary>The value, and the lowest level whose set had stopped changing.</summary>
    public (GridFunction Value, double SettledLevelM) Solve()
    {
        PoseError extent = FindExtent();
        var solver = Start(extent, _settings.AheadNodes, _settings.AngleNodes, _settings.LeftNodes);
        GridFunction value = solver.AdvanceUntil(HasSettled, _recoveryS / 4, 20 * _recoveryS);
        return (value, value.Min());
    }

    /// <summary>The least value creeps up without end, but the sets a little above it stop losing states.</summary>
    private static bool HasSettled(GridFunction before, GridFunction after)
    {
        double levelM = 1.1 * after.Min();
        int Inside(GridFunction value) => value.Values.ToArray().Count(valueM => valueM <= levelM);
        return Inside(after) >= 0.992 * Inside(before);
    }

    /// <summary>Places the fine grid around the set that a coarse one finds.</summary>
    private PoseError FindExtent()
    {
        double radiusM = 1.8 * _swingM, angleRad = 2.5 * _crabRad;
        for (int attempt = 0; attempt < 8; attempt++)
        {
            LevelSetSolver solver = Start(new PoseError(radiusM, radiusM, angleRad), 21, 25, 32);
            solver.Advance(2 * _recoveryS);
            GridFunction value = solver.Snapshot();
            double levelM = GameValue.LargestLevelShare * value.Min();
            double Reach(int axis) => GameValue.ReachOf(value, levelM, axis);
            if (value.EdgeTouchedBy(levelM) is not { } touched)
            {
                return new PoseError(Reach(UnicycleError.Ahead), Reach(UnicycleError.Left), Reach(UnicycleError.Angle));
            }

            (radiusM, angleRad) = touched.IsAngle ? (radiusM, 1.5 * angleRad) : (1.5 * radiusM, angleRad);
        }

        throw new RefusalException($"No bound was found: the set still touches the grid's edge at {radiusM / 1.5:G3} m.");
    }

    private LevelSetSolver Start(PoseError extent, int aheadNodes, int angleNodes, int leftNodes)
    {
        var grid = new Grid(
            new Axis("ahead", -extent.AheadM, extent.AheadM, aheadNodes),
            extent.AngleRad < Math.PI
                ? new Axis("angle", -extent.AngleRad, extent.AngleRad, angleNodes) { IsAngle = true }
                : new Axis("angle", -Math.PI, Math.PI, angleNodes - 1, AxisEnds.Periodic),
            new Axis("left", -extent.LeftM, extent.LeftM, leftNodes));
        var distance = GridFunction.Sample(grid, state => double.Hypot(state[UnicycleError.Ahead], state[UnicycleError.Left]));
        return LevelSetSolver.For(_dynamics, new Problem(distance) { Obstacle = distance }, _options);
    }
}
