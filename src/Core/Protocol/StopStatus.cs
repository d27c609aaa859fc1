using System.Buffers.Binary;

namespace SafePath.Core.Protocol;

/// <summary>What a vehicle says of the planned stop that it has begun.</summary>
/// <param name="Cause">Why it stops.</param>
/// <param name="FromS">The plan time at which its reference leaves the plan. No later than the departure if it stays on its pad.</param>
/// <param name="InReserve">The guarantee holds for the stop. Once that is false it stays so, and the status's own cause says why.</param>
public readonly record struct StopStatus(Cause Cause, double FromS, bool InReserve)
{
    internal const int Length = 10;

    internal static StopStatus? Read(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= Length && bytes[0] != 0
        && BinaryPrimitives.ReadDoubleLittleEndian(bytes[2..]) is var fromS && double.IsFinite(fromS)
            ? new StopStatus((Cause)bytes[0], fromS, bytes[1] == 1)
            : null;

    internal void Write(Span<byte> bytes)
    {
        (bytes[0], bytes[1]) = ((byte)Cause, InReserve ? (byte)1 : (byte)0);
        BinaryPrimitives.WriteDoubleLittleEndian(bytes[2..], FromS);
    }
}
