namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>What a reference must keep the separation from at one instant: all within a radius of a line, between two heights.</summary>
/// <param name="MeetsReserve">It is the vehicle's reserve that must keep clear. The radius then leaves that of the reserve out.</param>
internal readonly record struct Solid(Line Line, double RadiusM, double LowM, double HighM, bool MeetsReserve = false)
{
    /// <summary>Negative between its two heights.</summary>
    public double AboveM(double heightM) => Math.Max(LowM - heightM, heightM - HighM);
}
