using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SafePath.Core.Unicycles;

/// <summary>
/// A unicycle's stored value function: 16-bit values on a grid centred on zero error, read as a quadratic B-spline. A step moves a
/// small part of a cell, so the set holds only if the slope is right everywhere, and that of a trilinear reading is not.
/// </summary>
internal sealed class PoseErrorGrid
{
    private readonly ushort[] _counts;
    private readonly float[] _padded;
    private readonly int _row;
    private readonly int _slice;
    private readonly double _perAheadM;
    private readonly double _perRad;
    private readonly double _perLeftM;

    /// <param name="counts">Ahead varies slowest and left fastest, so each slice across the reference is its own mirror image.</param>
    public PoseErrorGrid(PoseError extent, (int Ahead, int Angle, int Left) nodes, double metresPerCount, ushort[] counts)
    {
        (Extent, Nodes, MetresPerCount, _counts) = (extent, nodes, metresPerCount, counts);
        _perAheadM = (nodes.Ahead - 1) / (2 * extent.AheadM);
        _perRad = (nodes.Angle - 1) / (2 * extent.AngleRad);
        _perLeftM = (nodes.Left - 1) / (2 * extent.LeftM);

        // One more node past each end, which repeats the end or continues a whole circle, and room for the last vector load.
        (_row, _slice) = (nodes.Left + 2, (nodes.Left + 2) * (nodes.Angle + 2));
        _padded = new float[(_slice * (nodes.Ahead + 2)) + 1];
        for (int row = 0; row < (nodes.Ahead + 2) * (nodes.Angle + 2); row++)
        {
            int ahead = Math.Clamp((row / (nodes.Angle + 2)) - 1, 0, nodes.Ahead - 1), angle = (row % (nodes.Angle + 2)) - 1;
            angle = extent.AngleRad == Math.PI ? (angle + nodes.Angle - 1) % (nodes.Angle - 1) : Math.Clamp(angle, 0, nodes.Angle - 1);
            int first = ((ahead * nodes.Angle) + angle) * nodes.Left;
            for (int left = 0; left < _row; left++)
            {
                _padded[(row * _row) + left] = counts[first + Math.Clamp(left - 1, 0, nodes.Left - 1)];
            }
        }
    }

    /// <summary>The grid runs from minus this to plus this.</summary>
    public PoseError Extent { get; }

    public (int Ahead, int Angle, int Left) Nodes { get; }

    public double MetresPerCount { get; }

    public ReadOnlySpan<ushort> Counts => _counts;

    /// <summary>Never less than the distance from the reference. +∞ off the grid or for NaN, and not the nearest node's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ValueM(in PoseError error)
    {
        double angleRad = PoseError.Wrap(error.AngleRad);
        if (!(Math.Abs(error.AheadM) <= Extent.AheadM && Math.Abs(angleRad) <= Extent.AngleRad && Math.Abs(error.LeftM) <= Extent.LeftM))
        {
            return double.PositiveInfinity;
        }

        Vector128<float> ahead = Weights((error.AheadM + Extent.AheadM) * _perAheadM, out int k);
        Vector128<float> angle = Weights((angleRad + Extent.AngleRad) * _perRad, out int j);
        Vector128<float> left = Weights((error.LeftM + Extent.LeftM) * _perLeftM, out int i);
        int corner = (k * _slice) + (j * _row) + i;
        Vector128<float> row = (Rows(corner, angle) * ahead[0])
            + (Rows(corner + _slice, angle) * ahead[1])
            + (Rows(corner + (2 * _slice), angle) * ahead[2]);
        return double.MaxNative(error.DistanceM, MetresPerCount * Vector128.Sum(row * left));
    }

    /// <summary>The weights of the node nearest to a fractional index and of its two neighbours, then a zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Weights(double index, out int nearest)
    {
        nearest = double.ConvertToIntegerNative<int>(index + 0.5);
        var offset = Vector128.Create((float)(index - nearest));
        return (((Vector128.Create(0.5f, -1, 0.5f, 0) * offset) + Vector128.Create(-0.5f, 0, 0.5f, 0)) * offset)
            + Vector128.Create(0.125f, 0.75f, 0.125f, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> Rows(int first, Vector128<float> weights) =>
        (Vector128.Create(_padded, first) * weights[0])
        + (Vector128.Create(_padded, first + _row) * weights[1])
        + (Vector128.Create(_padded, first + (2 * _row)) * weights[2]);
}
