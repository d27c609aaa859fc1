using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Onboard.Flight;

namespace SafePath.Sitl.Faults;

/// <summary>Refuses, before anything is started, a fault that cannot be injected.</summary>
internal static class FaultRules
{
    private const int MostIdsListed = 12;

    private static readonly FaultKind[] OnPx4 =
    [
        FaultKind.LinkLoss, FaultKind.StalePosition, FaultKind.ServiceCrash, FaultKind.PilotTakeover, FaultKind.GpsLoss,
        FaultKind.LowBattery, FaultKind.Overwind, FaultKind.ClockStep, FaultKind.Abort, FaultKind.AbortAll,
    ];

    public static void Require(FleetPlan fleet, SitlOptions options)
    {
        if (Mistake(fleet, options) is { } mistake)
        {
            throw new InputException(mistake);
        }

        if (options.Fault is { } kind && Obstacle(kind, [.. FleetFaults.Candidates(fleet, options)], options) is { } text)
        {
            throw new RefusalException(text);
        }
    }

    private static string? Mistake(FleetPlan fleet, SitlOptions options)
    {
        if (options.Fault is null)
        {
            return options is { FaultVehicleId: null, FaultAtS: null } ? null : "--fault-vehicle and --fault-at need --fault.";
        }

        PlannedMulticopter[] candidates = [.. FleetFaults.Candidates(fleet, options)];
        if (options.FaultVehicleId is { } id && candidates is [])
        {
            int[] ids = [.. fleet.Vehicles.Select(vehicle => vehicle.Task.Id)];
            return ids.Contains(id)
                ? $"Vehicle {id} is a unicycle, and a fault strikes only a multicopter."
                : $"--fault-vehicle is {id}, but the plan has no such vehicle. Its ids are {string.Join(", ", ids.Take(MostIdsListed))}"
                    + (ids.Length > MostIdsListed ? $" and {ids.Length - MostIdsListed} more." : ".");
        }

        if (options is { Fault: FaultKind.NoStart, FaultAtS: not null })
        {
            return "--fault no-start has no instant, since the start is never sent. Leave out --fault-at.";
        }

        if (candidates is [] || candidates.Any(each => FleetFaults.Allows(fleet, each, options)))
        {
            return null;
        }

        var (fromS, untilS) = candidates.Select(each => FleetFaults.Span(fleet, each, options.Fault)).MaxBy(span => span.UntilS);
        string whom = candidates is [var only] ? $"vehicle {only.Task.Id}" : "this fleet";
        return $"--fault-at is {options.FaultAtS}, but a fault can strike {whom} only from {Math.Ceiling(10 * fromS) / 10} s "
            + $"to {Math.Floor(10 * untilS) / 10} s of plan time, which is from the countdown until just after the landing.";
    }

    private static string? Obstacle(FaultKind kind, PlannedMulticopter[] targets, SitlOptions options) =>
        targets is []
            ? "A fault hits a multicopter, and this fleet has none. Leave out --fault, or plan with multicopter profiles."
        : options.Onboard is not null
            ? "Faults are injected only into the simulator's own service. Leave out --fault or --onboard."
        : options.Controller != Controller.Table
            ? "The autopilot's own loop has no guarantee for a fault to break. Leave out --fault or --controller autopilot."
        : options.Px4BuildDir is not null && !OnPx4.Contains(kind)
            ? $"--fault {kind.Name()} cannot be injected on real PX4. Leave out --px4 to fly it on the built-in simulator, or choose "
                + $"one of {string.Join(", ", OnPx4.Select(each => each.Name()))}."
        : kind == FaultKind.Overwind && targets[0].Task.Profile.DragPerS < FaultDraw.LeastDragPerS
            ? $"Vehicle {targets[0].Task.Id} has a dragPerS under {FaultDraw.LeastDragPerS}, so no real wind is too much for it. "
                + "Choose another fault."
        : null;
}
