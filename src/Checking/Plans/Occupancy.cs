using SafePath.Checking.Plans.Geometry;
using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Checking.Plans;

/// <summary>What a vehicle claims for a while: a cylinder on an arc, or a set, whose arc only stands at its height.</summary>
internal sealed class Stretch(Arc arc, Cylinder cylinder, Cluster? set = null)
{
    public Arc Arc { get; } = arc;

    public Cylinder Cylinder => cylinder;

    public Cluster? Set => set;

    /// <summary>Holds the arc or the set, without the cylinder.</summary>
    public Box Bounds { get; } =
        set is null ? arc.Bounds() : new Box(set.Bounds.LowM + arc.Start.PositionM, set.Bounds.HighM + arc.Start.PositionM);

    /// <summary>The point of the arc, or the middle of one piece of the set.</summary>
    public Enu PlaceM(Cluster? piece, double timeS) => Arc.At(timeS).PositionM + (piece?.At(timeS).Tight().CentreM() ?? default);
}

/// <summary>The space that one vehicle claims while it exists.</summary>
/// <param name="stretches">In order of time, with no gaps.</param>
/// <param name="undisturbed">The flight that goes with a set.</param>
internal sealed class Occupancy(FlightPlan plan, Stretch[] stretches, Occupancy? undisturbed = null)
{
    public FlightPlan Plan => plan;

    public Stretch[] Stretches => stretches;

    public double FromS => stretches[0].Arc.FromS;

    public double UntilS => stretches[^1].Arc.UntilS;

    public bool IsSet => undisturbed is not null;

    /// <summary>Its arcs are the reference, or the undisturbed flight.</summary>
    public Occupancy Flight => undisturbed ?? this;

    /// <summary>Holds every arc or set, without the cylinders.</summary>
    public Box Bounds { get; } = stretches.Select(stretch => stretch.Bounds).Aggregate((a, b) => a.With(b));

    public Cylinder Widest { get; } =
        new(stretches.Max(stretch => stretch.Cylinder.RadiusM), stretches.Max(stretch => stretch.Cylinder.HalfHeightM));
}
