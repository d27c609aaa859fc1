using System.Runtime.Intrinsics;

namespace SafePath.Precompute.LevelSets;

/// <summary>The spatial scheme. Its number is the order of the TVD Runge-Kutta method that goes with it.</summary>
internal enum Scheme
{
    FirstOrder = 1,
    Eno2 = 2,
    Weno5 = 3,
}

internal sealed record SolverOptions(Scheme Scheme)
{
    /// <summary>The share of the longest stable time step that is taken.</summary>
    public double Cfl { get; init; } = 0.75;

    /// <summary>Results are identical for any number.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>128, 256 or 512. Results are identical for each.</summary>
    public int VectorBits { get; init; } = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    public CancellationToken Cancellation { get; init; }
}
