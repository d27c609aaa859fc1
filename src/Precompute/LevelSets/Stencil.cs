using System.Runtime.CompilerServices;

namespace SafePath.Precompute.LevelSets;

/// <summary>What a row's scratch space holds for each axis.</summary>
internal enum Slot
{
    State,
    Cos,
    Sin,
    Left,
    Right,
    Count,
}

/// <summary>The states and one-sided slopes at one vector of nodes.</summary>
internal readonly unsafe ref struct Stencil<T>(float* scratch, int pitch)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T State(int axis) => Read(axis, Slot.State);

    /// <summary>The cosine of an angle axis's state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Cos(int axis) => Read(axis, Slot.Cos);

    /// <summary>The sine of an angle axis's state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Sin(int axis) => Read(axis, Slot.Sin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Left(int axis) => Read(axis, Slot.Left);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Right(int axis) => Read(axis, Slot.Right);

    /// <summary>Slope times rate, with the slope taken on the side that the state moves to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Upwind(int axis, T rate) => (T.Max(0f, rate) * Right(axis)) + (T.Min(0f, rate) * Left(axis));

    /// <summary>How steeply the value rises along an axis, on whichever side it rises more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Uphill(int axis) => T.Max(T.Max(Right(axis), (T)0f - Left(axis)), 0f);

    /// <summary>The least <see cref="Upwind"/> over an interval of rates: Godunov's flux for a control.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Least(int axis, T lowRate, T highRate) =>
        T.Min(T.Min(Upwind(axis, lowRate), Upwind(axis, highRate)), Upwind(axis, Slowest(lowRate, highRate)));

    /// <summary>The greatest <see cref="Upwind"/> over an interval of rates: Godunov's flux for a disturbance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Greatest(int axis, T lowRate, T highRate) =>
        T.Max(T.Max(Upwind(axis, lowRate), Upwind(axis, highRate)), Upwind(axis, Slowest(lowRate, highRate)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Slowest(T lowRate, T highRate) => T.Min(T.Max(0f, lowRate), highRate);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Read(int axis, Slot slot) => T.Load(scratch + (((axis * (int)Slot.Count) + (int)slot) * pitch));
}
