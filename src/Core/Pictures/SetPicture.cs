using SafePath.Core.Frames;

namespace SafePath.Core.Pictures;

/// <summary>A part of the plane: the points that an odd number of its closed rings go round.</summary>
public sealed record Shape(IReadOnlyList<Enu[]> RingsM);

/// <summary>A backward reachable set at one plan time, and the obstacles that other vehicles induce then.</summary>
public sealed record SetFrame(double TimeS, Shape Set, Shape Obstacles);

/// <summary>One vehicle's backward reachable set through time. It illustrates a plan, and no guarantee rests on it.</summary>
/// <param name="Frames">In order of time, from the departure or the start of the cruise.</param>
public sealed record SetPicture(int VehicleId, IReadOnlyList<SetFrame> Frames)
{
    public required double CellM { get; init; }

    /// <summary>
    /// The grid's headings, for a unicycle's own set sliced at its start heading. Null for the set of a point that may move in any
    /// direction.
    /// </summary>
    public required int? Headings { get; init; }

    /// <summary>How fast the set can grow: the top speed, less any wind that the method allows for.</summary>
    public required double SpeedMps { get; init; }

    /// <summary>The vehicle's own tube, which grows every obstacle and shrinks the goal.</summary>
    public required double RadiusM { get; init; }
}
