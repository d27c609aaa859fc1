using System.Buffers.Binary;

namespace SafePath.Core.Protocol;

/// <summary>Vehicle to ground, several times a second, in a MAVLink TUNNEL. What it says of a flight stays until the next start.</summary>
/// <param name="Blocker">Why a start would be refused now.</param>
/// <param name="StartRefusal">Why the last start was refused.</param>
/// <param name="PlanId">The stored plan, or zero.</param>
/// <param name="FleetStartUnixUs">The last start accepted, or zero.</param>
/// <param name="PlanMinusBootS">Added to the autopilot's time since boot, it gives the plan time by which this vehicle flies.</param>
/// <param name="Cause">The highest ranked reason why the guarantee was lost.</param>
public readonly record struct VehicleStatus(
    FlightPhase Phase,
    Blocker Blocker,
    Blocker StartRefusal,
    FlightOutcome Outcome,
    bool GuaranteeHeld,
    UInt128 PlanId,
    long FleetStartUnixUs,
    double PlanMinusBootS,
    Cause Cause = Cause.None,
    Warnings Warnings = Warnings.None,
    Margins Margins = default)
{
    public const ushort PayloadType = 0x8532;
    public const int Length = 41 + Margins.Length;

    private const byte FormatVersion = 1;

    /// <summary>A status may end here, before the cause. Readers ignore what they do not know, so fields are added at the end.</summary>
    private const int ShortLength = 38;

    /// <summary>A service that has stalled, died or lost its link cannot take back a guarantee, so its word lasts only this long.</summary>
    public static TimeSpan GoodFor { get; } = TimeSpan.FromSeconds(0.5);

    public static VehicleStatus? Read(ReadOnlySpan<byte> payload) => payload.Length >= ShortLength && payload[0] == FormatVersion
        ? new VehicleStatus(
            (FlightPhase)payload[1],
            (Blocker)payload[2],
            (Blocker)payload[3],
            (FlightOutcome)payload[4],
            payload[5] == 1,
            BinaryPrimitives.ReadUInt128BigEndian(payload[6..]),
            BinaryPrimitives.ReadInt64LittleEndian(payload[22..]),
            BinaryPrimitives.ReadDoubleLittleEndian(payload[30..]),
            payload.Length < Length ? Cause.None : (Cause)payload[38],
            payload.Length < Length ? Warnings.None : (Warnings)BinaryPrimitives.ReadUInt16LittleEndian(payload[39..]),
            payload.Length < Length ? default : Margins.Read(payload[41..]))
        : null;

    public void Write(Span<byte> payload)
    {
        ReadOnlySpan<byte> head =
            [FormatVersion, (byte)Phase, (byte)Blocker, (byte)StartRefusal, (byte)Outcome, GuaranteeHeld ? (byte)1 : (byte)0];
        head.CopyTo(payload);
        BinaryPrimitives.WriteUInt128BigEndian(payload[6..], PlanId);
        BinaryPrimitives.WriteInt64LittleEndian(payload[22..], FleetStartUnixUs);
        BinaryPrimitives.WriteDoubleLittleEndian(payload[30..], PlanMinusBootS);
        payload[38] = (byte)Cause;
        BinaryPrimitives.WriteUInt16LittleEndian(payload[39..], (ushort)Warnings);
        Margins.Write(payload[41..]);
    }
}
