using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace SafePath.Mavlink;

// Fields are copied as they lie in memory: MAVLink is little-endian, like x64 and arm64.

/// <summary>Reads fields in order. Past the end it reads zeros, which undoes MAVLink 2's truncation.</summary>
public ref struct PayloadReader
{
    private ReadOnlySpan<byte> _rest;

    public PayloadReader(ReadOnlySpan<byte> payload) => _rest = payload;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal T Take<T>()
        where T : unmanaged
    {
        var bytes = Next(Unsafe.SizeOf<T>());
        return bytes.Length == Unsafe.SizeOf<T>() ? MemoryMarshal.Read<T>(bytes) : ZeroFilled<T>(bytes);
    }

    internal Quaternion Quaternion()
    {
        var w = Take<float>();
        return new Quaternion(Take<Vector3>(), w);
    }

    internal string Text(int length) => TextUpToNul(Next(length));

    internal static string TextUpToNul(ReadOnlySpan<byte> bytes)
    {
        var end = bytes.IndexOf((byte)0);
        return Encoding.UTF8.GetString(end < 0 ? bytes : bytes[..end]);
    }

    private static T ZeroFilled<T>(ReadOnlySpan<byte> bytes)
        where T : unmanaged
    {
        T value = default;
        bytes.CopyTo(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Next(int length)
    {
        var bytes = _rest[..Math.Min(length, _rest.Length)];
        _rest = _rest[bytes.Length..];
        return bytes;
    }
}

/// <summary>Writes fields in order; each call returns the writer for the next field.</summary>
public readonly ref struct PayloadWriter
{
    private readonly Span<byte> _rest;

    internal PayloadWriter(Span<byte> payload) => _rest = payload;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal PayloadWriter Put<T>(T value)
        where T : unmanaged
    {
        MemoryMarshal.Write(_rest, in value);
        return new PayloadWriter(_rest[Unsafe.SizeOf<T>()..]);
    }

    internal PayloadWriter Quaternion(Quaternion q) => Put(q.W).Put(q.X).Put(q.Y).Put(q.Z);

    /// <summary>Text that does not fit is cut between characters. Text that fills the field has no terminator.</summary>
    internal PayloadWriter Text(string? text, int length)
    {
        Utf8.FromUtf16(text, _rest[..length], out _, out var written);
        _rest[written..length].Clear();
        return new PayloadWriter(_rest[length..]);
    }
}
