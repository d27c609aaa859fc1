using SafePath.Checking.ForwardSets;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Feedback;

/// <summary>One departure time, tried by growing its forward set and deciding the law in each cell that the set reaches.</summary>
internal sealed class Trial
{
    public const string Deadline = "the deadline";

    /// <summary>More than the checker's, so that on any machine its set lies inside this one.</summary>
    private const double SlackCells = 2e-4;

    private readonly Surroundings _around;
    private readonly Resolution _resolution;
    private readonly Lattice _lattice;
    private readonly ValueHistory _values;
    private readonly double _freeBelowM;
    private readonly int _decisions;
    private readonly List<LawSheet[]> _law = [];
    private readonly List<OccupiedSpan> _spans = [];

    /// <param name="periods">The control periods from departure to the deadline. The first decision takes the odd ones.</param>
    /// <param name="freeMarginM">The vehicle is free wherever it is sure to keep this margin.</param>
    public Trial(Surroundings around, Resolution resolution, ValueHistory values, int periods, double freeMarginM)
    {
        (_around, _resolution, _lattice, _values) = (around, resolution, resolution.Lattice, values);
        (DepartS, _decisions) = (values.DepartS(periods), ((periods - 1) / resolution.DecisionPeriods) + 1);
        _freeBelowM = -freeMarginM;
    }

    public double DepartS { get; }

    private UnicycleTask Task => _around.Task;

    /// <summary>A path must take some time, and this one ends within rounding of its start.</summary>
    private Leg Instant => new(5e-7 / Math.Max(1, Task.Profile.Limits.MinSpeedMps), new Steering(Task.Profile.Limits.MinSpeedMps, 0));

    /// <summary>Null if every flight is clear and on time.</summary>
    public Intrusion? Run(long mostBytes, CancellationToken cancellation)
    {
        var set = new ForwardSet(Task, _lattice, _resolution.Rulings, SlackCells);
        long keptBytes = _values.Bytes;
        for (int decision = 0; decision < _decisions && set.Sheets.Length > 0; decision++)
        {
            RequireRoom(keptBytes + (set.CellCount * ForwardSet.BytesPerCell), mostBytes, decision);
            Parallel.ForEach(
                set.Sheets,
                new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
                sheet => Feedback(decision, _lattice.At(sheet.Heading, 0, 0).AngleRad).Rule(sheet, _lattice, _freeBelowM));
            _law.Add([.. set.Sheets.Select(sheet => sheet.ToLaw())]);
            Footprint footprint = set.Advance(DurationS(decision), cancellation);
            _spans.Add(new OccupiedSpan(TimeS(decision), TimeS(decision + 1), footprint.Pieces(SlackCells * _lattice.CellM)));
            keptBytes += FeedbackBody.BytesInMemory(_law[^1], _spans[^1]);

            // Storing the set rounds it outwards.
            if (Intrusion.Deepest(_spans[^1], _around, 3 * _lattice.CellM / FeedbackBody.UnitsPerCell) is { } intrusion)
            {
                return intrusion;
            }
        }

        return set.Sheets.Length > 0 ? new Intrusion(Deadline, set.ShortM) : null;
    }

    /// <summary>It has no origin yet, and takes itself for the fleet's first.</summary>
    public FeedbackPlan Plan()
    {
        var law = new FeedbackLaw(_lattice, _resolution.Rulings, [.. Enumerable.Range(0, _law.Count + 1).Select(TimeS)], _law);
        return new FeedbackPlan(Task.Method, law, new OccupancySet(_spans))
        {
            VehicleId = Task.Id,
            Origin = default,
            FleetStartS = DepartS,
            HeightM = Task.CruiseHeightM,
            Path = new ArcPath(DepartS, Task.Start, Task.StartsInGoal ? [Instant] : Undisturbed(law)),
        };
    }

    /// <summary>A set seldom doubles in a decision once it is large, so this refuses it before the memory is taken.</summary>
    private void RequireRoom(long bytes, long mostBytes, int decision)
    {
        if (bytes > mostBytes)
        {
            throw _around.Refuse(
                $"its forward set would take {bytes / 1e9:0.###} GB of memory by {TimeS(decision):0.###} s, and the limit is " +
                $"{mostBytes / 1e9:0.###} GB. Leave it less room or less time to wander, or use the tracking method.");
        }
    }

    private double TimeS(int decision) => decision == 0 ? DepartS : _values.TimeS(_decisions - decision);

    private double DurationS(int decision) => TimeS(decision + 1) - TimeS(decision);

    private OptimalFeedback Feedback(int decision, double angleRad)
    {
        int slice = _decisions - decision - 1;
        var obstacles = _values.Before(slice)
            .Where(then => then.TimeS > TimeS(decision))
            .Select(then => ((then.TimeS - TimeS(decision)) / DurationS(decision), then.Obstacle));
        return new OptimalFeedback(_values[slice], obstacles, _resolution, Task.Profile, angleRad, DurationS(decision));
    }

    /// <summary>The flight with no disturbance, which takes the optimal command where it is free to choose.</summary>
    private IEnumerable<Leg> Undisturbed(FeedbackLaw law)
    {
        const int Looks = 64;
        Pose pose = Task.Start;
        var follower = new LawFollower(law, Task.Profile);
        for (int decision = 0; follower.Next(pose) is { } ruling; decision++)
        {
            Steering steering = (ruling.IsFree ? law.Rulings[Feedback(decision, pose.AngleRad).Best(pose) - 1] : ruling).Steering;
            for (int look = 1; look <= Looks; look++)
            {
                double sinceS = DurationS(decision) * look / Looks;
                if ((pose.After(steering, sinceS).PositionM - Task.GoalM).HorizontalLength <= Task.GoalRadiusM)
                {
                    yield return new Leg(sinceS, steering);
                    yield break;
                }
            }

            yield return new Leg(DurationS(decision), steering);
            pose = pose.After(steering, DurationS(decision));
        }
    }
}
