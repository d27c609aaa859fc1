using SafePath.Core.Frames;
using SafePath.Precompute.LevelSets;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>How one reachable set is posed.</summary>
/// <param name="MarginM">Added to the barriers. If negative, the grid closes no gap that is really open.</param>
internal sealed record SetOptions(Window Window, double CellM, double MarginM, double SpeedMps);

/// <summary>The target and the obstacles of one reachable set, drawn on its grid. Values are in cells.</summary>
internal sealed class SetShapes
{
    /// <summary>Values are cut off here, and so fit in a byte.</summary>
    public const float Deepest = 4;

    /// <summary>A pad or a spot may lie between nodes, so it counts as reached from this many cells away.</summary>
    public const double NearCells = 1.5;

    /// <summary>The value in the set is never lower than in the narrowest gap on the way, so steep walls keep the front sharp.</summary>
    private const double Steepness = 4;

    private readonly Airspace _airspace;
    private readonly SetOptions _options;
    private readonly float[] _barriers;
    private readonly List<(int First, int Count)> _drawn = [];

    public SetShapes(Airspace airspace, SetOptions options)
    {
        (_airspace, _options) = (airspace, options);
        Grid = options.Window.Grid(options.CellM);
        (Target, Obstacle) = (new GridFunction(Grid), new GridFunction(Grid));
        Target.Values.Fill(Deepest);
        _barriers = DrawBarriers();
        _barriers.CopyTo(Obstacle.Values);
    }

    public Grid Grid { get; }

    public GridFunction Target { get; }

    public GridFunction Obstacle { get; }

    public void DrawTarget(IEnumerable<Enu> spotsM)
    {
        Target.Values.Fill(Deepest);
        foreach (Enu spotM in spotsM)
        {
            Draw(
                new Disc(spotM, NearCells * _options.CellM),
                (node, depth) => Target.Storage[node] = Math.Min(Target.Storage[node], -depth));
        }
    }

    public void DrawTraffic(double timeS)
    {
        _drawn.ForEach(run => _barriers.AsSpan(run.First, run.Count).CopyTo(Obstacle.Values[run.First..]));
        _drawn.Clear();
        foreach (Disc disc in _airspace.Traffic.Discs(_airspace.Flyer, _airspace.Flyer.Tube.RadiusM, timeS))
        {
            Disc grown = disc with { RadiusM = Math.Max(disc.RadiusM + Math.Max(0, _options.MarginM), _options.CellM) };
            Draw(grown, (node, depth) => Obstacle.Storage[node] = Math.Max(Obstacle.Storage[node], depth), _drawn);
        }
    }

    private float Depth(double insideM) => (float)Math.Clamp(Steepness * insideM / _options.CellM, -Deepest, Deepest);

    private void Draw(Disc disc, Action<int, float> set, List<(int First, int Count)>? runs = null)
    {
        double cellM = _options.CellM, reachM = disc.RadiusM + cellM;
        var (acrossM, alongM) = _options.Window.Locate(disc.CentreM);
        (int, int) Nodes(double centreM, int count) =>
            ((int)Math.Max(0, Math.Ceiling((centreM - reachM) / cellM)), (int)Math.Min(count - 1, Math.Floor((centreM + reachM) / cellM)));
        var ((first, last), (firstRow, lastRow)) = (Nodes(alongM, Grid.RowLength), Nodes(acrossM, Grid.RowCount));
        for (int row = firstRow; row <= lastRow && first <= last; row++)
        {
            runs?.Add(((row * Grid.RowLength) + first, last - first + 1));
            for (int i = first; i <= last; i++)
            {
                set((row * Grid.RowLength) + i, Depth(disc.RadiusM - new Enu((row * cellM) - acrossM, (i * cellM) - alongM).Length));
            }
        }
    }

    private float[] DrawBarriers()
    {
        // A wall less than two cells thick would let the set through.
        double cellM = _options.CellM, growthM = Math.Max(cellM, _airspace.Flyer.Tube.RadiusM + _options.MarginM);
        float[] values = new float[Grid.NodeCount];
        for (int row = 0; row < Grid.RowCount; row++)
        {
            for (int i = 0; i < Grid.RowLength;)
            {
                double insideM = growthM - _airspace.ClearanceM(_options.Window.PointM(row * cellM, i * cellM), growthM + cellM);

                // Distance changes by at most a cell from node to node, so far from an edge a whole run is cut off alike.
                int count = (int)Math.Clamp(Math.Abs(insideM) / cellM, 1, Grid.RowLength - i);
                values.AsSpan((row * Grid.RowLength) + i, count).Fill(Depth(insideM));
                i += count;
            }
        }

        return values;
    }
}
