using System.Runtime.CompilerServices;

namespace SafePath.Core.Frames;

/// <summary>A vector in the scenario's east-north-up frame. The member that holds it names the unit.</summary>
/// <remarks>Unless told, the compiler does not inline the operators, and a call costs more than its arithmetic.</remarks>
public readonly record struct Enu(double East, double North, double Up = 0)
{
    public double Length => Math.Sqrt((East * East) + (North * North) + (Up * Up));

    public double HorizontalLength => Math.Sqrt((East * East) + (North * North));

    public Enu Horizontal => new(East, North);

    public bool IsFinite => double.IsFinite(East) && double.IsFinite(North) && double.IsFinite(Up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enu operator +(Enu a, Enu b) => new(a.East + b.East, a.North + b.North, a.Up + b.Up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enu operator -(Enu a, Enu b) => new(a.East - b.East, a.North - b.North, a.Up - b.Up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enu operator -(Enu a) => new(-a.East, -a.North, -a.Up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enu operator *(double factor, Enu a) => new(factor * a.East, factor * a.North, factor * a.Up);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enu operator *(Enu a, double factor) => factor * a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enu operator /(Enu a, double divisor) => new(a.East / divisor, a.North / divisor, a.Up / divisor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Enu other) => (East * other.East) + (North * other.North) + (Up * other.Up);

    public override string ToString() => FormattableString.Invariant($"(east {East:0.###}, north {North:0.###}, up {Up:0.###})");
}
