using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Monitoring;

namespace SafePath.Onboard.Flight;

/// <summary>One flight, from an accepted start until its phase is idle again.</summary>
internal interface ISortie
{
    AcceptedStart Start { get; }

    Guarantee Guarantee { get; }

    FlightPhase Phase { get; }

    FlightOutcome Outcome { get; }

    bool GuaranteeHeld { get; }

    Margins Margins { get; }

    FlightCommand Step(in Observation seen);
}
