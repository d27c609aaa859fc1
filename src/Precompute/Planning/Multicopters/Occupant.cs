using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>An upright cylinder that follows a path, and stands at its ends before and after.</summary>
/// <param name="Name">As a refusal would name it.</param>
internal sealed record Occupant(string Name, Trajectory Path, Tube Tube)
{
    /// <summary>Between this and <see cref="NarrowUntilS"/> the radius is the tube's, and otherwise the column's.</summary>
    public double NarrowFromS { get; init; }

    public double NarrowUntilS { get; init; }

    public bool IsParked { get; init; }

    /// <summary>It is not there before this.</summary>
    public double SinceS { get; init; } = double.NegativeInfinity;

    /// <summary>Added to all its times, so that one path can be tried at many.</summary>
    public double DelayS { get; init; }

    /// <summary>Added to all its positions.</summary>
    public Enu OffsetM { get; init; }

    public double LargestAccelMps2 { get; } = Path.Knots.Max(knot => knot.AccelMps2.Length);

    /// <summary>Nothing about it changes before this. Infinite if nothing ever does.</summary>
    public double FirstChangeS => !IsParked ? Path.StartS + DelayS : double.IsFinite(SinceS) ? SinceS : double.PositiveInfinity;

    /// <summary>Nothing about it changes after this.</summary>
    public double LastChangeS => IsParked ? SinceS : Path.EndS + DelayS;

    public ReferenceState At(double timeS)
    {
        ReferenceState state = Path.At(timeS - DelayS);
        return state with { PositionM = state.PositionM + OffsetM };
    }

    /// <summary>The radius from this instant until <see cref="NextBreakS"/>.</summary>
    public double RadiusM(double timeS) =>
        timeS >= NarrowFromS + DelayS && timeS < NarrowUntilS + DelayS ? Tube.RadiusM : Tube.ColumnRadiusM;

    public bool IsMoving(double timeS) => !IsParked && timeS >= FirstChangeS && timeS < LastChangeS;

    /// <summary>The next time at which it starts, stops or changes its radius.</summary>
    public double NextBreakS(double timeS)
    {
        double nextS = double.PositiveInfinity;
        foreach (double breakS in (ReadOnlySpan<double>)[FirstChangeS, NarrowFromS + DelayS, NarrowUntilS + DelayS, LastChangeS])
        {
            nextS = breakS > timeS ? Math.Min(nextS, breakS) : nextS;
        }

        return nextS;
    }
}
