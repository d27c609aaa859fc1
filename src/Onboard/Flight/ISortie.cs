using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

/// <summary>One piece of flying. The flight core has at most one, and nothing else commands the autopilot.</summary>
internal interface ISortie
{
    /// <summary>The start that it answers, if it takes one.</summary>
    StartOrder? Order { get; }

    /// <summary>It stands in the way of another start, and of an upload.</summary>
    bool IsUnderWay { get; }

    FlightCommand Step(in Observation seen);

    /// <summary>Adds what it has to say to the status of a vehicle with no sortie.</summary>
    VehicleStatus Report(in VehicleStatus idle, TimeSpan now);
}
