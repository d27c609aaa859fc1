namespace SafePath.Checking.Tables;

internal sealed record OneStepResult(long States, double ClearanceM, string? Failure);

/// <summary>
/// Tests that no state of the set can leave it in one control step. It takes a lattice through the set and every point where
/// the lattice's lines cross the boundary, then climbs from the worst of them to look between the lines.
/// </summary>
internal sealed class OneStepCheck(IStepModel model, int linesPerCell)
{
    private const int ClimbsPerSlice = 6;
    private const int TriesPerClimb = 250;

    /// <summary>The file chooses its grid, and the lattice follows it. A set narrower than this could hide between the lines.</summary>
    private const int FewestCellsAcross = 8;

    private readonly (int X, int Y, int Z) _nodes = model.Nodes;
    private readonly double _levelM = model.LevelM;

    public static OneStepResult Run(IStepModel model, int linesPerCell, CancellationToken cancellation)
    {
        var check = new OneStepCheck(model, linesPerCell);
        OneStepResult result = check.Search(double.PositiveInfinity, cancellation);
        return result.Failure is not null || check.ResolvesTheSet()
            ? result
            : result with { Failure = $"The grid is too coarse to verify: the set must span {FewestCellsAcross} cells on each axis." };
    }

    /// <summary>A quick pass that rejects most unsound levels, at the first plane that fails. Passing it shows nothing.</summary>
    public static OneStepResult Screen(IStepModel model, double leastClearanceM, CancellationToken cancellation) =>
        new OneStepCheck(model, 1).Search(model.LevelM - leastClearanceM, cancellation);

    private OneStepResult Search(double stopAboveM, CancellationToken cancellation)
    {
        // From the middle outwards, since that is where the set is widest.
        var slices = new Slice[Lines(_nodes.Z)];
        ParallelLoopResult loop = Parallel.For(0, slices.Length, new ParallelOptions { CancellationToken = cancellation }, (n, state) =>
        {
            slices[n] = SearchSlice((slices.Length / 2) + (n % 2 == 0 ? n / 2 : -(n + 1) / 2));
            if (slices[n].WorstM > stopAboveM)
            {
                state.Break();
            }
        });
        slices = slices[..((int?)loop.LowestBreakIteration + 1 ?? slices.Length)];
        Slice worst = slices.MaxBy(slice => slice.WorstM) ?? new Slice();
        string? failure = worst.WorstM <= _levelM
            ? slices.Select(slice => slice.Objection).FirstOrDefault(objection => objection is not null)
            : $"From an error of {model.Describe(worst.WorstState)}, one step can leave the " +
              (double.IsFinite(worst.WorstM) ? $"set by {1000 * (worst.WorstM - _levelM):G3} mm." : "table.");
        return new OneStepResult(slices.Sum(slice => slice.States), Math.Max(-_levelM, _levelM - worst.WorstM), failure);
    }

    private bool ResolvesTheSet()
    {
        var (across, along, up) = (new HashSet<int>(), new HashSet<int>(), new HashSet<int>());
        for (int node = 0; node < _nodes.X * _nodes.Y * _nodes.Z; node++)
        {
            var (i, j, k) = (node % _nodes.X, node / _nodes.X % _nodes.Y, node / _nodes.X / _nodes.Y);
            if (Contains(Lattice(i * linesPerCell, j * linesPerCell, k * linesPerCell)))
            {
                across.Add(i);
                along.Add(j);
                up.Add(k);
            }
        }

        return Math.Min(across.Count, Math.Min(along.Count, up.Count)) > FewestCellsAcross;
    }

    private Slice SearchSlice(int k)
    {
        var slice = new Slice();
        for (int j = 0; j < Lines(_nodes.Y); j++)
        {
            for (int i = 0; i < Lines(_nodes.X); i++)
            {
                GridPoint state = Lattice(i, j, k);
                if (!Contains(state))
                {
                    continue;
                }

                bool onRim = false;
                foreach (var (di, dj, dk) in Neighbours)
                {
                    GridPoint neighbour = Lattice(i + di, j + dj, k + dk);
                    if (k + dk >= 0 && k + dk < Lines(_nodes.Z) && !Contains(neighbour))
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

    private void Climb(GridPoint state, double valueM, Slice slice, Random random)
    {
        for (int attempt = 0; attempt < TriesPerClimb; attempt++)
        {
            double reach = Math.Pow(0.01, (double)attempt / TriesPerClimb);
            double Nudged(double share, int nodes) =>
                Math.Clamp(share + (2 * reach * ((2 * random.NextDouble()) - 1) / (nodes - 1)), -1, 1);
            var next = new GridPoint(Nudged(state.X, _nodes.X), Nudged(state.Y, _nodes.Y), Nudged(state.Z, _nodes.Z));

            // Pulling towards zero error, and not back to the last state, lets the climb slide along the boundary.
            next = Contains(next) ? next : Crossing(default, next);
            if (Test(next, slice) is var nextM && nextM > valueM)
            {
                (state, valueM) = (next, nextM);
            }
        }
    }

    private double Test(in GridPoint state, Slice slice)
    {
        if (slice.Objection is null && model.Objection(state) is { } objection)
        {
            slice.Objection = $"The set holds an error of {model.Describe(state)}, {objection}.";
        }

        double worstM = model.WorstNextM(state);
        slice.Add(state, worstM);
        return worstM;
    }

    /// <summary>The last point of the set on the way from a state inside it to one outside.</summary>
    private GridPoint Crossing(GridPoint inside, GridPoint outside)
    {
        for (int halving = 0; halving < 20; halving++)
        {
            var middle = new GridPoint((inside.X + outside.X) / 2, (inside.Y + outside.Y) / 2, (inside.Z + outside.Z) / 2);
            (inside, outside) = Contains(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    private bool Contains(in GridPoint state) => model.ValueM(state) <= _levelM;

    private int Lines(int nodes) => ((nodes - 1) * linesPerCell) + 1;

    private GridPoint Lattice(int i, int j, int k) => new(Share(i, _nodes.X), Share(j, _nodes.Y), Share(k, _nodes.Z));

    private double Share(int line, int nodes) => (2.0 * line / (Lines(nodes) - 1)) - 1;

    /// <summary>What was found in one plane of the lattice.</summary>
    private sealed class Slice
    {
        public PriorityQueue<GridPoint, double> Suspects { get; } = new();

        public long States { get; private set; }

        public double WorstM { get; private set; }

        public GridPoint WorstState { get; private set; }

        public string? Objection { get; set; }

        public void Add(in GridPoint state, double valueM)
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
