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

    /// <summary>What a search may spend when there is a plan already.</summary>
    public const int UsualPoses = 2000;

    /// <summary>Above 1, so that of many nearly equal ways the search finishes one.</summary>
    private const double Greed = 1.1;

    private const int Finest = 64;

    private readonly Course _course = sky.Course;
    private readonly UnicycleLimits _limits = sky.Course.Limits;
    private readonly List<Node> _nodes = [];
    private readonly PriorityQueue<int, double> _open = new();
    private readonly HashSet<(long, long, long, long, int)> _closed = [];
    private double _opensS;
    private double _deadlineS;

    /// <summary>The name of what last stopped a step.</summary>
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
        Add(new Node(_course.Start, startS, -1, default, default, null), 0);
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
            if (!_closed.Add((Cell(offset.East, 0.7 * stepM), Cell(offset.North, 0.7 * stepM), Cell(headingRad, turnRad), Cell(lateS, 0.7 * stepS), level)))
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            if (--poses < 0)
            {
                break;
            }

            Step(index, stepS, turnRad);
            Head(index, stepM);
        }

        return null;
    }

    /// <summary>Left, straight and right, at the highest speed and the lowest.</summary>
    private void Step(int index, double stepS, double turnRad)
    {
        double turnS = turnRad / _limits.TurnRateRadS;
        foreach (double speedMps in Speeds())
        {
            // A slow step must last longer to leave its cell.
            double longer = speedMps < _limits.MaxSpeedMps && speedMps > 0.6 * _limits.MaxSpeedMps ? 2 : 1;
            var straight = new Steering(speedMps, 0);
            if (speedMps == _limits.MaxSpeedMps || sky.Traffic.Hazards.Count > 0)
            {
                Try(index, new Leg(longer * stepS, straight), default);
            }

            for (int side = -1; side <= 1; side += 2)
            {
                Try(index, new Leg(turnS, new Steering(speedMps, side * _limits.TurnRateRadS)), new Leg(stepS - turnS, straight));
            }
        }
    }

    /// <summary>Turns to face the next waypoint, and flies to it or one step towards it.</summary>
    private void Head(int index, double stepM)
    {
        var (pose, _, _, _, _, next) = _nodes[index];
        while (next!.Next is not null && (next.AtM - pose.PositionM).Length < stepM / 2)
        {
            next = next.Next;
        }

        var ahead = new Steering(_limits.MaxSpeedMps, 0);
        int nearSide = Manoeuvres.BearingRad(pose, next.PassM) < 0 ? -1 : 1;
        foreach (double speedMps in Speeds())
        {
            var turn = new Steering(speedMps, nearSide * _limits.TurnRateRadS);
            if (Manoeuvres.FacingS(pose, turn, next.PassM) is null)
            {
                Try(index, new Leg(Manoeuvres.EntryS(pose, turn, _course.Aim), turn), default);
                turn = turn with { TurnRateRadS = -turn.TurnRateRadS };
            }

            double turnS = Manoeuvres.FacingS(pose, turn, next.PassM) ?? double.PositiveInfinity;
            double lengthM = (next.PassM - pose.After(turn, turnS).PositionM).Length;
            if (!Try(index, new Leg(turnS, turn), new Leg((next.Next is null ? lengthM + stepM : lengthM) / ahead.SpeedMps, ahead)) && lengthM > stepM)
            {
                Try(index, new Leg(turnS, turn), new Leg(stepM / ahead.SpeedMps, ahead));
            }
        }
    }

    private double[] Speeds() => _limits.MinSpeedMps < _limits.MaxSpeedMps ? [_limits.MaxSpeedMps, _limits.MinSpeedMps] : [_limits.MaxSpeedMps];

    /// <summary>Flies two legs from a node, stopping in the goal. True if that arrives.</summary>
    private bool Try(int index, Leg first, Leg second)
    {
        Node from = _nodes[index];
        var (pose, timeS, arrived) = (from.Pose, from.TimeS, false);
        Span<Leg> legs = [first, second];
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
                Blocker = name;
                return false;
            }

            (pose, timeS) = (pose.After(leg.Steering, leg.DurationS), timeS + leg.DurationS);
        }

        var node = new Node(pose, timeS, index, legs[0], legs[1], null);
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
        if (map.From(node.Pose.PositionM, atLeastM) is { } next && LeftS(_limits, node.Pose, next) is var leftS && node.TimeS + leftS <= _deadlineS)
        {
            Push(node with { Next = next }, leftS);
        }
    }

    /// <summary>With a deadline any arrival will do, so it goes to the front.</summary>
    private void Push(Node node, double leftS)
    {
        _open.Enqueue(_nodes.Count, node.Next is null ? double.NegativeInfinity : node.TimeS + (Greed * Math.Max(leftS, _opensS - node.TimeS)));
        _nodes.Add(node);
    }

    private Draft Trace(int index, double startS)
    {
        var legs = new Stack<Leg>();
        for (; index > 0; index = _nodes[index].Parent)
        {
            legs.Push(_nodes[index].Second);
            legs.Push(_nodes[index].First);
        }

        return new Draft(startS, [.. legs]).Tidied();
    }

    /// <param name="Next">Null once the goal is reached.</param>
    private readonly record struct Node(Pose Pose, double TimeS, int Parent, Leg First, Leg Second, Waypoint? Next)
    {
        public double RouteM => (Next!.AtM - Pose.PositionM).Length + Next.LeftM;
    }
}
