using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>How one reachable set is posed.</summary>
/// <param name="MarginM">Added to the vehicle's radius. If it is negative enough, the lattice closes no gap that is really open.</param>
/// <param name="Slopes">Whether it has levels above the lowest.</param>
/// <param name="SpareS">Taken off each end of the periods in which a place is free.</param>
internal sealed record SetOptions(double CellM, double MarginM, double SpeedMps, bool Slopes, double SpareS = 0);

/// <summary>A place on the lattice, with each period in which the vehicle may be there.</summary>
/// <param name="RoomM">How far it can move before a barrier is too near. Negative if one is.</param>
internal sealed class Node(int along, int across, int level, Enu atM, double roomM)
{
    public (int Along, int Across, int Level) Place { get; } = (along, across, level);

    public Enu AtM { get; } = atM;

    public double RoomM { get; } = roomM;

    /// <summary>How many times as long as at full speed it takes to pass.</summary>
    public double Slowness { get; set; } = 1;

    public Stay[] Stays { get; set; } = [];

    public bool IsFree(double timeS) => Array.Exists(Stays, stay => stay.Free.Holds(timeS));
}

/// <summary>One free period at one node, and the best way on from it that is known.</summary>
internal sealed class Stay(Node node, Period free)
{
    public Node Node { get; } = node;

    public Period Free { get; } = free;

    /// <summary>The latest time at which the vehicle can go on from here and still land.</summary>
    public double LatestS { get; set; } = double.NegativeInfinity;

    /// <summary>Null above a landing spot.</summary>
    public Stay? Next { get; set; }

    /// <summary>How long it takes to the next.</summary>
    public double MoveS { get; set; }

    /// <summary>Above a landing spot, the earliest time at which it can go on to land.</summary>
    public double LandsFromS { get; init; }

    public bool IsSettled { get; set; }
}

/// <summary>
/// The places on which a reachable set is worked out. One axis runs from the pad to the goal, so the straight line is exact. A node is
/// made when it is first asked for, so only the part of the area that the search comes to costs anything.
/// </summary>
internal sealed class Lattice
{
    /// <summary>About what a node takes, with its stays and its place in the queue.</summary>
    public const int NodeBytes = 400;

    private const int MostLevels = 12;
    private const double CreepSlowness = 2;

    private readonly Dictionary<long, Node> _nodes = [];
    private readonly Bookings _scratch = new();
    private readonly Airspace _airspace;
    private readonly SetOptions _options;
    private readonly Enu _padM;
    private readonly Enu _alongM;
    private readonly Enu _acrossM;
    private readonly Disc _goal;
    private readonly double _radiusM;

    /// <param name="spotsM">The axis points to the first.</param>
    public Lattice(Airspace airspace, IReadOnlyList<Enu> spotsM, SetOptions options)
    {
        Flyer flyer = airspace.Flyer;
        (_airspace, _options, _padM) = (airspace, options, flyer.PadM with { Up = flyer.HeightsM.LowM });
        Enu wayM = spotsM[0] - flyer.PadM;
        _alongM = options.CellM * (wayM.Length > 0 ? wayM / wayM.Length : new Enu(1, 0));
        _acrossM = new Enu(-_alongM.North, _alongM.East);
        _goal = new Disc(flyer.Task.GoalM.Horizontal, spotsM.Max(spotM => (spotM - flyer.Task.GoalM).HorizontalLength));

        // With no radius at all, a move could jump a thin wall.
        _radiusM = Math.Max(flyer.Tube.RadiusM + options.MarginM, flyer.Tube.RadiusM / 4);

        // Two levels take a vehicle over one like it.
        double rangeM = options.Slopes ? flyer.HeightsM.HighM - flyer.HeightsM.LowM : 0;
        double overM = 1.05 * (flyer.Tube.HalfHeightM + (airspace.Traffic.SeparationM / 2));
        TopLevel = rangeM > 0 ? (int)Math.Clamp(rangeM / overM, 1, MostLevels) : 0;
        LevelM = rangeM / Math.Max(1, TopLevel);
    }

    public int Count => _nodes.Count;

    public int TopLevel { get; }

    public double LevelM { get; }

    /// <summary>Whether a barrier has closed any node.</summary>
    public bool MetBarrier { get; private set; }

    public Node this[int along, int across, int level]
    {
        get
        {
            // The multiplication spreads neighbours over the dictionary's buckets, and loses nothing.
            long key = unchecked((((long)along << 34) + ((long)across << 5) + level) * -7046029254386353131);
            if (!_nodes.TryGetValue(key, out Node? node))
            {
                Enu atM = _padM + (along * _alongM) + (across * _acrossM) + new Enu(0, 0, level * LevelM);
                _nodes[key] = node = Make(along, across, level, atM);
            }

            return node;
        }
    }

    /// <summary>A node above a landing spot, which may lie between the others. Its place is that of the nearest.</summary>
    public Node Above(Enu spotM)
    {
        double Cells(Enu axisM) => Math.Round((spotM - _padM).Dot(axisM) / axisM.Dot(axisM));
        return Make((int)Cells(_alongM), (int)Cells(_acrossM), 0, spotM with { Up = _padM.Up });
    }

    /// <summary>Whether no barrier stands between two nodes of one level.</summary>
    public bool Joins(Node from, Node to) => Joins(from.AtM, from.RoomM, to.AtM, to.RoomM);

    private bool Joins(Enu fromM, double fromRoomM, Enu toM, double toRoomM)
    {
        double lengthM = (toM - fromM).Length;
        if (fromRoomM + toRoomM >= lengthM || lengthM <= Math.Min(_radiusM, _airspace.Flyer.Tube.RadiusM / 2))
        {
            return true;
        }

        Enu middleM = (fromM + toM) / 2;
        double roomM = RoomM(middleM);
        return roomM >= 0 && Joins(fromM, fromRoomM, middleM, roomM) && Joins(middleM, roomM, toM, toRoomM);
    }

    private double RoomM(Enu atM) => _airspace.ClearanceM(atM, _radiusM + (3 * _options.CellM)) - _radiusM;

    private Node Make(int along, int across, int level, Enu atM)
    {
        // The pad and the spots have been found to have room, if perhaps no margin.
        double fromEndM = Math.Max(0, Math.Min((atM - _padM).HorizontalLength, (atM - _goal.CentreM).HorizontalLength - _goal.RadiusM));
        double marginM = Math.Min(_options.MarginM, fromEndM / 12), roomM = RoomM(atM);
        var node = new Node(along, across, level, atM, roomM + _options.MarginM - marginM);
        if (node.RoomM < 0)
        {
            MetBarrier |= _airspace.Barriers[0].ClearanceM(atM, _radiusM) > _radiusM;
            return node;
        }

        // Near either end the vehicle is slow, and so its reserve is small.
        double speedMps = Math.Min(_options.SpeedMps, Math.Sqrt(_airspace.Flyer.Limits.AccelMps2 * fromEndM));
        Period[] free = _airspace.PassesS(atM, speedMps, marginM, _scratch);
        if (free.Length == 0 && _airspace.Flyer.Stopper is not null)
        {
            // It may still creep between two pads. The way out of its own is known to be open, though no node may lie on it.
            double thinnerM = fromEndM < 2.5 * _options.CellM ? _options.CellM / 4 : 0;
            (free, node.Slowness) = (_airspace.PassesS(atM, 0, marginM - thinnerM, _scratch), CreepSlowness);
        }

        node.Stays = new Stay[free.Length];
        for (int i = 0; i < free.Length; i++)
        {
            node.Stays[i] = new Stay(node, new Period(free[i].FromS + _options.SpareS, free[i].UntilS - _options.SpareS));
        }

        return node;
    }
}
