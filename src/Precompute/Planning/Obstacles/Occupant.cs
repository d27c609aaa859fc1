using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>An upright cylinder that follows a path, and stands at its ends before and after.</summary>
internal sealed record Occupant(string Name, Trajectory Path, Tube Tube) : INeighbour
{
    /// <summary>Between this and <see cref="NarrowUntilS"/> the radius is the tube's, and otherwise the column's.</summary>
    public double NarrowFromS { get; init; }

    public double NarrowUntilS { get; init; }

    public bool IsParked { get; init; }

    public double SinceS { get; init; } = double.NegativeInfinity;

    public double UntilS { get; init; } = double.PositiveInfinity;

    public double HalfHeightM => Tube.HalfHeightM;

    public double WidestRadiusM => Tube.ColumnRadiusM;

    /// <summary>Added to all its times, so that one path can be tried at many.</summary>
    public double DelayS { get; init; }

    /// <summary>Added to all its positions.</summary>
    public Enu OffsetM { get; init; }

    /// <summary>Null unless its stops must be kept clear too.</summary>
    public Stopper? Stopper { get; init; }

    /// <summary>The longest of its stages while it moves sideways.</summary>
    public double StageS { get; init; } = 0.25;

    public double LargestAccelMps2 { get; } = Path.Knots.Max(knot => knot.AccelMps2.Length);

    public double FirstChangeS => !IsParked ? Path.StartS + DelayS : double.IsFinite(SinceS) ? SinceS : double.PositiveInfinity;

    public double LastChangeS => IsParked ? SinceS : Path.EndS + DelayS;

    public ReferenceState At(double timeS)
    {
        ReferenceState state = Path.At(timeS - DelayS);
        return state with { PositionM = state.PositionM + OffsetM };
    }

    public (Enu CentreM, double SpeedMps) Motion(double timeS)
    {
        var (positionM, velocityMps, _) = At(timeS);
        return (positionM, velocityMps.Length);
    }

    public double RadiusM(double timeS) =>
        timeS >= NarrowFromS + DelayS && timeS < NarrowUntilS + DelayS ? Tube.RadiusM : Tube.ColumnRadiusM;

    public bool IsMoving(double timeS) => !IsParked && timeS >= FirstChangeS && timeS < LastChangeS;

    public double NextBreakS(double timeS)
    {
        double nextS = double.PositiveInfinity;
        foreach (double breakS in (ReadOnlySpan<double>)[FirstChangeS, NarrowFromS + DelayS, NarrowUntilS + DelayS, LastChangeS])
        {
            nextS = breakS > timeS ? Math.Min(nextS, breakS) : nextS;
        }

        return nextS;
    }

    public IEnumerable<Stage> Stages(Period part) => new Staging(this).Cut(part.Within(new Period(SinceS, UntilS)));

    /// <summary>Whether its cylinder meets the barrier at any instant.</summary>
    public bool Meets(Barrier barrier) => FirstContactS(barrier) is not null;

    /// <summary>Two upright prisms are apart while they are apart sideways or in height, so each step is the longer of the two.</summary>
    public double? FirstContactS(Barrier barrier)
    {
        for (double timeS = FirstChangeS; double.IsFinite(timeS);)
        {
            var (positionM, velocityMps, _) = At(timeS);
            double roomM = barrier.ClearanceM(positionM, 2 * Tube.ColumnRadiusM) - RadiusM(timeS) - Traffic.SpareM;
            double headroomM = barrier.GapM(positionM.Up - HalfHeightM, positionM.Up + HalfHeightM) - Traffic.SpareM;
            if (Math.Max(roomM, headroomM) < Traffic.SpareM)
            {
                return timeS;
            }

            double StepS(double leftM, double speedMps) => leftM > 0 ? Traffic.SafeStepS(leftM, speedMps, LargestAccelMps2) : 0;
            double stepS = IsMoving(timeS)
                ? Math.Max(StepS(roomM, velocityMps.HorizontalLength), StepS(headroomM, Math.Abs(velocityMps.Up)))
                : double.PositiveInfinity;
            timeS = Math.Min(timeS + stepS, NextBreakS(timeS));
        }

        return null;
    }
}
