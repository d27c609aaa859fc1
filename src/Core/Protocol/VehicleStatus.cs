using System.Buffers.Binary;

namespace SafePath.Core.Protocol;

/// <summary>Vehicle to ground, several times a second, in a MAVLink TUNNEL. What it says of a flight stays until the next start.</summary>
/// <param name="Blocker">Why a start would be refused now.</param>
/// <param name="StartRefusal">Why the last start was refused.</param>
/// <param name="PlanId">The stored plan, or zero.</param>
/// <param name="FleetStartUnixUs">The last start accepted, or zero.</param>
/// <param name="PlanMinusBootS">Added to the autopilot's time since boot, it gives the plan time by which this vehicle flies.</param>
public readonly record struct VehicleStatus(
    FlightPhase Phase,
    Blocker Blocker,
    Blocker StartRefusal,
    FlightOutcome Outcome,
    bool GuaranteeHeld,
    UInt128 PlanId,
    long FleetStartUnixUs,
    double PlanMinusBootS)
{
    public const ushort PayloadType = 0x8532;
    public const int Length = 38;

    private const byte FormatVersion = 1;

    public static VehicleStatus? Read(ReadOnlySpan<byte> payload) => payload.Length >= Length && payload[0] == FormatVersion
        ? new VehicleStatus(
            (FlightPhase)payload[1],
            (Blocker)payload[2],
            (Blocker)payload[3],
            (FlightOutcome)payload[4],
            payload[5] == 1,
            BinaryPrimitives.ReadUInt128BigEndian(payload[6..]),
            BinaryPrimitives.ReadInt64LittleEndian(payload[22..]),
            BinaryPrimitives.ReadDoubleLittleEndian(payload[30..]))
        : null;

    public void Write(Span<byte> payload)
    {
        ReadOnlySpan<byte> head =
            [FormatVersion, (byte)Phase, (byte)Blocker, (byte)StartRefusal, (byte)Outcome, GuaranteeHeld ? (byte)1 : (byte)0];
        head.CopyTo(payload);
        BinaryPrimitives.WriteUInt128BigEndian(payload[6..], PlanId);
        BinaryPrimitives.WriteInt64LittleEndian(payload[22..], FleetStartUnixUs);
        BinaryPrimitives.WriteDoubleLittleEndian(payload[30..], PlanMinusBootS);
    }
}
