using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;

namespace SafePath.Onboard.Flight;

/// <summary>A validated plan with its table.</summary>
internal abstract class Mission(UInt128 planId)
{
    public UInt128 PlanId => planId;

    public abstract IVehicleModel Model { get; }

    public abstract FlightPlan Plan { get; }

    public abstract TrackingTable Table { get; }

    public PlanTime Departure => new(Plan.DepartS);

    public PlanTime Arrival => new(Plan.ArriveS);

    /// <summary>How far from its pad the vehicle's estimate may be at the start.</summary>
    public abstract double PadToleranceM { get; }

    /// <summary>The same for its altitude.</summary>
    public abstract double AltitudeToleranceM { get; }

    /// <summary>From the autopilot's own frame to the plan's.</summary>
    public abstract Enu Locate(GeoPoint localOrigin, Ned positionM);

    /// <summary>Why it cannot be flown by this controller, if so.</summary>
    public virtual Blocker Refuses(Controller controller) => Blocker.None;

    public abstract ISortie Begin(AcceptedStart start, Controller controller, Action<FlightEvent> announce);
}
