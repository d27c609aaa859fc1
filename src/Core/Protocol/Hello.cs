using System.Buffers.Binary;

namespace SafePath.Core.Protocol;

/// <summary>Ground to every vehicle. It makes PX4 route to the ground, as a heartbeat would, and arms no failsafe there.</summary>
/// <param name="Token">Comes back in the reply.</param>
/// <param name="KeyId">The key that the ground would sign with, or zero.</param>
/// <param name="WantsChecks">The preflight checks take as much of a radio as all else, so they are sent only on request.</param>
public readonly record struct Hello(long Token, ulong KeyId, bool WantsChecks)
{
    public const ushort PayloadType = 0x8535;
    public const int Length = 18;

    /// <summary>With the allowance, which the first release neither sends nor reads.</summary>
    public const int LengthWithAllowance = 20;

    private const byte FormatVersion = 1;

    /// <summary>
    /// What each service that hears this may spend on statuses and check pages, until it is told otherwise. Zero is no limit, and 65535
    /// leaves the limit as it is.
    /// </summary>
    public ushort AllowanceBytesPerS { get; init; }

    public static Hello? Read(ReadOnlySpan<byte> payload) => payload.Length >= Length && payload[0] == FormatVersion
        ? new Hello(
            BinaryPrimitives.ReadInt64LittleEndian(payload[2..]),
            BinaryPrimitives.ReadUInt64BigEndian(payload[10..]),
            (payload[1] & 1) != 0)
        {
            AllowanceBytesPerS =
                payload.Length >= LengthWithAllowance ? BinaryPrimitives.ReadUInt16LittleEndian(payload[Length..]) : default,
        }
        : null;

    public void Write(Span<byte> payload)
    {
        (payload[0], payload[1]) = (FormatVersion, WantsChecks ? (byte)1 : (byte)0);
        BinaryPrimitives.WriteInt64LittleEndian(payload[2..], Token);
        BinaryPrimitives.WriteUInt64BigEndian(payload[10..], KeyId);
        if (payload.Length >= LengthWithAllowance)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(payload[Length..], AllowanceBytesPerS);
        }
    }
}
