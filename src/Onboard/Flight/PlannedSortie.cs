using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Flight;

/// <summary>The flight of a plan, from an accepted start until its phase is idle again. Each model of vehicle has its own.</summary>
internal abstract class PlannedSortie : ISortie
{
    protected PlannedSortie(AcceptedStart start, Action<FlightEvent> announce) =>
        (Start, Announce, Guarantee) = (start, announce, new Guarantee(announce));

    public StartOrder? Order => Start.Order;

    public bool IsUnderWay => Phase != FlightPhase.Idle;

    protected AcceptedStart Start { get; }

    protected Action<FlightEvent> Announce { get; }

    protected Guarantee Guarantee { get; }

    protected abstract FlightPhase Phase { get; }

    protected FlightOutcome Outcome { get; set; }

    protected virtual bool GuaranteeHeld => Guarantee.Held && Outcome != FlightOutcome.Refused;

    protected virtual Margins Margins => default;

    public FlightCommand Step(in Observation seen)
    {
        bool followsPlan = Phase is not (FlightPhase.Idle or FlightPhase.Aborting or FlightPhase.HandedOver);
        if (followsPlan && seen.AbortUs >= Start.Order.StampUs)
        {
            Guarantee.StopOrLose(Cause.Aborted);
        }

        if (IsUnderWay && seen.Sample is { } sample && !Start.HasRebooted(seen))
        {
            Start.Clock.FollowGps(sample.Time, seen.Autopilot);
        }

        return Advance(seen);
    }

    public virtual VehicleStatus Report(in VehicleStatus idle, TimeSpan now) => idle with
    {
        Phase = Phase,
        Outcome = Outcome,
        GuaranteeHeld = GuaranteeHeld,
        FleetStartUnixUs = Start.Order.FleetStartUnixUs,
        PlanMinusBootS = Start.Clock.PlanMinusBootS,
        Cause = Guarantee.Cause,
        Warnings = idle.Warnings | Guarantee.WarningsAt(now),
        Margins = Margins,
    };

    protected abstract FlightCommand Advance(in Observation seen);
}
