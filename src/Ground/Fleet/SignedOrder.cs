using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>An order, signed once and sent until it is answered.</summary>
internal sealed class SignedOrder(Order order, SigningKey key)
{
    /// <summary>An order in this time takes under half of a radio at 57,600 baud.</summary>
    private const double SlotS = 0.05;

    private const double ShortestPeriodS = 0.25;

    private readonly Tunnel _message = Tunnels.Of((ushort)order.Kind, order.Sign(key), Address.Companion(order.SystemId));
    private TimeSpan? _sentAt;
    private bool _hasRepeated;

    public Order Order => order;

    /// <summary>Whether this status was made after the vehicle took the order, or a later one.</summary>
    public bool IsAnsweredBy(in VehicleStatus status) => status.Challenge == order.Challenge && status.LastOrderUs >= order.StampUs;

    /// <summary>A fleet's orders first leave at once. Then they take turns, or a full radio would always drop the same ones.</summary>
    /// <param name="turn">This vehicle's place among those yet to answer, and their number. Each answer shortens the wait.</param>
    public void Repeat(VehicleClient vehicle, (int Place, int Of) turn)
    {
        double waitS = _hasRepeated ? Math.Max(ShortestPeriodS, SlotS * turn.Of) : ShortestPeriodS + (SlotS * turn.Place);
        if (!(vehicle.Now - _sentAt < TimeSpan.FromSeconds(waitS)))
        {
            (_hasRepeated, _sentAt) = (_sentAt is not null, vehicle.Now);
            vehicle.SendOnEveryLink(_message);
        }
    }
}
