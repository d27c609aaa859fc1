using SafePath.Core;
using SafePath.Core.Tracking;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;

namespace SafePath.Precompute.Bounds.Multicopters;

/// <summary>How one attempt solves the game.</summary>
/// <param name="Caution">Scales the extra disturbance.</param>
internal sealed record GameSettings(Scheme Scheme, double Caution, int PositionNodes, int VelocityNodes, int AccelNodes);

/// <summary>
/// The game whose value is the largest position error that the disturbance can ever force. It is solved against a
/// stronger disturbance than the profile's, so that the true one is driven strictly inwards and sampling and interpolation have room.
/// </summary>
internal sealed class TrackingGame
{
    /// <summary>The grid holds the sets up to this multiple of the least value.</summary>
    public const double LargestLevelShare = 1.3;

    private readonly ErrorBudget _budget;
    private readonly GameSettings _settings;
    private readonly SolverOptions _options;
    private readonly MulticopterError _dynamics;
    private readonly double _swingMps;
    private readonly double _recoveryS;

    public TrackingGame(ErrorBudget budget, GameSettings settings, CancellationToken cancellation)
    {
        (_budget, _settings) = (budget, settings);
        _options = new SolverOptions(settings.Scheme) { Cfl = 0.95, Cancellation = cancellation };
        var profile = budget.Profile;

        // More authority than this hardly shrinks the set, and makes it a sliver that the grid cannot resolve.
        ControlMps2 = Math.Min(budget.ControlMps2, (2 * budget.PushMps2) + (budget.SlipMps / profile.LagS));

        // The scale of the problem: the speed that a full reversal of the disturbance builds up, and the time to undo it.
        double spareMps2 = ControlMps2 - budget.PushMps2;
        double turnS = profile.LagS * Math.Log((ControlMps2 + budget.PushMps2) / spareMps2);
        double reactionS = profile.LagS + profile.DelayS + budget.MaxStepS;
        _swingMps = (2 * budget.PushMps2 * reactionS) - (spareMps2 * turnS) + (2 * budget.SlipMps);
        _recoveryS = reactionS + (_swingMps / (spareMps2 + (profile.DragPerS * _swingMps / 2)));
        _dynamics = new MulticopterError(
            budget,
            ControlMps2 - (0.05 * settings.Caution * spareMps2),
            budget.PushMps2 + (0.08 * settings.Caution * spareMps2),
            budget.SlipMps + (0.02 * settings.Caution * _swingMps));
    }

    public double ControlMps2 { get; }

    /// <summary>The value, and the lowest level whose set had stopped changing.</summary>
    public (GridFunction Value, double SettledLevelM) Solve()
    {
        var (positionM, velocityMps) = FindExtent();
        double settledLevelM = double.NaN;
        LevelSetSolver solver = Start(positionM, velocityMps, _settings.PositionNodes, _settings.VelocityNodes, _settings.AccelNodes);
        GridFunction value = solver.AdvanceUntil(
            (before, after) => (settledLevelM = SettledLevelM(before, after)) <= 1.08 * after.Min(), _recoveryS / 2, 20 * _recoveryS);
        RoundOffCreases(value);
        return (value, settledLevelM);
    }

    /// <summary>The value has creases where the worst case changes, and interpolation across a sharp one looks like an escape.</summary>
    private static void RoundOffCreases(GridFunction value)
    {
        for (int axis = value.Grid.Dimensions - 1, stride = 1; axis >= 0; stride *= value.Grid[axis--].Nodes)
        {
            float[] old = value.Values.ToArray();
            int nodes = value.Grid[axis].Nodes;
            for (int node = 0; node < old.Length; node++)
            {
                int index = node / stride % nodes;
                value.Values[node] = index > 0 && index < nodes - 1
                    ? (old[node - stride] + (4 * old[node]) + old[node + stride]) / 6
                    : old[node];
            }
        }
    }

    /// <summary>
    /// The least value creeps up without end, from rounding off the kink around it, but the sets above it settle.
    /// A set has settled when no value near or outside its boundary rose by more than 0.2 %.
    /// </summary>
    private static double SettledLevelM(GridFunction before, GridFunction after)
    {
        float leastM = after.Min(), levelM = leastM;
        for (int node = 0; node < after.Values.Length; node++)
        {
            float old = before.Values[node], value = after.Values[node];
            if (old <= LargestLevelShare * leastM && value - old > 0.002 * leastM)
            {
                levelM = Math.Max(levelM, value);
            }
        }

        return levelM;
    }

    /// <summary>Places the fine grid around the set that a coarse one finds.</summary>
    private (double PositionM, double VelocityMps) FindExtent()
    {
        double positionM = _swingMps * _recoveryS, velocityMps = 2.2 * _swingMps;
        for (int attempt = 0; attempt < 6; attempt++)
        {
            LevelSetSolver solver = Start(positionM, velocityMps, 48, 49, 15);
            solver.Advance(4 * _recoveryS);
            GridFunction value = solver.Snapshot();
            double levelM = LargestLevelShare * value.Min();
            if (value.EdgeTouchedBy(levelM) is null)
            {
                return (
                    GameValue.ReachOf(value, levelM, MulticopterError.Position),
                    GameValue.ReachOf(value, levelM, MulticopterError.Velocity));
            }

            (positionM, velocityMps) = (1.6 * positionM, 1.3 * velocityMps);
        }

        throw new RefusalException(
            $"No bound was found: the set still touches the grid's edge at {positionM / 1.6:0.#} m. " +
            $"Feedback has only {_budget.ControlMps2 - _budget.PushMps2:0.00} m/s² more than the disturbance.");
    }

    private LevelSetSolver Start(double positionM, double velocityMps, int positionNodes, int velocityNodes, int accelNodes)
    {
        var grid = new Grid(
            new Axis("acceleration", -ControlMps2, ControlMps2, accelNodes, AxisEnds.Closed),
            new Axis("velocity", -velocityMps, velocityMps, velocityNodes),
            new Axis("position", -positionM, positionM, positionNodes));
        var error = GridFunction.Sample(grid, state => Math.Abs(state[MulticopterError.Position]));
        return LevelSetSolver.For(_dynamics, new Problem(error) { Obstacle = error }, _options);
    }
}
