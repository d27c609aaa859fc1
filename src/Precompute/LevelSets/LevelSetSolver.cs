using SafePath.Core;

namespace SafePath.Precompute.LevelSets;

/// <summary>Marches a <see cref="Problem"/> backwards in time with TVD Runge-Kutta steps.</summary>
internal sealed class LevelSetSolver
{
    /// <summary>Below this, starting a thread costs more than it saves.</summary>
    private const int NodesPerThread = 16_000;

    private readonly Problem _problem;
    private readonly SolverOptions _options;
    private readonly PaddedLayout _layout;
    private readonly IStageKernel[] _kernels;
    private readonly float[] _first;
    private readonly float[] _second;
    private readonly float[] _value;

    private LevelSetSolver(Problem problem, SolverOptions options, double cellsPerTime, Func<PaddedLayout, IStageKernel> newKernel)
    {
        (_problem, _options) = (problem, options);
        RequireLastAxes(problem.Target);
        RequireLastAxes(problem.Obstacle);
        MaxStep = double.IsFinite(cellsPerTime) ? options.Cfl / cellsPerTime : throw NotFinite();
        _layout = new PaddedLayout(Grid);
        int threads = Math.Clamp(Grid.NodeCount / NodesPerThread, 1, options.Threads);
        _kernels = [.. Enumerable.Range(0, threads).Select(_ => newKernel(_layout))];
        (_value, _first, _second) = (new float[_layout.Length], new float[_layout.Length], new float[_layout.Length]);
        for (int row = 0; row < Grid.RowCount; row++)
        {
            problem.Final.Values.Slice(row * Grid.RowLength, Grid.RowLength).CopyTo(_first.AsSpan(_layout.RowStarts[row]));
            _layout.CloseRow(_first, row);
        }

        // A step of no length applies the constraints at the final time.
        problem.MoveTo?.Invoke(0);
        Run(new Stage(_first, _first, _value, 0, 0));
    }

    public Grid Grid => _problem.Final.Grid;

    /// <summary>How far before the final time the solution stands.</summary>
    public double Elapsed { get; private set; }

    public double MaxStep { get; }

    public static LevelSetSolver For<TDynamics>(TDynamics dynamics, Problem problem, SolverOptions options)
        where TDynamics : struct, IDynamics
    {
        Grid grid = problem.Final.Grid;
        double cellsPerTime = Enumerable.Range(0, grid.Dimensions).Sum(axis => dynamics.MaxRate(grid, axis) / grid[axis].Spacing);
        return new LevelSetSolver(problem, options, cellsPerTime, layout => options.VectorBits switch
        {
            512 => new StageKernel<TDynamics, Lanes512>(dynamics, problem, layout, options.Scheme),
            256 => new StageKernel<TDynamics, Lanes256>(dynamics, problem, layout, options.Scheme),
            _ => new StageKernel<TDynamics, Lanes128>(dynamics, problem, layout, options.Scheme),
        });
    }

    public void Advance(double duration)
    {
        int steps = Math.Max(1, checked((int)Math.Ceiling(duration / MaxStep)));
        double from = Elapsed;
        for (int step = 1; step <= steps; step++)
        {
            _options.Cancellation.ThrowIfCancellationRequested();
            Elapsed = from + (duration * step / steps);
            _problem.MoveTo?.Invoke(Elapsed);
            Step((float)(duration / steps));
        }
    }

    /// <summary>Advances by intervals until <paramref name="settled"/>, given the values before and after one, says so.</summary>
    public GridFunction AdvanceUntil(Func<GridFunction, GridFunction, bool> settled, double interval, double horizon)
    {
        GridFunction before = Snapshot();
        while (Elapsed < horizon)
        {
            Advance(interval);
            GridFunction after = Snapshot();
            if (settled(before, after))
            {
                return after;
            }

            before = after;
        }

        throw new RefusalException($"The solver did not converge: the set was still changing after {Elapsed:0.#} s.");
    }

    public GridFunction Snapshot()
    {
        var snapshot = new GridFunction(Grid);
        for (int row = 0; row < Grid.RowCount; row++)
        {
            _value.AsSpan(_layout.RowStarts[row], Grid.RowLength).CopyTo(snapshot.Values[(row * Grid.RowLength)..]);
        }

        return snapshot;
    }

    private void Step(float step)
    {
        Run(new Stage(_value, _value, _first, 0, step));
        switch (_options.Scheme)
        {
            case Scheme.FirstOrder:
                _first.CopyTo(_value, 0);
                break;
            case Scheme.Eno2:
                Run(new Stage(_value, _first, _value, 1f / 2, step));
                break;
            default:
                Run(new Stage(_value, _first, _second, 3f / 4, step));
                Run(new Stage(_value, _second, _value, 1f / 3, step));
                break;
        }
    }

    private void Run(Stage stage)
    {
        _layout.FillGhostRows(stage.From);
        int parts = _kernels.Length, rows = Grid.RowCount, failures = 0;
        Parallel.For(0, parts, part =>
        {
            if (!_kernels[part].Run(stage, rows * part / parts, rows * (part + 1) / parts))
            {
                Interlocked.Increment(ref failures);
            }
        });
        if (failures > 0)
        {
            throw NotFinite();
        }
    }

    private RefusalException NotFinite() =>
        new($"The solver met a value that is NaN or infinite, {Elapsed:0.###} s before the final time.");

    private void RequireLastAxes(GridFunction? constraint)
    {
        int skipped = Grid.Dimensions - (constraint?.Grid.Dimensions ?? 0);
        if (constraint is not null
            && (skipped < 0 || Enumerable.Range(skipped, constraint.Grid.Dimensions).Any(i => Grid[i] != constraint.Grid[i - skipped])))
        {
            throw new ArgumentException("A target or obstacle must lie on the last axes of the problem's grid.");
        }
    }
}
