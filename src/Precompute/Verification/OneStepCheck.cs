using SafePath.Core.Tracking;

namespace SafePath.Precompute.Verification;

internal sealed record OneStepResult(long States, double ClearanceM, string? Failure);

/// <summary>
/// Tests that no state of the set can leave it in one control step. It takes a lattice through the set and every point where
/// the lattice's lines cross the boundary, then climbs from the worst of them to look between the lines.
/// </summary>
internal sealed class OneStepCheck(TrackingLaw law, int linesPerCell)
{
    private const int StepLengths = 5;
    private const int ClimbsPerSlice = 6;
    private const int TriesPerClimb = 250;

    private readonly ValueGrid _grid = law.Grid;
    private readonly double _levelM = law.Settings.LevelM;
    private readonly StepResponse[] _steps =
    [
        .. Enumerable.Range(0, StepLengths).Select(i =>
            new StepResponse(law.Budget, double.Lerp(law.Budget.MinStepS, law.Budget.MaxStepS, i / (StepLengths - 1.0)))),
    ];

    public static OneStepResult Run(TrackingLaw law, CancellationToken cancellation) => new OneStepCheck(law, 3).Search(cancellation);

    /// <summary>A quick pass that rejects most unsound levels. Passing it shows nothing.</summary>
    public static OneStepResult Screen(TrackingLaw law) => new OneStepCheck(law, 1).Search(CancellationToken.None);

    public OneStepResult Search(CancellationToken cancellation)
    {
        var slices = new Slice[Lines(_grid.Nodes.Accel)];
        Parallel.For(0, slices.Length, new ParallelOptions { CancellationToken = cancellation }, k => slices[k] = SearchSlice(k));
        Slice worst = slices.MaxBy(slice => slice.WorstM) ?? new Slice();
        var (positionM, velocityMps, accelMps2) = worst.WorstState;
        string? failure = worst.WorstM <= _levelM
            ? null
            : $"From an error of {positionM:0.000} m, {velocityMps:0.000} m/s and {accelMps2:0.000} m/s², one step can leave the " +
              (double.IsFinite(worst.WorstM) ? $"set by {1000 * (worst.WorstM - _levelM):0.00} mm." : "table.");
        return new OneStepResult(slices.Sum(slice => slice.States), Math.Max(-_levelM, _levelM - worst.WorstM), failure);
    }

    private Slice SearchSlice(int k)
    {
        var slice = new Slice();
        for (int j = 0; j < Lines(_grid.Nodes.Velocity); j++)
        {
            for (int i = 0; i < Lines(_grid.Nodes.Position); i++)
            {
                ErrorState state = Lattice(i, j, k);
                if (!Contains(state))
                {
                    continue;
                }

                bool onRim = false;
                foreach (var (di, dj, dk) in Neighbours)
                {
                    ErrorState neighbour = Lattice(i + di, j + dj, k + dk);
                    if (k + dk >= 0 && k + dk < Lines(_grid.Nodes.Accel) && !Contains(neighbour))
                    {
                        onRim = true;
                        Test(Crossing(state, neighbour), slice);
                    }
                }

                // Inside, the grid's own nodes are close enough: the climbs find what lies between them.
                if (onRim || (i % linesPerCell == 0 && j % linesPerCell == 0))
                {
                    Test(state, slice);
                }
            }
        }

        var random = new Random(k);
        foreach (var (state, valueM) in slice.Suspects.UnorderedItems.ToArray())
        {
            Climb(state, valueM, slice, random);
        }

        return slice;
    }

    private static (int, int, int)[] Neighbours { get; } = [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)];

    private void Climb(ErrorState state, double valueM, Slice slice, Random random)
    {
        ErrorState cell = AxisPlant.Add(_grid.StateAt(1, 1, 1), -1, _grid.StateAt(0, 0, 0));
        for (int attempt = 0; attempt < TriesPerClimb; attempt++)
        {
            double reach = Math.Pow(0.01, (double)attempt / TriesPerClimb);
            double Nudge(double size) => size * reach * ((2 * random.NextDouble()) - 1);
            var next = new ErrorState(
                state.PositionM + Nudge(cell.PositionM),
                state.VelocityMps + Nudge(cell.VelocityMps),
                Math.Clamp(state.AccelMps2 + Nudge(cell.AccelMps2), -law.LimitMps2, law.LimitMps2));

            // Pulling towards zero error, and not back to the last state, lets the climb slide along the boundary.
            next = Contains(next) ? next : Crossing(default, next);
            if (Test(next, slice) is var nextM && nextM > valueM)
            {
                (state, valueM) = (next, nextM);
            }
        }
    }

    private double Test(in ErrorState state, Slice slice)
    {
        double controlMps2 = law.ControlMps2(state), worstM = 0;
        foreach (StepResponse step in _steps)
        {
            worstM = Math.Max(worstM, step.WorstValueM(_grid, state, controlMps2));
        }

        slice.Add(state, worstM);
        return worstM;
    }

    /// <summary>The last point of the set on the way from a state inside it to one outside.</summary>
    private ErrorState Crossing(ErrorState inside, ErrorState outside)
    {
        for (int halving = 0; halving < 20; halving++)
        {
            ErrorState middle = AxisPlant.Add(inside, 0.5, AxisPlant.Add(outside, -1, inside));
            (inside, outside) = Contains(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    private bool Contains(in ErrorState state) => _grid.ValueM(state) <= _levelM;

    private int Lines(int nodes) => ((nodes - 1) * linesPerCell) + 1;

    private ErrorState Lattice(int i, int j, int k) =>
        _grid.StateAt((double)i / linesPerCell, (double)j / linesPerCell, (double)k / linesPerCell);

    /// <summary>What was found at one acceleration.</summary>
    private sealed class Slice
    {
        public PriorityQueue<ErrorState, double> Suspects { get; } = new();

        public long States { get; private set; }

        public double WorstM { get; private set; }

        public ErrorState WorstState { get; private set; }

        public void Add(in ErrorState state, double valueM)
        {
            States++;
            (WorstM, WorstState) = valueM > WorstM ? (valueM, state) : (WorstM, WorstState);
            Suspects.Enqueue(state, valueM);
            if (Suspects.Count > ClimbsPerSlice)
            {
                Suspects.Dequeue();
            }
        }
    }
}
