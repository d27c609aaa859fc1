using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>
/// A best-first search from one departure, over exact arcs. Poses are never rounded: cells of position, heading and time
/// only decide which poses are too alike to try both. Steps and cells grow with the room around them.
/// </summary>
internal sealed class PathSearch(Sky sky, RouteMap map, CancellationToken cancellation)
{
    /// <summary>For each pose that is expanded: its successors, their places in the queue and its cell, in lists that double.</summary>
    public const int BytesPerPose = 6000;

    /// <summary>The least that a search is given.</summary>
    public const int UsualPoses = 2000;

    /// <summary>Above 1, so that of many nearly equal ways the search finishes one.</summary>
    private const double Greed = 1.1;

    /// <summary>A cell's side as a share of a step, so small that a step leaves its cell whichever way it goes.</summary>
    private const double CellShare = 0.7;

    private const int Finest = 64;

    /// <summary>Threading costs more than all other moves, so it is tried from the start, after itself, and now and then.</summary>
    private const int PosesPerThreading = 8;

    private readonly Course _course = sky.Course;
    private readonly UnicycleLimits _limits = sky.Course.Limits;
    private readonly List<Node> _nodes = [];
    private readonly PriorityQueue<int, double> _open = new();
    private readonly HashSet<(long, long, long, long, int)> _closed = [];
    private double _blockedM = double.PositiveInfinity;
    private double _opensS;
    private double _deadlineS;

    /// <summary>The name of what stopped the move that began nearest the goal.</summary>
    public string? Blocker { get; private set; }

    /// <summary>Searches with ever shorter steps until a path is found or the poses are spent.</summary>
    /// <param name="opensS">The goal is taken until then, so there is no hurry before it.</param>
    public Draft? Find(double startS, double opensS, double deadlineS, int poses)
    {
        (_opensS, _deadlineS) = (opensS, deadlineS);
        double leastS = LeftS(_limits, _course.Start, map.From(_course.Start.PositionM)!);
        double lengthM = _limits.MaxSpeedMps * Math.Min(deadlineS - startS, Math.Max(leastS, 0.5 / _limits.TurnRateRadS));
        double stepM = Math.Min(lengthM / 4, Math.Max(Math.Max(0.8 * _course.TurnRadiusM, _course.SizeM), lengthM / 100));
        for (int fineness = 1; fineness <= Finest && poses > 0; fineness *= 2)
        {
            if (Run(startS, stepM / fineness, Math.PI / 4 / Math.Sqrt(fineness), ref poses) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private static double LeftS(UnicycleLimits limits, Pose pose, Waypoint next)
    {
        double distanceM = (next.AtM - pose.PositionM).Length;

        // A corner that is nearer than a turn takes says little about which way to face.
        return next.Next is not null && distanceM < limits.MaxSpeedMps / limits.TurnRateRadS
            ? (distanceM + next.LeftM) / limits.MaxSpeedMps
            : Manoeuvres.AdvanceS(limits, Manoeuvres.BearingRad(pose, next.AtM), distanceM) + (next.LeftM / limits.MaxSpeedMps);
    }

    private Draft? Run(double startS, double leastStepM, double mostTurnRad, ref int poses)
    {
        _nodes.Clear();
        _open.Clear();
        _closed.Clear();
        Add(new Node(_course.Start, startS, -1, [], null), 0);
        while (_open.TryDequeue(out int index, out _))
        {
            Node node = _nodes[index];
            if (node.Next is null)
            {
                return Trace(index, startS);
            }

            Enu atM = node.Pose.PositionM;
            double enoughM = node.RouteM / 2;
            double roomM = sky.Traffic.RoomM(atM, node.TimeS, sky.Walls.RoomM(atM, enoughM));
            int level = Math.ILogB(Math.Max(1, roomM / 2 / leastStepM));
            double stepM = Math.ScaleB(leastStepM, level), stepS = stepM / _limits.MaxSpeedMps;
            double turnRad = Math.Min(mostTurnRad, stepS * _limits.TurnRateRadS);
            double lateS = sky.Traffic.Hazards.Count == 0 ? 0 : node.TimeS - startS + (node.RouteM / _limits.MaxSpeedMps);
            static long Cell(double value, double size) => (long)Math.Round(value / size);
            Enu offset = atM - _course.Start.PositionM;
            double headingRad = Math.IEEERemainder(node.Pose.AngleRad - _course.Start.AngleRad, Math.Tau);
            var (east, north) = (Cell(offset.East, CellShare * stepM), Cell(offset.North, CellShare * stepM));
            if (!_closed.Add((east, north, Cell(headingRad, turnRad), Cell(lateS, CellShare * stepS), level)))
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            if (--poses < 0)
            {
                break;
            }

            var moves = new Moves(_course, node.Pose, legs => Try(index, legs));
            moves.Step(stepS, turnRad, mayDawdle: sky.Traffic.Hazards.Count > 0);
            moves.Head(node.Next, stepM);
            moves.Hold(_opensS - node.TimeS - (node.RouteM / _limits.MaxSpeedMps));
            if (index == 0 || node.Legs.Length == 3 || poses % PosesPerThreading == 0)
            {
                moves.Thread(node.Next);
            }
        }

        return null;
    }

    /// <summary>Flies from a node, stopping in the goal. True if that arrives.</summary>
    private bool Try(int index, ReadOnlySpan<Leg> move)
    {
        Node from = _nodes[index];
        var (pose, timeS, arrived) = (from.Pose, from.TimeS, false);
        Span<Leg> legs = stackalloc Leg[move.Length];
        move.CopyTo(legs);
        foreach (ref Leg leg in legs)
        {
            if (arrived || leg.DurationS <= 0)
            {
                leg = default;
                continue;
            }

            double entryS = Manoeuvres.EntryS(pose, leg.Steering, _course.Aim);
            (arrived, leg) = (entryS <= leg.DurationS, leg with { DurationS = Math.Min(entryS, leg.DurationS) });
            if (!double.IsFinite(leg.DurationS) || timeS + leg.DurationS > _deadlineS)
            {
                return false;
            }

            if (sky.Blocker(pose, timeS, leg) is { } name)
            {
                (Blocker, _blockedM) = from.RouteM < _blockedM ? (name, from.RouteM) : (Blocker, _blockedM);
                return false;
            }

            (pose, timeS) = (pose.After(leg.Steering, leg.DurationS), timeS + leg.DurationS);
        }

        var node = new Node(pose, timeS, index, legs.ToArray(), null);
        if (arrived)
        {
            Push(node, 0);
        }
        else
        {
            Add(node, from.RouteM - (1.1 * _limits.MaxSpeedMps * (timeS - from.TimeS)));
        }

        return arrived;
    }

    private void Add(Node node, double atLeastM)
    {
        if (map.From(node.Pose.PositionM, atLeastM) is { } next
            && LeftS(_limits, node.Pose, next) is var leftS
            && node.TimeS + leftS <= _deadlineS)
        {
            Push(node with { Next = next }, leftS);
        }
    }

    /// <summary>Any arrival will do, so it goes to the front.</summary>
    private void Push(Node node, double leftS)
    {
        double hopeS = node.TimeS + (Greed * Math.Max(leftS, _opensS - node.TimeS));
        _open.Enqueue(_nodes.Count, node.Next is null ? double.NegativeInfinity : hopeS);
        _nodes.Add(node);
    }

    private Draft Trace(int index, double startS)
    {
        var legs = new Stack<Leg[]>();
        for (; index > 0; index = _nodes[index].Parent)
        {
            legs.Push(_nodes[index].Legs);
        }

        return new Draft(startS, [.. legs.SelectMany(move => move)]).Tidied();
    }

    /// <param name="Next">Null once the goal is reached.</param>
    private readonly record struct Node(Pose Pose, double TimeS, int Parent, Leg[] Legs, Waypoint? Next)
    {
        public double RouteM => (Next!.AtM - Pose.PositionM).Length + Next.LeftM;
    }
}
