using System.Buffers.Binary;
using SafePath.Core.Plans;

namespace SafePath.Core.Protocol;

/// <summary>Fly this plan, with the fleet's first departure at this time. It travels as a signed <see cref="Order"/>.</summary>
/// <param name="PlanId">See <see cref="IdOf"/>.</param>
/// <param name="StampUs">Its order's. An abort with a later one ends it.</param>
public readonly record struct StartOrder(UInt128 PlanId, long FleetStartUnixUs, long StampUs = 0)
{
    /// <summary>The least notice before a vehicle's departure: it needs this long to change mode and arm.</summary>
    public const double NoticeS = 7;

    /// <summary>An order must not lie in wait, and a vehicle whose clock shows another hour must not take it.</summary>
    public const double LongestWaitS = 600;

    public static UInt128 IdOf(ReadOnlySpan<byte> planFile) =>
        BinaryPrimitives.ReadUInt128BigEndian(Convert.FromHexString(FlightPlanFile.IdOf(planFile)));
}
