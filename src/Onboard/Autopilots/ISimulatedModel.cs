using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots;

/// <summary>A model that no real vehicle has. The simulator hands it to the service, so the published program holds none of it.</summary>
internal interface ISimulatedModel : IVehicleModel
{
    /// <summary>Null unless the heartbeat is that of such a vehicle.</summary>
    IAutopilot? AdapterFor(in Heartbeat heartbeat, IMessageSender sender, Address autopilot);
}
