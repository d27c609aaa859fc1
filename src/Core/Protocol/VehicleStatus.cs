using System.Buffers.Binary;

namespace SafePath.Core.Protocol;

/// <summary>Vehicle to ground, several times a second, in a MAVLink TUNNEL. What it says of a flight stays until the next start.</summary>
/// <param name="Blocker">Why a start would be refused now.</param>
/// <param name="StartRefusal">Why the last start was refused.</param>
/// <param name="PlanId">The stored plan, or zero.</param>
/// <param name="FleetStartUnixUs">The last start accepted, or zero.</param>
/// <param name="PlanMinusBootS">Added to the autopilot's time since boot, it gives the plan time by which this vehicle flies.</param>
/// <param name="Cause">The highest ranked reason why the guarantee was lost, or else why the vehicle stops.</param>
/// <param name="Challenge">Random, and new with each run of the service. An <see cref="Order"/> must name it.</param>
/// <param name="StampUs">The service's monotonic clock. It rises with every status of a run.</param>
/// <param name="LastOrderUs">The latest stamp of a genuine order. The rest of the status shows that order's effect.</param>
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
    Margins Margins = default,
    ulong Challenge = 0,
    long StampUs = 0,
    long LastOrderUs = 0)
{
    public const ushort PayloadType = 0x8532;

    /// <summary>Readers ignore what follows, so fields are added at the end.</summary>
    public const int Length = 85;

    /// <summary>With <see cref="Stop"/>, which the first release neither sends nor reads.</summary>
    public const int LengthWithStop = Length + StopStatus.Length;

    private const byte FormatVersion = 1;

    /// <summary>A service that has stalled, died or lost its link cannot take back a guarantee, so its word lasts only this long.</summary>
    public static TimeSpan GoodFor { get; } = TimeSpan.FromSeconds(0.5);

    /// <summary>
    /// Null unless the vehicle has begun a planned stop. The other members then tell of a flight that has given up its plan and that
    /// plan's tube, so a reader that knows no stops is told nothing false.
    /// </summary>
    public StopStatus? Stop { get; init; }

    public static VehicleStatus? Read(ReadOnlySpan<byte> payload) => payload.Length >= Length && payload[0] == FormatVersion
        ? new VehicleStatus(
            (FlightPhase)payload[1],
            (Blocker)payload[2],
            (Blocker)payload[3],
            (FlightOutcome)payload[4],
            payload[5] == 1,
            BinaryPrimitives.ReadUInt128BigEndian(payload[6..]),
            BinaryPrimitives.ReadInt64LittleEndian(payload[22..]),
            BinaryPrimitives.ReadDoubleLittleEndian(payload[30..]),
            (Cause)payload[38],
            (Warnings)BinaryPrimitives.ReadUInt16LittleEndian(payload[39..]),
            Margins.Read(payload[41..]),
            BinaryPrimitives.ReadUInt64LittleEndian(payload[61..]),
            BinaryPrimitives.ReadInt64LittleEndian(payload[69..]),
            BinaryPrimitives.ReadInt64LittleEndian(payload[77..]))
        {
            Stop = StopStatus.Read(payload[Length..]),
        }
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
        BinaryPrimitives.WriteUInt64LittleEndian(payload[61..], Challenge);
        BinaryPrimitives.WriteInt64LittleEndian(payload[69..], StampUs);
        BinaryPrimitives.WriteInt64LittleEndian(payload[77..], LastOrderUs);
        if (payload.Length >= LengthWithStop)
        {
            Stop.GetValueOrDefault().Write(payload[Length..]);
        }
    }
}
