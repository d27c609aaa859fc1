namespace SafePath.Precompute.LevelSets;

/// <summary>A rectangular grid. The last axis is contiguous in memory and is the one that is vectorised.</summary>
internal sealed class Grid
{
    private readonly Axis[] _axes;

    public Grid(params Axis[] axes)
    {
        _axes = [.. axes];
        NodeCount = axes.Aggregate(1, (count, axis) => checked(count * axis.Nodes));
    }

    public int Dimensions => _axes.Length;

    public int NodeCount { get; }

    public int RowLength => _axes[^1].Nodes;

    public int RowCount => NodeCount / RowLength;

    public Axis this[int axis] => _axes[axis];

    /// <summary>Splits a flat node number into its index along each axis.</summary>
    public void Split(int node, Span<int> indices)
    {
        for (int axis = _axes.Length - 1; axis >= 0; axis--)
        {
            (node, indices[axis]) = Math.DivRem(node, _axes[axis].Nodes);
        }
    }
}
