using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Unicycles;
using SafePath.Onboard.Flight;

namespace SafePath.Sitl.Unicycles.Service;

internal sealed class UnicycleMission(UInt128 planId, PathPlan plan, UnicycleTable table) : Mission(planId)
{
    public override IVehicleModel Model => UnicycleModel.Instance;

    public override PathPlan Plan => plan;

    public override UnicycleTable Table => table;

    public override double PadToleranceM => table.BoundM;

    public override double AltitudeToleranceM => 0;

    public override Enu Locate(GeoPoint localOrigin, Ned positionM) => new FlatFrame(plan.Origin, localOrigin).ToPlan(positionM);

    public override Blocker Refuses(Controller controller) => controller == Controller.Table ? Blocker.None : Blocker.NoOwnLoop;

    public override ISortie Begin(AcceptedStart start, Controller controller, Action<FlightEvent> announce) =>
        new UnicycleSortie(this, start, announce);
}
