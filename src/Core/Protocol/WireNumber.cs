using System.Buffers.Binary;

namespace SafePath.Core.Protocol;

/// <summary>A figure in single precision, with NaN for one that is unknown.</summary>
internal static class WireNumber
{
    public static double? Read(ReadOnlySpan<byte> bytes) =>
        BinaryPrimitives.ReadSingleLittleEndian(bytes) is var value && float.IsNaN(value) ? null : value;

    public static void Write(Span<byte> bytes, params ReadOnlySpan<double?> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes[(4 * i)..], (float)(values[i] ?? double.NaN));
        }
    }
}
