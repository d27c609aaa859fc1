namespace SafePath.Checking.Tables;

/// <summary>A state of a table's grid, with each axis running from −1 to 1. The default is zero error.</summary>
internal readonly record struct GridPoint(double X, double Y, double Z);

/// <summary>A stored set and its law, with verification's own account of what one control step can do.</summary>
internal interface IStepModel
{
    /// <summary>Two derivations of one limit may differ by this factor in their last digits.</summary>
    const double Rounding = 1 + 1e-9;

    (int X, int Y, int Z) Nodes { get; }

    /// <summary>The set is where the value is at most this.</summary>
    double LevelM { get; }

    /// <summary>The bound that follows from staying in the set.</summary>
    double ImpliedBoundM { get; }

    double ValueM(in GridPoint point);

    /// <summary>Why the bound would not follow if the set held this state, if so. It completes a sentence about the state.</summary>
    string? Objection(in GridPoint point);

    /// <summary>The highest value that the disturbance can reach while the law's command is held for one step.</summary>
    double WorstNextM(in GridPoint point);

    /// <summary>The state in its own units, for messages.</summary>
    string Describe(in GridPoint point);
}
