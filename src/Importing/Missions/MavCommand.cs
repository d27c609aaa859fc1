namespace SafePath.Importing.Missions;

/// <summary>The MAV_CMD values that an import acts on.</summary>
internal enum MavCommand
{
    None = 0,
    Waypoint = 16,
    LoiterTurns = 18,
    LoiterTime = 19,
    ReturnToLaunch = 20,
    Land = 21,
    TakeOff = 22,
    LoiterToAltitude = 31,
    Delay = 93,
    Jump = 177,
    ChangeSpeed = 178,
    JumpTag = 600,
    JumpToTag = 601,
    FenceReturnPoint = 5000,
    InclusionVertex = 5001,
    ExclusionVertex = 5002,
    InclusionCircle = 5003,
    ExclusionCircle = 5004,
    RallyPoint = 5100,
}

internal static class MavCommands
{
    /// <summary>Other commands may carry a position too, and it is no waypoint.</summary>
    public static bool HasPosition(this MavCommand command) => command is MavCommand.Waypoint or MavCommand.LoiterTurns
        or MavCommand.LoiterTime or MavCommand.Land or MavCommand.TakeOff or MavCommand.LoiterToAltitude;

    /// <summary>MAVLink numbers the commands that move a vehicle up to 95. A region of interest and a delay are among them.</summary>
    public static bool IsNavigation(this MavCommand command) => (int)command is <= 95 and not (80 or 93);

    /// <summary>What a command is, if it is known to leave a multicopter's path as it is.</summary>
    public static string? Harmless(this MavCommand command) => (int)command switch
    {
        200 or 202 or 203 or 206 or 214 or 260 or (>= 529 and <= 534) or (>= 2000 and <= 2005) or 2010 or (>= 2500 and <= 2503) or 2800 =>
            "a camera command",
        204 or 205 or 220 or 1000 or 1001 => "a gimbal command",
        80 or (>= 195 and <= 198) or 201 => "a region of interest",
        (>= 181 and <= 184) or 187 => "a servo or relay command",
        211 or 216 or 405 or 406 or 42600 => "a command to a gripper, sprayer, light or winch",
        115 => "a change of heading",
        112 or 114 or 4501 => "a condition that delays later commands",
        188 or 189 => "a marker for the autopilot's own return",
        207 => "a switch for the autopilot's fence",
        215 => "a setting for resuming the mission",
        2510 or 2511 => "a logging command",
        2520 => "a landing gear command",
        _ => null,
    };

    /// <summary>Why any other command cannot be honoured, and the remedy.</summary>
    public static string Objection(this MavCommand command) => (int)command switch
    {
        17 => "loiters without end, and a plan must end. Use a timed loiter, or land",
        82 or 36 => "flies a curve (a spline or an arc) whose shape the autopilot chooses. Use plain waypoints",
        84 or 85 or 3000 => "belongs to a VTOL mission, and only multicopters fly routes",
        23 or 24 => "takes off or lands in a local frame, which has no place on Earth. Use a plain take-off or landing",
        30 or 83 or 113 or 186 => "changes height at no stated place. Use a waypoint at the new height",
        34 or 35 => "flies an orbit or a figure of eight. Use loiter turns with a radius, or waypoints",
        94 or 30001 or 30002 => "goes to place a payload by a path that the file does not hold. Use waypoints and a hold",
        179 => "moves the home, and with it later heights and the return. Remove it, and set the planned home",
        185 or 208 or 400 => "can stop the motors or open a parachute. Remove it",
        25 or 32 or 33 or 92 or 176 or (>= 190 and <= 193) or 224 or 252 or 262 or 42702 =>
            "hands the flight to another mode, target or program. Remove it",
        _ => "is not known to leave the path as it is. Remove it",
    };
}
