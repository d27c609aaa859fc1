using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>Cuts a multicopter's flight into stages. One ends at each knot, so that its jerk is constant.</summary>
internal sealed class Staging(Occupant flight)
{
    /// <summary>A climb or a descent is slow, and its stages are this many times as long as the others.</summary>
    private const int UprightStages = 3;

    public IEnumerable<Stage> Cut(Period part)
    {
        Trajectory path = flight.Path;
        Period before = flight.IsParked ? part : part.Within(Period.Always with { UntilS = flight.FirstChangeS });
        if (before.FromS < before.UntilS)
        {
            yield return Standing(before, path.StartM);
        }

        for (int knot = 1; !flight.IsParked && knot < path.Knots.Count; knot++)
        {
            var (fromS, untilS) = part.Within(new Period(path.Knots[knot - 1].TimeS, path.Knots[knot].TimeS).After(flight.DelayS));
            if (fromS >= untilS)
            {
                continue;
            }

            ReferenceState first = At(fromS);
            double count = Count(first, At(untilS), untilS - fromS);
            for (int i = 0; i < count; i++)
            {
                var time = new Period(double.Lerp(fromS, untilS, i / count), double.Lerp(fromS, untilS, (i + 1) / count));
                ReferenceState last = At(time.UntilS);
                yield return Flying(time, first, last);
                first = last;
            }
        }

        Period after = part.Within(Period.Always with { FromS = flight.LastChangeS });
        if (!flight.IsParked && after.FromS < after.UntilS)
        {
            yield return Standing(after, path.EndM);
        }
    }

    /// <summary>Rounding must not put an end of the flight on the ground, where it has no speed.</summary>
    private ReferenceState At(double timeS)
    {
        ReferenceState state = flight.Path.At(Math.Clamp(timeS - flight.DelayS, flight.Path.StartS, flight.Path.EndS));
        return state with { PositionM = state.PositionM + flight.OffsetM };
    }

    private double Count(in ReferenceState first, in ReferenceState last, double durationS)
    {
        double mostMps = first.VelocityMps.Length + ((first.AccelMps2.Length + last.AccelMps2.Length) * durationS);
        if (mostMps * durationS < Traffic.SpareM / 10)
        {
            return 1;
        }

        if (first.VelocityMps.HorizontalLength + first.AccelMps2.HorizontalLength + last.AccelMps2.HorizontalLength < 1e-9)
        {
            return Math.Ceiling(durationS / (UprightStages * flight.StageS));
        }

        double turnS = flight.Stopper is { } stopper ? Math.Min(stopper.LongestStageS(first), stopper.LongestStageS(last)) : flight.StageS;
        return Math.Ceiling(durationS / Math.Min(flight.StageS, turnS));
    }

    private Stage Standing(Period time, Enu placeM)
    {
        Enu atM = placeM + flight.OffsetM;
        var (_, columnM, halfM) = flight.Tube;
        return new Stage(time, new Line(atM, atM), columnM, atM.Up - halfM, atM.Up + halfM, flight.Stopper?.OnGround(atM.Horizontal));
    }

    private Stage Flying(Period time, in ReferenceState first, in ReferenceState last)
    {
        // A curve leaves its chord by at most an eighth of its acceleration times the square of the duration.
        double sag = Math.Pow(time.UntilS - time.FromS, 2) / 8;
        double asideM = sag * Math.Max(first.AccelMps2.HorizontalLength, last.AccelMps2.HorizontalLength);
        double overM = sag * Math.Max(Math.Abs(first.AccelMps2.Up), Math.Abs(last.AccelMps2.Up));
        double lowM = Math.Min(first.PositionM.Up, last.PositionM.Up) - overM;
        double highM = Math.Max(first.PositionM.Up, last.PositionM.Up) + overM;
        return new Stage(
            time,
            new Line(first.PositionM, last.PositionM),
            Math.Max(flight.RadiusM(time.FromS), flight.RadiusM(time.UntilS)) + asideM,
            lowM - flight.HalfHeightM,
            highM + flight.HalfHeightM,
            flight.Stopper?.Between(time, first, last, highM));
    }
}
