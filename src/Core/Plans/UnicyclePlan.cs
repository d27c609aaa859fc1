using SafePath.Core.Frames;
using SafePath.Core.Unicycles;

namespace SafePath.Core.Plans;

/// <summary>A unicycle's level flight. The vehicle exists only between its departure and its arrival.</summary>
public abstract record UnicyclePlan : FlightPlan
{
    private protected UnicyclePlan()
    {
    }

    public required double HeightM { get; init; }

    /// <summary>The reference, or the undisturbed flight.</summary>
    public required ArcPath Path { get; init; }

    public override double DepartS => Path.StartS;

    public override Enu PositionAtM(double timeS) => Path.At(timeS).PositionM with { Up = HeightM };
}

/// <summary>A path to follow: within a table's bound, or, with no table, exactly. The vehicle arrives when the path ends.</summary>
public sealed record PathPlan : UnicyclePlan
{
    /// <summary>The <see cref="Tracking.TrackingTable.Id"/> of the table that tracks the path. Null for the basic method.</summary>
    public required string? TableId { get; init; }

    /// <summary>At least the table's bound. Zero for the basic method.</summary>
    public required double RadiusM { get; init; }

    public override PlanningMethod Method => TableId is null ? PlanningMethod.Basic : PlanningMethod.Tracking;

    public override double ArriveS => Path.EndS;

    public override double TubeRadiusM => RadiusM;
}

/// <summary>A feedback law, and everywhere that it can lead. The vehicle arrives when it first touches its goal.</summary>
public sealed record FeedbackPlan : UnicyclePlan
{
    internal FeedbackPlan(PlanningMethod method, FeedbackLaw law, OccupancySet occupancy) =>
        (Method, Law, Occupancy) = (method, law, occupancy);

    public override PlanningMethod Method { get; }

    /// <summary>The latest arrival, under any disturbance. The undisturbed flight ends sooner.</summary>
    public override double ArriveS => Occupancy.Spans[^1].UntilS;

    /// <summary>The set is no tube. This is how far it reaches from the undisturbed flight, at most.</summary>
    public override double TubeRadiusM => Occupancy.Spans.Max(span => span.Pieces.Max(
        piece => Math.Max(ReachM(piece.From, span.FromS), ReachM(piece.Until, span.UntilS))));

    internal FeedbackLaw Law { get; init; }

    internal OccupancySet Occupancy { get; init; }

    private double ReachM(in Outline outline, double timeS)
    {
        Enu atM = Path.At(timeS).PositionM;
        double mostM = 0;
        for (int side = 0; side < Outline.Sides; side++)
        {
            mostM = Math.Max(mostM, outline[side] - Outline.Normal(side).Dot(atM));
        }

        return mostM / double.CosPi(1.0 / Outline.Sides);
    }
}
