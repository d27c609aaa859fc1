using System.Buffers.Binary;
using SafePath.Core.Plans;

namespace SafePath.Core.Protocol;

/// <summary>Ground to vehicle: fly this plan, with the fleet's first departure at this time. It travels in a MAVLink TUNNEL.</summary>
/// <param name="PlanId">See <see cref="IdOf"/>.</param>
public readonly record struct StartOrder(UInt128 PlanId, long FleetStartUnixUs)
{
    public const ushort PayloadType = 0x8531;
    public const int Length = 25;

    /// <summary>The least notice before a vehicle's departure: it needs this long to enter Offboard and arm.</summary>
    public const double NoticeS = 7;

    private const byte FormatVersion = 1;

    public static UInt128 IdOf(ReadOnlySpan<byte> planFile) =>
        BinaryPrimitives.ReadUInt128BigEndian(Convert.FromHexString(FlightPlanFile.IdOf(planFile)));

    public static StartOrder? Read(ReadOnlySpan<byte> payload) => payload.Length >= Length && payload[0] == FormatVersion
        ? new StartOrder(BinaryPrimitives.ReadUInt128BigEndian(payload[1..]), BinaryPrimitives.ReadInt64LittleEndian(payload[17..]))
        : null;

    public void Write(Span<byte> payload)
    {
        payload[0] = FormatVersion;
        BinaryPrimitives.WriteUInt128BigEndian(payload[1..], PlanId);
        BinaryPrimitives.WriteInt64LittleEndian(payload[17..], FleetStartUnixUs);
    }
}
