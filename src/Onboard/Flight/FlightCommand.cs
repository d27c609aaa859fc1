using SafePath.Core.Frames;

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

    /// <summary>Velocity in the vehicle's own frame, where north is forward, with a yaw rate.</summary>
    BodyVelocity,
}

/// <summary>In the autopilot's own frame.</summary>
internal readonly record struct Setpoint(SetpointKind Kind, Ned PositionM, Ned VelocityMps, Ned AccelMps2, double YawRad)
{
    /// <summary>Positive to the right.</summary>
    public double YawRateRadS { get; init; }
}

internal enum AutopilotRequest
{
    None,
    Guided,
    Arm,
    Land,
    Hold,
    Disarm,

    /// <summary>Stop repeating the request before.</summary>
    Withdraw,
}

/// <summary>What the flight core wants sent after one step.</summary>
internal readonly record struct FlightCommand(Setpoint? Setpoint = null, AutopilotRequest Request = AutopilotRequest.None)
{
    /// <summary>If the setpoint has not left by this monotonic time, it must not leave at all.</summary>
    public TimeSpan? SendBy { get; init; }

    /// <summary>No setpoint, and any request that is under way goes on.</summary>
    public static FlightCommand Nothing => default;

    public static FlightCommand Withdraw => new(Request: AutopilotRequest.Withdraw);
}
