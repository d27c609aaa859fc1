using SafePath.Precompute.LevelSets;

namespace SafePath.Precompute.Bounds;

/// <summary>What every model does with the value of its tracking game: the largest error that the disturbance can ever force.</summary>
internal static class GameValue
{
    /// <summary>Rounding up, and taking the larger of a mirrored pair, can only shrink the set.</summary>
    /// <param name="cap">Values are cut off at this count, well outside the set. The flat rest costs no bytes.</param>
    public static ushort Count(double valueM, double mirroredM, double metresPerCount, double cap) =>
        (ushort)Math.Min(Math.Ceiling(Math.Max(valueM, mirroredM) / metresPerCount), cap);

    /// <summary>How far a grid must run along an axis to hold the set.</summary>
    public static double ReachOf(GridFunction value, double levelM, int axis)
    {
        Span<int> indices = stackalloc int[3];
        double reach = 0;
        for (int node = 0; node < value.Values.Length; node++)
        {
            value.Grid.Split(node, indices);
            reach = value.Values[node] <= levelM ? Math.Max(reach, Math.Abs(value.Grid[axis].At(indices[axis]))) : reach;
        }

        return reach + value.Grid[axis].Spacing;
    }
}
