using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>A departure and the commands that follow it, not yet known to be safe.</summary>
internal sealed record Draft(double StartS, Leg[] Legs)
{
    public double DurationS { get; } = Legs.Sum(leg => leg.DurationS);

    public double EndS => StartS + DurationS;

    public Draft EndingAt(double timeS) => this with { StartS = timeS - DurationS };

    /// <summary>Joins neighbours that have the same command, and drops legs too short to move the clock.</summary>
    public Draft Tidied()
    {
        double leastS = 1e-15 * (Math.Abs(StartS) + DurationS);
        var legs = new List<Leg>();
        foreach (Leg leg in Legs.Where(leg => leg.DurationS > leastS))
        {
            if (legs.Count > 0 && legs[^1].Steering == leg.Steering)
            {
                legs[^1] = leg with { DurationS = legs[^1].DurationS + leg.DurationS };
            }
            else
            {
                legs.Add(leg);
            }
        }

        return new Draft(StartS, [.. legs]);
    }
}
