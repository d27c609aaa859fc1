using System.Runtime.CompilerServices;

namespace SafePath.Precompute.LevelSets;

/// <summary>One Runge-Kutta stage: To = KeptShare · Start + (1 − KeptShare) · (From + Step · H(From)), within the constraints.</summary>
internal readonly record struct Stage(float[] Start, float[] From, float[] To, float KeptShare, float Step);

internal interface IStageKernel
{
    /// <summary>False if any value was not finite.</summary>
    bool Run(in Stage stage, int firstRow, int endRow);
}

/// <summary>The solver's inner loop, compiled for each model and vector width. One instance serves one thread at a time.</summary>
internal sealed unsafe class StageKernel<TDynamics, T> : IStageKernel
    where TDynamics : struct, IDynamics
    where T : unmanaged, ILanes<T>
{
    private readonly TDynamics _dynamics;
    private readonly Problem _problem;
    private readonly Grid _grid;
    private readonly PaddedLayout _layout;
    private readonly Scheme _scheme;
    private readonly float[] _scratch;
    private readonly int[] _indices;
    private readonly int[] _loadedIndices;

    public StageKernel(TDynamics dynamics, Problem problem, PaddedLayout layout, Scheme scheme)
    {
        (_dynamics, _problem, _grid, _layout, _scheme) = (dynamics, problem, problem.Final.Grid, layout, scheme);
        _scratch = new float[_grid.Dimensions * (int)Slot.Count * layout.Pitch];
        _indices = new int[_grid.Dimensions];
        _loadedIndices = [.. _indices.Select(_ => -1)];
        int last = _grid.Dimensions - 1;
        for (int i = 0; i < layout.Pitch; i++)
        {
            SetState(last, Math.Min(i, _grid.RowLength - 1), i, 1);
        }
    }

    public bool Run(in Stage stage, int firstRow, int endRow)
    {
        bool finite = true;
        fixed (float* start = stage.Start, from = stage.From, to = stage.To, scratch = _scratch)
        fixed (float* target = _problem.Target?.Storage, obstacle = _problem.Obstacle?.Storage)
        {
            for (int row = firstRow; row < endRow; row++)
            {
                int at = _layout.RowStarts[row];
                LoadStates(row);
                Differentiate(from + at, scratch);
                finite &= Advance(
                    stage, start + at, from + at, to + at, scratch,
                    RowOf(_problem.Target, target, row), RowOf(_problem.Obstacle, obstacle, row));
                _layout.CloseRow(stage.To, row);
            }
        }

        return finite;
    }

    private static float* RowOf(GridFunction? function, float* values, int row) =>
        function is null ? null : values + (row % function.Grid.RowCount * function.Grid.RowLength);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance(in Stage stage, float* start, float* from, float* to, float* scratch, float* target, float* obstacle)
    {
        TDynamics dynamics = _dynamics;
        T kept = stage.KeptShare, step = stage.Step, total = 0f;
        int length = _grid.RowLength, pitch = _layout.Pitch;
        for (int i = 0; i < length; i += T.Count)
        {
            T value = T.Load(from + i) + (step * dynamics.Hamiltonian(new Stencil<T>(scratch + i, pitch)));
            value += kept * (T.Load(start + i) - value);

            // Min and Max can swallow a NaN, so everything that goes into them is summed and the sum is tested.
            total += value;
            if (target != null)
            {
                total += T.Load(target + i);
                value = T.Min(value, T.Load(target + i));
            }

            if (obstacle != null)
            {
                total += T.Load(obstacle + i);
                value = T.Max(value, T.Load(obstacle + i));
            }

            value.Store(to + i);
        }

        return float.IsFinite(total.Sum());
    }

    private void Differentiate(float* row, float* scratch)
    {
        for (int axis = 0; axis < _grid.Dimensions; axis++)
        {
            float* left = scratch + Offset(axis, Slot.Left);
            float* right = scratch + Offset(axis, Slot.Right);
            float perSpacing = (float)(1 / _grid[axis].Spacing);
            switch (_scheme)
            {
                case Scheme.FirstOrder:
                    Derivatives<T>.FirstOrder(row, _grid.RowLength, _layout.Strides[axis], perSpacing, left, right);
                    break;
                case Scheme.Eno2:
                    Derivatives<T>.Eno2(row, _grid.RowLength, _layout.Strides[axis], perSpacing, left, right);
                    break;
                default:
                    Derivatives<T>.Weno5(row, _grid.RowLength, _layout.Strides[axis], perSpacing, left, right);
                    break;
            }
        }
    }

    private void LoadStates(int row)
    {
        _grid.Split(row * _grid.RowLength, _indices);
        for (int axis = 0; axis < _grid.Dimensions - 1; axis++)
        {
            if (_loadedIndices[axis] != _indices[axis])
            {
                _loadedIndices[axis] = _indices[axis];
                SetState(axis, _indices[axis], 0, _layout.Pitch);
            }
        }
    }

    private void SetState(int axis, int node, int first, int count)
    {
        double state = _grid[axis].At(node);
        _scratch.AsSpan(Offset(axis, Slot.State) + first, count).Fill((float)state);
        if (_grid[axis].IsAngle)
        {
            _scratch.AsSpan(Offset(axis, Slot.Cos) + first, count).Fill((float)Math.Cos(state));
            _scratch.AsSpan(Offset(axis, Slot.Sin) + first, count).Fill((float)Math.Sin(state));
        }
    }

    private int Offset(int axis, Slot slot) => ((axis * (int)Slot.Count) + (int)slot) * _layout.Pitch;
}
