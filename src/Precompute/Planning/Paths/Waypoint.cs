using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>A point on a shortest route to the goal.</summary>
/// <param name="Outward">Away from the corner that it rounds. Zero on the goal's rim.</param>
/// <param name="PassM">Beside it, with enough room that a path aimed there clears the corner.</param>
/// <param name="IsTight">Another wall is so near that there is no room to swing wide.</param>
internal sealed record Waypoint(Enu AtM, Enu Outward, Enu PassM, bool IsTight = false)
{
    public double LeftM { get; set; } = double.PositiveInfinity;

    /// <summary>Null on the goal's rim.</summary>
    public Waypoint? Next { get; set; }
}
