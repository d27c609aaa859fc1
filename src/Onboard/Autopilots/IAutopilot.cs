using SafePath.Core.Profiles;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots;

/// <summary>
/// Stands between the flight core and one kind of firmware, and owns its modes, parameters, streams, time source and timings.
/// It learns what a firmware offers by asking, since forks and boards differ within a version.
/// </summary>
internal interface IAutopilot
{
    /// <summary>For every frame on the link, whoever sent it.</summary>
    void Handle(Frame frame, TimeSpan now);

    /// <summary>Gives each estimate once. A report that is not renewed becomes unknown.</summary>
    Observation Observe(TimeSpan now);

    void Send(in FlightCommand command, TimeSpan now);

    /// <summary>Asks for whatever keeps the observations coming.</summary>
    /// <param name="state">As just observed.</param>
    /// <param name="profile">Of the plan that is loaded, if one is.</param>
    void Update(TimeSpan now, in AutopilotState state, VehicleProfile? profile);
}
