using SafePath.Core.Profiles;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Checks;

/// <summary>An autopilot's parameters as its adapter judges them. An instance never changes; it is replaced.</summary>
internal interface IAutopilotParameters
{
    /// <summary>The acceleration that the autopilot's own position loop asks for each metre of error.</summary>
    double? StiffnessPerS2 { get; }

    /// <summary>Why a pilot could not safely hand the vehicle over and take it back, in at most 32 characters.</summary>
    string? ObstacleToPilotedFlight { get; }

    /// <param name="check">One of <see cref="Preflight.OfParameters"/>.</param>
    CheckResult Make(Check check, MulticopterProfile? profile);
}
