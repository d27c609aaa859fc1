using SafePath.Core.Frames;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Planning.Unicycles;

/// <summary>
/// The paper's induced obstacle: where a unicycle at one height must not be because of another vehicle, with the separation
/// included. It exists from one time to another, both included, and may be asked only about those times.
/// </summary>
/// <param name="Name">As a refusal would name it.</param>
/// <param name="SpeedMps">No clearance falls faster than this.</param>
internal abstract record Hazard(string Name, double FromS, double UntilS, double SpeedMps)
{
    public bool ExistsAt(double timeS) => timeS >= FromS && timeS <= UntilS;

    /// <summary>A circle that holds all of it.</summary>
    public abstract Disc Bounds(double timeS);

    /// <summary>A lower bound on the distance from it; negative inside.</summary>
    public abstract double ClearanceM(Enu pointM, double timeS);

    /// <summary>Its convex parts. Given two times, each gives an outline that holds it from the one to the other.</summary>
    public abstract IEnumerable<Func<double, double, MovingOutline>> Parts();
}

/// <summary>A disc around a vehicle whose path is known.</summary>
internal sealed record DiscHazard(string Name, double FromS, double UntilS, double SpeedMps, Func<double, Enu> CentreAtM, double RadiusM)
    : Hazard(Name, FromS, UntilS, SpeedMps)
{
    public override Disc Bounds(double timeS) => new(CentreAtM(timeS).Horizontal, RadiusM);

    public override double ClearanceM(Enu pointM, double timeS) => (pointM - CentreAtM(timeS)).HorizontalLength - RadiusM;

    public override IEnumerable<Func<double, double, MovingOutline>> Parts() => [During];

    private MovingOutline During(double firstS, double lastS)
    {
        // At no more than its speed, the centre cannot stray further than this from steady motion along the chord.
        var (firstM, lastM) = (CentreAtM(firstS).Horizontal, CentreAtM(lastS).Horizontal);
        double strayM = Math.Sqrt(Math.Max(0, Math.Pow(SpeedMps * (lastS - firstS), 2) - (lastM - firstM).Dot(lastM - firstM))) / 2;
        return new MovingOutline(Outline.Around(firstM, RadiusM + strayM), Outline.Around(lastM, RadiusM + strayM));
    }
}

/// <summary>One span of a vehicle's occupancy set, grown by a distance.</summary>
internal sealed record SetHazard(string Name, OccupiedSpan Span, double GrowthM)
    : Hazard(Name, Span.FromS, Span.UntilS, Span.Pieces.Max(piece => EdgeSpeedMps(piece, Span)))
{
    private readonly Disc _bounds = Enclose(Span, GrowthM);

    public static double EdgeSpeedMps(MovingOutline piece, OccupiedSpan span) =>
        Enumerable.Range(0, Outline.Sides).Max(side => Math.Abs(piece.Until[side] - piece.From[side])) / (span.UntilS - span.FromS);

    public override Disc Bounds(double timeS) => _bounds;

    public override double ClearanceM(Enu pointM, double timeS)
    {
        double share = Span.Share(timeS), leastM = double.PositiveInfinity;
        foreach (ref readonly MovingOutline piece in Span.Pieces.AsSpan())
        {
            leastM = Math.Min(leastM, piece.At(share).BeyondM(pointM));
        }

        return leastM - GrowthM;
    }

    public override IEnumerable<Func<double, double, MovingOutline>> Parts() => Span.Pieces.Select(Part);

    private Func<double, double, MovingOutline> Part(MovingOutline piece) => (firstS, lastS) =>
        new MovingOutline(piece.At(Span.Share(firstS)).Grown(GrowthM), piece.At(Span.Share(lastS)).Grown(GrowthM));

    private static Disc Enclose(OccupiedSpan span, double growthM)
    {
        double Reach(int side) => span.Pieces.Max(piece => Math.Max(piece.From[side], piece.Until[side])) + growthM;
        const int Quarter = Outline.Sides / 4;
        var (highM, lowM) = (new Enu(Reach(0), Reach(Quarter)), new Enu(-Reach(2 * Quarter), -Reach(3 * Quarter)));
        return new Disc((lowM + highM) / 2, (highM - lowM).Length / 2);
    }
}
