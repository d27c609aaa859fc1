using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Flight.Multicopters;

/// <summary>The only model that the published service holds.</summary>
internal sealed class MulticopterModel : IVehicleModel
{
    /// <summary>A cause comes before its effects: a poor receiver also puts the vehicle off its pad.</summary>
    private readonly Check[][] _checks = BoardRules.Lists(
    [
        Check.Autopilot, Check.VehicleType, Check.Disarmed, Check.Plan, Check.Estimator, Check.Utc, Check.State, Check.StatePeriod,
        Check.Origin, Check.GpsFix, Check.ReceiverAccuracy, Check.ReceiverHeightAccuracy, Check.Pad, Check.Altitude, Check.Landed,
        Check.HorizontalAccuracy, Check.VerticalAccuracy, Check.Latency, Check.ModePeriod, Check.Clock, Check.Battery,
        .. Preflight.OfParameters, Check.PositionGain,
    ]);

    private MulticopterModel()
    {
    }

    public static MulticopterModel Instance { get; } = new();

    public string Name => MulticopterProfile.ModelName;

    public Blocker WrongModel => Blocker.UnicycleTableOnMulticopter;

    public ReadOnlySpan<Check> Checks(BoardParts fitted) => _checks[(int)fitted];

    public TrackingTable ReadTable(byte[] content, string source) => MulticopterTable.Read(content, source);

    public (FlightPlan Plan, string TableId) ReadPlan(byte[] content, string source)
    {
        MulticopterPlan plan = FlightPlanFile.DecodeMulticopter(content, source);
        return (plan, plan.TableId);
    }

    public (Mission Mission, IReadOnlyList<string> Violations) Join(UInt128 planId, FlightPlan plan, TrackingTable table)
    {
        var mission = new MulticopterMission(planId, (MulticopterPlan)plan, (MulticopterTable)table);
        return (mission, PlanRules.Violations(mission.Plan, mission.Table));
    }
}
