using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Sitl.Unicycles.Service;

/// <summary>
/// All that the onboard service needs to fly the simulator's unicycle. <see cref="Onboard.Logging.Replay"/> finds it by name.
/// </summary>
internal sealed class UnicycleModel : ISimulatedModel
{
    /// <summary>The kinematic vehicle has no GPS, battery or parameters, and keeps the control rate only from its departure on.</summary>
    private readonly Check[][] _checks = BoardRules.Lists(
    [
        Check.Autopilot, Check.VehicleType, Check.Disarmed, Check.Plan, Check.Estimator, Check.Utc, Check.State, Check.Origin, Check.Pad,
        Check.Altitude,
    ]);

    private UnicycleModel()
    {
    }

    public static UnicycleModel Instance { get; } = new();

    public string Name => UnicycleProfile.ModelName;

    public Blocker WrongModel => Blocker.MulticopterTableOnUnicycle;

    public IAutopilot? AdapterFor(in Heartbeat heartbeat, IMessageSender sender, Address autopilot) =>
        KinematicHeartbeat.Matches(heartbeat) ? new KinematicAdapter(sender, autopilot) : null;

    public ReadOnlySpan<Check> Checks(BoardParts fitted) => _checks[(int)fitted];

    public TrackingTable ReadTable(byte[] content, string source) => TrackingTable.Decode(content, source);

    public (FlightPlan Plan, string TableId) ReadPlan(byte[] content, string source)
    {
        FlightPlan plan = FlightPlanFile.Decode(content, source);
        return plan is PathPlan { TableId: { } tableId }
            ? (plan, tableId)
            : throw new InputException($"{source}: was planned by the {plan.Method.Name()} method, and only tracking goes onboard.");
    }

    public (Mission Mission, IReadOnlyList<string> Violations) Join(UInt128 planId, FlightPlan plan, TrackingTable table)
    {
        var mission = new UnicycleMission(planId, (PathPlan)plan, (UnicycleTable)table);
        return (mission, PlanRules.Violations(mission.Plan, mission.Table));
    }
}
