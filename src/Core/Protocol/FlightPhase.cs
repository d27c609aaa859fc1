namespace SafePath.Core.Protocol;

// These numbers are on the wire and in logs: add new ones, change none.

public enum FlightPhase : byte
{
    Idle = 0,

    /// <summary>A start is accepted, and nothing has been sent to the autopilot yet.</summary>
    Countdown = 1,
    Arming = 2,

    /// <summary>The autopilot's own loop lifts the vehicle to the hand-over height.</summary>
    TakingOff = 3,

    /// <summary>The tracking law flies, and is bringing the error into its set.</summary>
    Capturing = 4,
    Tracking = 5,

    /// <summary>The autopilot's own loop flies from the hand-over height to the ground.</summary>
    Landing = 6,

    /// <summary>The plan is given up. The vehicle flies its planned stop, or the autopilot is asked to land or disarm.</summary>
    Aborting = 7,

    /// <summary>The pilot or a failsafe has the vehicle. Nothing more is sent until it is disarmed.</summary>
    HandedOver = 8,
}

public enum FlightOutcome : byte
{
    None = 0,
    Arrived = 1,
    LandedEarly = 2,
    HandedOver = 3,

    /// <summary>The vehicle did not leave its pad.</summary>
    Refused = 4,
}
