using System.Runtime.CompilerServices;

namespace SafePath.Mavlink;

// Array fields, held inside the message so that reading one allocates nothing. They convert to spans.
// The runtime gives inline arrays no equality, which the message records need.

[InlineArray(18)]
public struct Bytes18 : IEquatable<Bytes18>
{
    private byte _first;

    public static bool operator ==(Bytes18 left, Bytes18 right) => left.Equals(right);

    public static bool operator !=(Bytes18 left, Bytes18 right) => !left.Equals(right);

    public readonly bool Equals(Bytes18 other) => this[..].SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is Bytes18 other && Equals(other);

    public override readonly int GetHashCode() => HashCode.Combine(this[0], this[1]);
}

[InlineArray(128)]
public struct Bytes128 : IEquatable<Bytes128>
{
    private byte _first;

    public static bool operator ==(Bytes128 left, Bytes128 right) => left.Equals(right);

    public static bool operator !=(Bytes128 left, Bytes128 right) => !left.Equals(right);

    public readonly bool Equals(Bytes128 other) => this[..].SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is Bytes128 other && Equals(other);

    public override readonly int GetHashCode() => HashCode.Combine(this[0], this[1]);
}

[InlineArray(251)]
public struct Bytes251 : IEquatable<Bytes251>
{
    private byte _first;

    public static bool operator ==(Bytes251 left, Bytes251 right) => left.Equals(right);

    public static bool operator !=(Bytes251 left, Bytes251 right) => !left.Equals(right);

    public readonly bool Equals(Bytes251 other) => this[..].SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is Bytes251 other && Equals(other);

    public override readonly int GetHashCode() => HashCode.Combine(this[0], this[1]);
}

[InlineArray(21)]
public struct Floats21 : IEquatable<Floats21>
{
    private float _first;

    public static bool operator ==(Floats21 left, Floats21 right) => left.Equals(right);

    public static bool operator !=(Floats21 left, Floats21 right) => !left.Equals(right);

    public readonly bool Equals(Floats21 other) => this[..].SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is Floats21 other && Equals(other);

    public override readonly int GetHashCode() => HashCode.Combine(this[0], this[1]);
}
