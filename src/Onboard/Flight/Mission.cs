using SafePath.Core.Plans;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;

namespace SafePath.Onboard.Flight;

/// <summary>A validated plan with its table.</summary>
internal abstract record Mission(UInt128 PlanId)
{
    public abstract FlightPlan Plan { get; }

    public abstract TrackingTable Table { get; }

    /// <summary>How far from its pad the vehicle's estimate may be at the start.</summary>
    public virtual double PadToleranceM => Table.BoundM;
}

internal sealed record MulticopterMission(UInt128 PlanId, MulticopterPlan Plan, MulticopterTable Table) : Mission(PlanId)
{
    public override MulticopterPlan Plan { get; } = Plan;

    public override MulticopterTable Table { get; } = Table;

    public double HandOverHoldS { get; } = GroundRules.HandOverHoldS(Table.Profile);

    public PadGlide Glide { get; } = PadGlide.Of(Plan, Table.Profile, Table.BoundM);

    /// <summary>The least column holds an error of the table's bound, and the glide takes up the rest.</summary>
    public override double PadToleranceM => Table.BoundM + Glide.ReachM;
}

internal sealed record UnicycleMission(UInt128 PlanId, PathPlan Plan, UnicycleTable Table) : Mission(PlanId)
{
    public override PathPlan Plan { get; } = Plan;

    public override UnicycleTable Table { get; } = Table;
}
