using SafePath.Core.Frames;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;

namespace SafePath.Precompute.Planning.Multicopters;

internal enum SweepEnd
{
    /// <summary>The set holds the pad, at a time when the climb is clear.</summary>
    Reached,

    /// <summary>The set stopped growing with nothing left to wait for, or passed the earliest time of interest.</summary>
    Closed,

    /// <summary>The set stopped growing, and the traffic that could open a way is much earlier.</summary>
    Idle,

    /// <summary>Its history outgrew the memory allowed.</summary>
    Full,
}

/// <summary>
/// The backward reachable set of one cruise: at each time, the places from which a landing spot can still be reached on time,
/// clear of every obstacle, at the plan's speed. It knows no acceleration limit: starting and stopping count as a hover.
/// </summary>
internal sealed class ReachableSet
{
    /// <summary>How far the vehicle can fly between stored slices. Less than the thinnest wall, so a trace cannot jump one.</summary>
    public const double CellsPerSlice = 1.5;

    private const float CountsPerCell = 127 / SetShapes.Deepest;

    /// <summary>The set has stopped growing once it has gained no node in this many slices.</summary>
    private const int SettledSlices = 12;

    private readonly Airspace _airspace;
    private readonly SetShapes _shapes;
    private readonly IReadOnlyList<Enu> _spotsM;
    private readonly List<(sbyte[] Values, Enu[] OpenM)> _slices = [];
    private readonly double _lastS;

    /// <param name="untilS">The latest end of the cruise.</param>
    public ReachableSet(Airspace airspace, IReadOnlyList<Enu> spotsM, SetOptions options, double untilS)
    {
        (_airspace, _spotsM, Options) = (airspace, spotsM, options);
        _shapes = new SetShapes(airspace, options);
        SliceS = CellsPerSlice * options.CellM / options.SpeedMps;
        LeadS = (airspace.Flyer.RampS / 2) + (SetShapes.NearCells * options.CellM / options.SpeedMps);
        _lastS = untilS - LeadS;
    }

    public SetOptions Options { get; }

    public double SliceS { get; }

    /// <summary>How long before the set's first time the cruise starts, and how long after its last it ends.</summary>
    public double LeadS { get; }

    /// <summary>Slice 0 is the latest, and each is <see cref="SliceS"/> earlier than the one before.</summary>
    public int Slices => _slices.Count;

    public double TimeS(int slice) => _lastS - (slice * SliceS);

    /// <summary>The spots on which a vehicle that comes near at this slice can land.</summary>
    public IReadOnlyList<Enu> OpenSpotsM(int slice) => _slices[slice].OpenM;

    /// <summary>Grows the set backwards in time until it holds the pad.</summary>
    /// <param name="earliestS">A cruise that starts before this is of no interest.</param>
    public SweepEnd Sweep(double earliestS, long mostBytes, CancellationToken cancellation)
    {
        Enu[] openM = Open(0);
        _shapes.DrawTarget(openM);
        var problem = new Problem(_shapes.Target)
        {
            Target = _shapes.Target,
            Obstacle = _shapes.Obstacle,
            MoveTo = beforeS => _shapes.DrawTraffic(_lastS - beforeS),
        };
        var solverOptions = new SolverOptions(Scheme.Eno2) { Cancellation = cancellation };
        var solver = LevelSetSolver.For(new PlanarPoint(Options.SpeedMps), problem, solverOptions);
        for (int slice = 0, size = 0, grewAt = 0; (long)slice * _shapes.Grid.NodeCount <= mostBytes; slice++)
        {
            int sizeNow = Store(solver.Snapshot(), openM);
            double timeS = TimeS(slice), quietS = timeS - _airspace.Traffic.LastChangeS(timeS + LeadS + _airspace.Flyer.DescentS);
            if (Entry(slice) is not null
                && _airspace.CanClimb(timeS - LeadS)
                && _airspace.CanHover(_airspace.Flyer.PadM, timeS - LeadS, timeS))
            {
                return SweepEnd.Reached;
            }

            (size, grewAt) = (sizeNow, sizeNow > size || quietS <= 0 ? slice : grewAt);
            bool settled = slice - grewAt >= SettledSlices;
            if (timeS < earliestS || (settled && double.IsInfinity(quietS)))
            {
                return SweepEnd.Closed;
            }

            if (settled && quietS > 2 * (_lastS - timeS + (2 * LeadS) + _airspace.Flyer.AscentS))
            {
                return SweepEnd.Idle;
            }

            Enu[] nextM = Open(slice + 1);
            if (!nextM.SequenceEqual(openM))
            {
                _shapes.DrawTarget(openM = nextM);
            }

            solver.Advance(SliceS);
        }

        return SweepEnd.Full;
    }

    /// <summary>The place near the pad that is deepest in the set, if any is in it.</summary>
    public Enu? Entry(int slice)
    {
        Enu bestM = Guide.Around(_airspace.Flyer.PadM, SetShapes.NearCells * Options.CellM).MinBy(pointM => Value(slice, pointM));
        return Value(slice, bestM) <= 0 ? bestM : null;
    }

    /// <summary>At most zero inside the set, and never beyond ±<see cref="SetShapes.Deepest"/>.</summary>
    public double Value(int slice, Enu pointM)
    {
        var (acrossM, alongM) = Options.Window.Locate(pointM);
        double y = acrossM / Options.CellM, x = alongM / Options.CellM;
        int length = _shapes.Grid.RowLength;
        if (!(x >= 0 && x < length - 1 && y >= 0 && y < _shapes.Grid.RowCount - 1))
        {
            return SetShapes.Deepest;
        }

        sbyte[] values = _slices[slice].Values;
        double Along(int node) => double.Lerp(values[node], values[node + 1], x - (int)x);
        int corner = ((int)y * length) + (int)x;
        return double.Lerp(Along(corner), Along(corner + length), y - (int)y) / CountsPerCell;
    }

    private Enu[] Open(int slice)
    {
        double timeS = TimeS(slice);
        return [.. _spotsM.Where(spotM => _airspace.CanHover(spotM, timeS, timeS + LeadS) && _airspace.CanLand(spotM, timeS + LeadS))];
    }

    /// <returns>How many nodes are in the set.</returns>
    private int Store(GridFunction value, Enu[] openM)
    {
        Span<float> values = value.Values;
        sbyte[] counts = new sbyte[values.Length];
        int size = 0;
        for (int node = 0; node < counts.Length; node++)
        {
            counts[node] = (sbyte)Math.Clamp((int)(CountsPerCell * values[node]), -127, 127);
            size += values[node] <= 0 ? 1 : 0;
        }

        _slices.Add((counts, openM));
        return size;
    }
}
