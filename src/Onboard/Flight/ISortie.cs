using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

/// <summary>One flight, from an accepted start until its phase is idle again.</summary>
internal interface ISortie
{
    StartOrder Order { get; }

    double PlanMinusBootS { get; }

    FlightPhase Phase { get; }

    FlightOutcome Outcome { get; }

    bool GuaranteeHeld { get; }

    FlightCommand Step(in Observation seen);
}
