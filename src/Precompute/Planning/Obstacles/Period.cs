namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>From one time to another, both included. Either may be infinite.</summary>
internal readonly record struct Period(double FromS, double UntilS)
{
    public static Period Always { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsEmpty => !(FromS <= UntilS) || double.IsPositiveInfinity(FromS) || double.IsNegativeInfinity(UntilS);

    public bool Holds(double timeS) => timeS >= FromS && timeS <= UntilS;

    public Period Within(Period other) => new(Math.Max(FromS, other.FromS), Math.Min(UntilS, other.UntilS));

    public Period After(double delayS) => new(FromS + delayS, UntilS + delayS);
}
