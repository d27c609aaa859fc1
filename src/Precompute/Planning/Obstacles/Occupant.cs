using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>An upright cylinder that follows a path, and stands at its ends before and after.</summary>
internal sealed record Occupant(string Name, Trajectory Path, Tube Tube) : INeighbour
{
    /// <summary>A climb or a descent is slow, and its stages are this many times as long as the others.</summary>
    private const int UprightStages = 3;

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

    public IEnumerable<Stage> Stages(Period part)
    {
        part = part.Within(new Period(SinceS, UntilS));
        Period before = IsParked ? part : part.Within(Period.Always with { UntilS = FirstChangeS });
        if (before.FromS < before.UntilS)
        {
            yield return Standing(before, Path.StartM);
        }

        for (int knot = 1; !IsParked && knot < Path.Knots.Count; knot++)
        {
            // A stage ends at each knot, so that its jerk is constant.
            var (fromS, untilS) = part.Within(new Period(Path.Knots[knot - 1].TimeS + DelayS, Path.Knots[knot].TimeS + DelayS));
            if (fromS >= untilS)
            {
                continue;
            }

            ReferenceState first = InFlight(fromS);
            double count = StageCount(first, InFlight(untilS), untilS - fromS);
            for (int i = 0; i < count; i++)
            {
                var time = new Period(double.Lerp(fromS, untilS, i / count), double.Lerp(fromS, untilS, (i + 1) / count));
                ReferenceState last = InFlight(time.UntilS);
                yield return Flying(time, first, last);
                first = last;
            }
        }

        if (!IsParked && part.Within(Period.Always with { FromS = LastChangeS }) is var after && after.FromS < after.UntilS)
        {
            yield return Standing(after, Path.EndM);
        }
    }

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

    private double StageCount(in ReferenceState first, in ReferenceState last, double durationS)
    {
        double moveM = (first.VelocityMps.Length + ((first.AccelMps2.Length + last.AccelMps2.Length) * durationS)) * durationS;
        double stageS = Stopper is null ? StageS : Math.Min(StageS, Math.Min(Stopper.LongestStageS(first), Stopper.LongestStageS(last)));
        bool isUpright = first.VelocityMps.HorizontalLength + first.AccelMps2.HorizontalLength + last.AccelMps2.HorizontalLength < 1e-9;
        return moveM < Traffic.SpareM / 10 ? 1 : Math.Ceiling(durationS / (isUpright ? UprightStages * StageS : stageS));
    }

    /// <summary>Rounding must not put an end of the flight on the ground, where it has no speed.</summary>
    private ReferenceState InFlight(double timeS)
    {
        ReferenceState state = Path.At(Math.Clamp(timeS - DelayS, Path.StartS, Path.EndS));
        return state with { PositionM = state.PositionM + OffsetM };
    }

    private Stage Standing(Period time, Enu placeM)
    {
        Enu atM = placeM + OffsetM;
        return new(time, new Line(atM, atM), Tube.ColumnRadiusM, atM.Up - HalfHeightM, atM.Up + HalfHeightM, Stopper?.OnGround(atM.Horizontal));
    }

    private Stage Flying(Period time, in ReferenceState first, in ReferenceState last)
    {
        // A curve leaves its chord by at most an eighth of its acceleration times the square of the duration.
        double sag = Math.Pow(time.UntilS - time.FromS, 2) / 8;
        double asideM = sag * Math.Max(first.AccelMps2.HorizontalLength, last.AccelMps2.HorizontalLength);
        double overM = sag * Math.Max(Math.Abs(first.AccelMps2.Up), Math.Abs(last.AccelMps2.Up));
        double lowM = Math.Min(first.PositionM.Up, last.PositionM.Up) - overM, highM = Math.Max(first.PositionM.Up, last.PositionM.Up) + overM;
        return new Stage(
            time,
            new Line(first.PositionM, last.PositionM),
            Math.Max(RadiusM(time.FromS), RadiusM(time.UntilS)) + asideM,
            lowM - HalfHeightM,
            highM + HalfHeightM,
            Stopper?.Between(time, first, last, highM));
    }
}
