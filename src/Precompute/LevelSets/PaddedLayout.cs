using System.Numerics;

namespace SafePath.Precompute.LevelSets;

/// <summary>Where nodes lie in the solver's buffers, which have ghost nodes past every end so that the kernel has no edge cases.</summary>
internal sealed class PaddedLayout
{
    private const int Ghosts = 3;

    private readonly Grid _grid;
    private readonly List<(int Ghost, int Edge, int Inner, int Distance, AxisEnds Ends)> _ghostRows = [];

    public PaddedLayout(Grid grid)
    {
        _grid = grid;
        Pitch = (grid.RowLength + Lanes512.Count - 1) / Lanes512.Count * Lanes512.Count;
        Strides = new int[grid.Dimensions];
        Strides[^1] = 1;
        int length = Pitch + (2 * Ghosts);
        for (int axis = grid.Dimensions - 2; axis >= 0; axis--)
        {
            Strides[axis] = length;
            length = checked(length * (grid[axis].Nodes + (2 * Ghosts)));
        }

        Length = length;
        RowStarts = new int[grid.RowCount];
        int[] indices = new int[grid.Dimensions];
        for (int row = 0; row < RowStarts.Length; row++)
        {
            grid.Split(row * grid.RowLength, indices);
            RowStarts[row] = indices.Select((index, axis) => (index + Ghosts) * Strides[axis]).Sum();
            for (int axis = 0; axis < grid.Dimensions - 1; axis++)
            {
                ListGhostRows(RowStarts[row], axis, indices[axis]);
            }
        }
    }

    /// <summary>A row's length, rounded up to whole vectors of the widest kind.</summary>
    public int Pitch { get; }

    public int Length { get; }

    public int[] Strides { get; }

    public int[] RowStarts { get; }

    /// <summary>Sets the ghosts at both ends of one row, and tames the unused lanes after it.</summary>
    public void CloseRow(float[] buffer, int row)
    {
        int first = RowStarts[row];
        int last = first + _grid.RowLength - 1;
        AxisEnds ends = _grid[_grid.Dimensions - 1].Ends;
        buffer.AsSpan(last + 1, Pitch - _grid.RowLength + Ghosts).Fill(buffer[last]);
        for (int k = 1; k <= Ghosts; k++)
        {
            buffer[first - k] = ends == AxisEnds.Periodic ? buffer[last + 1 - k] : Extend(buffer[first], buffer[first + 1], k, ends);
            buffer[last + k] = ends == AxisEnds.Periodic ? buffer[first - 1 + k] : Extend(buffer[last], buffer[last - 1], k, ends);
        }
    }

    public void FillGhostRows(float[] buffer)
    {
        foreach (var (ghost, edge, inner, distance, ends) in _ghostRows)
        {
            for (int i = 0; i < Pitch; i += Vector<float>.Count)
            {
                var atEdge = new Vector<float>(buffer, edge + i);
                Vector<float> slope = atEdge - new Vector<float>(buffer, inner + i);
                (atEdge + ((ends == AxisEnds.Open ? Vector.CopySign(slope, atEdge) : slope) * distance)).CopyTo(buffer, ghost + i);
            }
        }
    }

    /// <summary>Past an open end the value moves away from zero, so that no set can come in from outside the grid.</summary>
    private static float Extend(float edge, float inner, int distance, AxisEnds ends) =>
        edge + ((ends == AxisEnds.Open ? float.CopySign(edge - inner, edge) : edge - inner) * distance);

    private void ListGhostRows(int edge, int axis, int index)
    {
        Axis along = _grid[axis];
        int outward = index == 0 ? -Strides[axis] : index == along.Nodes - 1 ? Strides[axis] : 0;
        for (int k = 1; k <= Ghosts && outward != 0; k++)
        {
            int ghost = edge + (k * outward);
            int wrapped = ghost - (along.Nodes * outward);
            _ghostRows.Add(
                along.Ends == AxisEnds.Periodic ? (ghost, wrapped, wrapped, 0, along.Ends) : (ghost, edge, edge - outward, k, along.Ends));
        }
    }
}
