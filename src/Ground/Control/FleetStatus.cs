using SafePath.Ground.Fleet;

namespace SafePath.Ground.Control;

/// <summary>What the ground knew of the fleet at one instant. It never changes. The texts are for people, and may be reworded.</summary>
public sealed class FleetStatus
{
    internal FleetStatus(FleetSnapshot seen, IEnumerable<string> linkWarnings)
    {
        Vehicles = [.. seen.Vehicles.Select(vehicle => new VehicleState(vehicle))];
        Alerts = [.. seen.Faults, .. linkWarnings, .. seen.Warnings];
        OrderUnderWay = seen.Operation is { State: OperationState.Running } running ? running.Text : null;
        VehicleState[] fleet = [.. Vehicles.Where(vehicle => vehicle.IsPlanned == Vehicles[0].IsPlanned)];
        IsReady = seen.IsReady;
        IsDown = fleet.Length > 0 && Array.TrueForAll(fleet, vehicle => vehicle.IsDown);
    }

    /// <summary>The plan's vehicles in its order, heard or not, and then any others that were heard.</summary>
    public IReadOnlyList<VehicleState> Vehicles { get; }

    /// <summary>Whether each of the plan's vehicles is ready to start. With no plan, all that were heard count, and one must be.</summary>
    public bool IsReady { get; }

    /// <summary>Whether each of the same vehicles <see cref="VehicleState.IsDown"/>. That is also true before a start.</summary>
    public bool IsDown { get; }

    /// <summary>Where the current order stands, such as "Start confirmed by 3 of 4". Null if none is under way.</summary>
    public string? OrderUnderWay { get; }

    /// <summary>What is wrong with the ground station itself, such as a broken or slow link.</summary>
    public IReadOnlyList<string> Alerts { get; }
}
