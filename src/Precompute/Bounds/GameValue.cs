using SafePath.Precompute.LevelSets;

namespace SafePath.Precompute.Bounds;

/// <summary>What every model does with the value of its tracking game: the largest error that the disturbance can ever force.</summary>
internal static class GameValue
{
    /// <summary>The grid holds the sets up to this multiple of the least value.</summary>
    public const double LargestLevelShare = 1.3;

    /// <summary>Values are cut off at this multiple of the least, well outside the set. The flat rest costs no bytes.</summary>
    private const double CapShare = 1.75;

    /// <summary>Rounding up, and taking the larger of a mirrored pair, can only shrink the set.</summary>
    public static ushort Count(double valueM, double mirroredM, double leastM, int countsToLeast) =>
        (ushort)Math.Min(Math.Ceiling(Math.Max(valueM, mirroredM) / (leastM / countsToLeast)), CapShare * countsToLeast);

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

    /// <summary>The value has creases where the worst case changes, and interpolation across a sharp one looks like an escape.</summary>
    public static void RoundOffCreases(GridFunction value)
    {
        for (int axis = value.Grid.Dimensions - 1, stride = 1; axis >= 0; stride *= value.Grid[axis--].Nodes)
        {
            float[] old = value.Values.ToArray();
            int nodes = value.Grid[axis].Nodes;
            for (int node = 0; node < old.Length; node++)
            {
                int index = node / stride % nodes;
                value.Values[node] = index > 0 && index < nodes - 1
                    ? (old[node - stride] + (4 * old[node]) + old[node + stride]) / 6
                    : old[node];
            }
        }
    }
}
