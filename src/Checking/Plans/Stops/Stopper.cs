using SafePath.Checking.Margins;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Precompute.Checking;

namespace SafePath.Checking.Plans.Stops;

/// <summary>A multicopter, as one that may have to stop and as one that others must then keep clear of.</summary>
internal sealed class Stopper
{
    /// <param name="occupancy">Reaches from before the fleet's first departure to after its last arrival.</param>
    public Stopper(Occupancy occupancy, MulticopterProfile profile, RampMargins ramp)
    {
        (Plan, Profile, RampS) = ((MulticopterPlan)occupancy.Plan, profile, ramp.RampS);
        Ramps = RampProof.Of(occupancy, profile, ramp);
        Reserves = new ReserveMargins(profile, Plan.Tube, RampS);
        Whole = Chord.Over(occupancy.Stretches, Reserves);
    }

    public MulticopterPlan Plan { get; }

    public MulticopterProfile Profile { get; }

    public double RampS { get; }

    public RampProof Ramps { get; }

    public ReserveMargins Reserves { get; }

    public Chord Whole { get; }

    public PlanSpan Flight => new(Plan.DepartS, Plan.ArriveS);

    /// <summary>
    /// How far its plan's clock can run on from an order to stop. The order is read at the next estimate, and the commands that are
    /// sent by then still act.
    /// </summary>
    public double RunsOnS => MulticopterMargins.LongestStepOf(Profile) + StopRules.LeadS(Profile) + Ramps.WaitS + (RampS / 2);
}
