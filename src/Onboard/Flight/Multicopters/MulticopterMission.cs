using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Tracking;

namespace SafePath.Onboard.Flight.Multicopters;

internal sealed class MulticopterMission(UInt128 planId, MulticopterPlan plan, MulticopterTable table) : Mission(planId)
{
    public override IVehicleModel Model => MulticopterModel.Instance;

    public override MulticopterPlan Plan { get; } = plan;

    public override MulticopterTable Table { get; } = table;

    /// <summary>The hover begins, in which the law must bring the error into its set.</summary>
    public PlanTime CaptureFrom { get; } = new(plan.TrackFromS - GroundRules.HandOverHoldS(table.Profile));

    public PlanTime TrackFrom => new(Plan.TrackFromS);

    public PlannedStops Stops { get; } = new(plan, table.Profile);

    /// <summary>The radius of the reserve around a vehicle that is at rest.</summary>
    public double RestingReserveM { get; } = new Reserves(table.Profile, plan.Tube).RadiusM(0);

    public PadGlide Glide { get; } = PadGlide.Of(plan, table.Profile, table.BoundM);

    /// <summary>The least column holds an error of the table's bound, and the glide takes up the rest.</summary>
    public override double PadToleranceM => Table.BoundM + Glide.ReachM;

    /// <summary>Heights count from the estimate on the pad, and the tube allows that one navigation error from the plan's ground.</summary>
    public override double AltitudeToleranceM => Table.Profile.NavigationErrorM;

    public override Enu Locate(GeoPoint localOrigin, Ned positionM) =>
        new ScenarioFrame(Plan.Origin).ToEnu(new AutopilotFrame(localOrigin).ToGeo(positionM));

    public override ISortie Begin(AcceptedStart start, Controller controller, Action<FlightEvent> announce) =>
        new MulticopterSortie(this, start, controller, announce);
}
