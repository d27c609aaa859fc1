using SafePath.Core.Plans;
using SafePath.Core.Tracking;

namespace SafePath.Onboard.Flight;

/// <summary>A validated plan with its table.</summary>
internal sealed record Mission(UInt128 PlanId, MulticopterPlan Plan, MulticopterTable Table);
