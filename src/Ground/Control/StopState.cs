namespace SafePath.Ground.Control;

/// <summary>
/// What the ground knows of a vehicle's planned stop. Its reserve keeps it apart from the others only if the plans are fail-safe.
/// </summary>
public enum StopState
{
    /// <summary>It has not said that it began one.</summary>
    None,

    /// <summary>It is stopping inside its reserve, by a status that is provably fresh.</summary>
    Stopping,

    /// <summary>It is disarmed inside its reserve, which may be on its pad, and it is still heard.</summary>
    Stopped,

    /// <summary>It was inside its reserve, and no status is young enough to tell whether it still is.</summary>
    Unknown,

    /// <summary>It began a stop, and does not vouch for its reserve. That is final for the flight.</summary>
    Lost,
}
