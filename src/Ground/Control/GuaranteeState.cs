namespace SafePath.Ground.Control;

/// <summary>What the ground knows of the guarantee that a vehicle stays in its tube.</summary>
public enum GuaranteeState
{
    /// <summary>No flight is under way or behind it, or the flight never had one.</summary>
    None,

    /// <summary>The vehicle said so, in a status that is provably fresh.</summary>
    Held,

    /// <summary>No status is young enough to tell.</summary>
    Unknown,

    /// <summary>The vehicle said so, which is final for the flight. A planned stop does too: see <see cref="StopState"/>.</summary>
    Lost,
}
