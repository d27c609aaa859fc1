namespace SafePath.Checking.Tables;

internal enum Tactic
{
    /// <summary>Pushes where the table's own value rises most.</summary>
    WorstCase,

    /// <summary>Pushes the way that the error is moving, to excite any resonance.</summary>
    Pumping,

    /// <summary>Holds until the error has settled on one side, reverses, and so on: the classic way to a large overshoot.</summary>
    Switching,

    Random,
}
