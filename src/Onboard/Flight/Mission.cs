using SafePath.Core.Plans;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;

namespace SafePath.Onboard.Flight;

/// <summary>A validated plan with its table.</summary>
internal abstract record Mission(UInt128 PlanId)
{
    public abstract FlightPlan Plan { get; }

    public abstract TrackingTable Table { get; }
}

internal sealed record MulticopterMission(UInt128 PlanId, MulticopterPlan Plan, MulticopterTable Table) : Mission(PlanId)
{
    public override MulticopterPlan Plan { get; } = Plan;

    public override MulticopterTable Table { get; } = Table;

    public double HandOverHoldS { get; } = GroundRules.HandOverHoldS(Table.Profile);
}

internal sealed record UnicycleMission(UInt128 PlanId, PathPlan Plan, UnicycleTable Table) : Mission(PlanId)
{
    public override PathPlan Plan { get; } = Plan;

    public override UnicycleTable Table { get; } = Table;
}
