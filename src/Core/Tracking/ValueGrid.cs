using System.Runtime.CompilerServices;

namespace SafePath.Core.Tracking;

/// <summary>The stored value function: 16-bit values on a grid centred on zero error, read by trilinear interpolation.</summary>
/// <remarks>Its states are <see cref="Gains.Skewed"/> by the firm gains.</remarks>
internal sealed class ValueGrid
{
    private readonly ushort[] _counts;
    private readonly double _perPositionM;
    private readonly double _perVelocityMps;
    private readonly double _perAccelMps2;

    /// <param name="counts">Acceleration varies slowest and position fastest.</param>
    public ValueGrid(ErrorState extent, (int Position, int Velocity, int Accel) nodes, double metresPerCount, ushort[] counts)
    {
        (Extent, Nodes, MetresPerCount, _counts) = (extent, nodes, metresPerCount, counts);
        _perPositionM = (nodes.Position - 1) / (2 * extent.PositionM);
        _perVelocityMps = (nodes.Velocity - 1) / (2 * extent.VelocityMps);
        _perAccelMps2 = (nodes.Accel - 1) / (2 * extent.AccelMps2);
    }

    /// <summary>The grid runs from minus this to plus this.</summary>
    public ErrorState Extent { get; }

    public (int Position, int Velocity, int Accel) Nodes { get; }

    public double MetresPerCount { get; }

    public ReadOnlySpan<ushort> Counts => _counts;

    /// <summary>Never less than the position error. +∞ off the grid or for NaN, and not the value of the nearest node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueM(double positionM, double velocityMps, double accelMps2)
    {
        double x = (positionM + Extent.PositionM) * _perPositionM;
        double y = (velocityMps + Extent.VelocityMps) * _perVelocityMps;
        double z = (accelMps2 + Extent.AccelMps2) * _perAccelMps2;

        // Acceleration settles on the grid's very end, and rounding may put it a hair beyond.
        if (!(x >= 0 && x < Nodes.Position - 1 && y >= 0 && y < Nodes.Velocity - 1 && z > -1e-9 && z < Nodes.Accel - 1 + 1e-9))
        {
            return double.PositiveInfinity;
        }

        int i = (int)x, j = (int)y, k = Math.Min((int)z, Nodes.Accel - 2);
        int corner = (((k * Nodes.Velocity) + j) * Nodes.Position) + i;
        double near = Bilinear(corner, x - i, y - j);
        double far = Bilinear(corner + (Nodes.Velocity * Nodes.Position), x - i, y - j);
        return Math.Max(Math.Abs(positionM), MetresPerCount * (near + ((z - k) * (far - near))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueM(in ErrorState state) => ValueM(state.PositionM, state.VelocityMps, state.AccelMps2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bilinear(int corner, double x, double y)
    {
        int above = corner + Nodes.Position;
        double low = _counts[corner] + (x * (_counts[corner + 1] - _counts[corner]));
        double high = _counts[above] + (x * (_counts[above + 1] - _counts[above]));
        return low + (y * (high - low));
    }
}
