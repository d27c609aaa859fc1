using SafePath.Core.Frames;
using SafePath.Core.Unicycles;

namespace SafePath.Onboard.Flight;

internal enum SetpointKind
{
    /// <summary>The autopilot's own loop, with velocity and acceleration as feed-forward.</summary>
    Position,

    /// <summary>Horizontally the acceleration alone; the autopilot still holds height.</summary>
    Acceleration,

    /// <summary>Holds the horizontal position and sinks at a rate, which is what lets the autopilot detect the ground.</summary>
    Sink,

    /// <summary>Velocity alone.</summary>
    Velocity,
}

/// <summary>In the autopilot's own frame.</summary>
internal readonly record struct Setpoint(SetpointKind Kind, Ned PositionM, Ned VelocityMps, Ned AccelMps2, double YawRad);

internal enum AutopilotRequest
{
    None,
    Guided,
    Arm,
    Land,
    Hold,
    Disarm,

    /// <summary>Land, for the kinematic vehicle: it has no pilot to overrule, and its link loses nothing.</summary>
    LeaveAir,

    /// <summary>Stop repeating the request before.</summary>
    Withdraw,
}

/// <summary>What the flight core wants sent after one step.</summary>
/// <param name="Steering">A unicycle's command, which takes the place of a setpoint.</param>
internal readonly record struct FlightCommand(
    Setpoint? Setpoint = null, AutopilotRequest Request = AutopilotRequest.None, Steering? Steering = null)
{
    public static FlightCommand Withdraw => new(Request: AutopilotRequest.Withdraw);
}
