using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning;

/// <summary>One vehicle among everything that it must avoid. Its tests hold in continuous time, and have the last word in the search.</summary>
internal sealed class Airspace(Flyer flyer, IReadOnlyList<Barrier> barriers, Traffic traffic)
{
    private readonly Occupant _upAndDown = flyer.Occupy(new Cruise(0, flyer.PadM, []));

    public Flyer Flyer { get; } = flyer;

    public IReadOnlyList<Barrier> Barriers { get; } = barriers;

    public Traffic Traffic { get; } = traffic;

    /// <summary>Whether the vehicle can wait on its pad, then climb so as to start its cruise at this time.</summary>
    public bool CanClimb(double cruiseFromS) => Traffic.Conflict(_upAndDown with { DelayS = cruiseFromS }, untilS: cruiseFromS) is null;

    /// <summary>Whether the vehicle can descend from this time, and stay on the spot for ever.</summary>
    public bool CanLand(Enu spotM, double cruiseUntilS) =>
        cruiseUntilS <= Flyer.DeadlineS
        && Traffic.Conflict(_upAndDown with { DelayS = cruiseUntilS, OffsetM = spotM - Flyer.PadM }, fromS: cruiseUntilS) is null;

    /// <summary>The name of something that the flight comes too near, if there is any.</summary>
    public string? Blocker(Cruise cruise)
    {
        Occupant own = Flyer.Occupy(cruise);
        return Barriers.FirstOrDefault(barrier => barrier.Stops(own))?.Name ?? Traffic.Conflict(own)?.Name;
    }

    /// <summary>The distance to the nearest barrier, or a lower bound on it that exceeds <paramref name="enoughM"/>.</summary>
    public double ClearanceM(Enu pointM, double enoughM)
    {
        double leastM = double.PositiveInfinity;
        for (int i = 0; i < Barriers.Count; i++)
        {
            leastM = Math.Min(leastM, Barriers[i].ClearanceM(pointM, enoughM));
        }

        return leastM;
    }
}
