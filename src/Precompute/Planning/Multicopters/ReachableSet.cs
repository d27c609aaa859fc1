using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

internal enum SweepEnd
{
    /// <summary>The set holds the pad, at a time when the climb is clear.</summary>
    Reached,

    /// <summary>It can grow no further, or not by the earliest time of interest.</summary>
    Closed,

    /// <summary>It outgrew the memory allowed.</summary>
    Full,
}

/// <summary>
/// The backward reachable set of one cruise: where and when a landing spot can still be reached on time, clear of every obstacle. A point
/// that can hover is in the set for all of a free period up to some latest time, so that one number stands for the period. The set is
/// grown from the spots towards the pad by the A* method. It knows no acceleration limit: starting and stopping count as a hover.
/// </summary>
internal sealed class ReachableSet(Airspace airspace, IReadOnlyList<Enu> spotsM, SetOptions options)
{
    /// <summary>The way still to go counts this much more than it is, so that of two equal ways only one is followed.</summary>
    private const double Haste = 1.01;

    /// <summary>Of the rates of climb and descent. The rest is for getting up to them.</summary>
    private const double SlopeShare = 0.85;

    /// <summary>A change of level costs this, so that none is made for nothing.</summary>
    private const double SlopeS = 0.1;

    /// <summary>Sixteen directions, of which the first eight lead to the neighbouring nodes.</summary>
    private static readonly (int Along, int Across)[] Moves =
    [
        (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1),
        (2, 1), (2, -1), (-2, 1), (-2, -1), (1, 2), (1, -2), (-1, 2), (-1, -2),
    ];

    private readonly Lattice _lattice = new(airspace, spotsM, options);
    private readonly PriorityQueue<Stay, double> _open = new();
    private readonly Flyer _flyer = airspace.Flyer;

    /// <summary>What a start or a stop loses against flying at full speed.</summary>
    private readonly double _leadS = airspace.Flyer.RampS * options.SpeedMps / airspace.Flyer.Limits.SpeedMps / 2;
    private (Stay Stay, double TimeS)? _start;
    private double _earliestS;

    public bool MetBarrier => _lattice.MetBarrier;

    /// <summary>Grows the set backwards in time until it holds the pad.</summary>
    /// <param name="earliestS">A cruise that starts before this is of no interest.</param>
    public SweepEnd Sweep(double earliestS, long mostNodes, CancellationToken cancellation)
    {
        Period[] startsS = airspace.StartsS();
        _earliestS = earliestS + _leadS;
        for (int spot = 0; _lattice.Count <= mostNodes;)
        {
            cancellation.ThrowIfCancellationRequested();

            // A spot is looked at only once it could be the best, and they are listed nearest first.
            double bestS = _open.TryPeek(out Stay? stay, out double key) ? -key : double.NegativeInfinity;
            double spotS = spot < spotsM.Count
                ? _flyer.DeadlineS - _leadS - (Haste * (spotsM[spot] - _flyer.PadM).Length / options.SpeedMps)
                : double.NegativeInfinity;
            if (Math.Max(bestS, spotS) <= (_start?.TimeS ?? double.NegativeInfinity))
            {
                return _start is null ? SweepEnd.Closed : SweepEnd.Reached;
            }

            if (spotS >= bestS)
            {
                Land(spotsM[spot++]);
            }
            else if (_open.Dequeue() is { IsSettled: false })
            {
                stay!.IsSettled = true;
                Depart(stay, startsS);
                Expand(stay);
            }
        }

        return SweepEnd.Full;
    }

    /// <summary>The way from the pad, once it is reached. It leaves as late as it can, and then waits only where it must.</summary>
    public Guide Trace()
    {
        var (stay, timeS) = _start ?? throw new InvalidOperationException("The set has not reached the pad.");
        var guide = new Guide();
        guide.Add(timeS - _leadS, stay.Node.AtM);
        for (; stay.Next is { } next; stay = next)
        {
            double leaveS = LeaveS(stay, next, timeS);
            guide.Add(timeS, stay.Node.AtM);
            guide.Add(leaveS, stay.Node.AtM);
            timeS = leaveS + stay.MoveS;
        }

        guide.Add(timeS, stay.Node.AtM);
        guide.Add(Math.Min(_flyer.DeadlineS, Math.Max(timeS, stay.LandsFromS) + _leadS), stay.Node.AtM);
        return guide;
    }

    /// <summary>A slope was tested only at its latest time, so an earlier one must be tested too.</summary>
    private double LeaveS(Stay stay, Stay next, double timeS)
    {
        double leaveS = Math.Max(timeS, next.Free.FromS - stay.MoveS);
        bool slopes = stay.Node.Place.Level != next.Node.Place.Level;
        while (slopes && leaveS < stay.LatestS && !IsClear(stay.Node, next.Node, leaveS, stay.MoveS))
        {
            leaveS += Math.Max(stay.MoveS, stay.LatestS - leaveS) / 16;
        }

        return Math.Min(leaveS, Math.Max(timeS, stay.LatestS));
    }

    private void Land(Enu spotM)
    {
        Node above = _lattice.Above(spotM);
        foreach (Period lands in above.Stays.Length > 0 ? airspace.EndsS(spotM) : [])
        {
            foreach (Stay hover in above.Stays)
            {
                if (hover.Free.Within(lands.After(-_leadS)) is { IsEmpty: false } ends)
                {
                    var last = new Stay(above, hover.Free) { LatestS = ends.UntilS, LandsFromS = ends.FromS };
                    foreach (var (along, across) in Moves.Take(8).Append((0, 0)))
                    {
                        Step(_lattice[above.Place.Along + along, above.Place.Across + across, 0], last);
                    }
                }
            }
        }
    }

    private void Depart(Stay stay, Period[] startsS)
    {
        for (int i = stay.Node.Place == default ? 0 : startsS.Length; i < startsS.Length; i++)
        {
            Period starts = startsS[i].After(_leadS).Within(stay.Free with { UntilS = stay.LatestS });
            if (!starts.IsEmpty && starts.UntilS > (_start?.TimeS ?? _earliestS))
            {
                _start = (stay, starts.UntilS);
            }
        }
    }

    private void Expand(Stay stay)
    {
        var (along, across, level) = stay.Node.Place;
        foreach (var move in Moves)
        {
            Step(_lattice[along + move.Along, across + move.Across, level], stay);
        }

        for (int from = Math.Max(0, level - 1); from <= Math.Min(_lattice.TopLevel, level + 1); from++)
        {
            double moveS = _lattice.LevelM / (SlopeShare * (from < level ? _flyer.Limits.ClimbMps : _flyer.Limits.DescentMps));
            for (int i = 0; from != level && i <= 8; i++)
            {
                // Straight up or down, or as far as it can fly in that time.
                var move = i < 8 ? Moves[i] : default;
                double stepS = double.Hypot(move.Along, move.Across) * options.CellM / options.SpeedMps;
                int cells = i < 8 ? (int)Math.Ceiling(moveS / stepS) : 0;
                Node node = _lattice[along + (cells * move.Along), across + (cells * move.Across), from];
                Offer(node, stay, Math.Max(moveS, cells * stepS) + SlopeS);
            }
        }
    }

    private void Step(Node node, Stay next) =>
        Offer(node, next, (node.AtM - next.Node.AtM).Length * Math.Max(node.Slowness, next.Node.Slowness) / options.SpeedMps);

    /// <summary>Notes a way on from each stay at a node, where it is the latest so far.</summary>
    private void Offer(Node node, Stay next, double moveS)
    {
        foreach (Stay stay in node.Stays)
        {
            double leaveS = Math.Min(stay.Free.UntilS, next.LatestS - moveS);
            if (leaveS <= stay.LatestS || stay.IsSettled || leaveS < Math.Max(stay.Free.FromS, next.Free.FromS - moveS))
            {
                continue;
            }

            double toGoS = ToGoS(node);
            bool isLevel = node.Place.Level == next.Node.Place.Level;
            if (leaveS - toGoS > _earliestS && (isLevel ? _lattice.Joins(node, next.Node) : IsClear(node, next.Node, leaveS, moveS)))
            {
                (stay.LatestS, stay.Next, stay.MoveS) = (leaveS, next, moveS);
                _open.Enqueue(stay, (Haste * toGoS) - leaveS);
            }
        }
    }

    /// <summary>A slope is clear if both its levels are, all along it.</summary>
    private bool IsClear(Node from, Node to, double leaveS, double moveS)
    {
        var (along, across, _) = from.Place;
        int alongCells = to.Place.Along - along, acrossCells = to.Place.Across - across;
        int cells = Math.Max(Math.Abs(alongCells), Math.Abs(acrossCells));
        foreach (int level in (ReadOnlySpan<int>)[from.Place.Level, to.Place.Level])
        {
            Node? before = null;
            for (int i = 0; cells > 0 && i <= cells; i++)
            {
                Node node = _lattice[along + (i * alongCells / cells), across + (i * acrossCells / cells), level];
                if (!node.IsFree(leaveS + (moveS * i / cells)) || (before is not null && !_lattice.Joins(before, node)))
                {
                    return false;
                }

                before = node;
            }
        }

        return cells > 0 || from.IsFree(leaveS + (moveS / 2)) || to.IsFree(leaveS + (moveS / 2));
    }

    /// <summary>The least time from the pad, by the lattice's own moves.</summary>
    private double ToGoS(Node node)
    {
        var (along, across, level) = node.Place;
        int most = Math.Max(Math.Abs(along), Math.Abs(across)), least = Math.Min(Math.Abs(along), Math.Abs(across));
        double cells = most >= 2 * least
            ? most - (2 * least) + (least * Math.Sqrt(5))
            : ((most - least) * Math.Sqrt(5)) + (((2 * least) - most) * Math.Sqrt(2));
        return Math.Max(cells * options.CellM / options.SpeedMps, level * _lattice.LevelM / _flyer.Limits.ClimbMps) + (level * SlopeS);
    }
}
