using SafePath.Core.Frames;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>Hazards sorted into slices of time, so that a leg is tested only against those near it then.</summary>
internal sealed class Timetable
{
    private const int MostSlices = 4096;

    private readonly Course _course;
    private readonly double _sliceS;
    private readonly Dictionary<long, (Hazard Hazard, Disc Sweep)[]> _slices = [];

    public Timetable(Course course, IEnumerable<Hazard> hazards, double sliceS)
    {
        (_course, _sliceS) = (course, sliceS);
        Hazards = [.. hazards
            .Where(hazard => hazard.FromS <= course.Around.Task.ArriveByS)
            .OrderByDescending(hazard => hazard.UntilS)];
    }

    /// <summary>Those that can matter, the last to end first.</summary>
    public IReadOnlyList<Hazard> Hazards { get; }

    /// <summary>Between the tube and a hazard. From afar, the distance to its bounds, which costs less.</summary>
    public double RoomM(Hazard hazard, Enu pointM, double timeS)
    {
        if (hazard is not DiscHazard && hazard.Bounds(timeS) is var bounds && GapM(bounds, pointM) is var gapM && gapM > _course.SizeM)
        {
            return gapM;
        }

        return hazard.ClearanceM(pointM, timeS) - _course.RadiusM;
    }

    /// <summary>Roughly, the room around a point at a time, and at most <paramref name="enoughM"/>.</summary>
    public double RoomM(Enu pointM, double timeS, double enoughM)
    {
        foreach (var (_, sweep) in Slice(SliceAt(timeS)))
        {
            enoughM = Math.Min(enoughM, GapM(sweep, pointM));
        }

        return enoughM;
    }

    /// <summary>A hazard that the leg comes too near at some instant, or null.</summary>
    public Hazard? Blocker(Pose from, double startS, Leg leg)
    {
        foreach (var (hazard, fromS, untilS) in Near(from, startS, leg, _course.SpareM))
        {
            for (double timeS = fromS; timeS <= untilS;)
            {
                double roomM = RoomM(hazard, from.After(leg.Steering, timeS - startS).PositionM, timeS);
                if (!(roomM >= _course.SpareM))
                {
                    return hazard;
                }

                double stepS = (roomM - (_course.SpareM / 2)) / (leg.Steering.SpeedMps + hazard.SpeedMps);
                timeS = Math.Max(timeS + stepS, Math.BitIncrement(timeS));
            }
        }

        return null;
    }

    /// <summary>Every stretch of a leg in which a hazard may be within reach of the tube, in order of time for each hazard.</summary>
    public IEnumerable<(Hazard Hazard, double FromS, double UntilS)> Near(Pose from, double startS, Leg leg, double reachM) =>
        Hazards.Count == 0 ? [] : Stretches(from, startS, leg, reachM);

    private IEnumerable<(Hazard, double, double)> Stretches(Pose from, double startS, Leg leg, double reachM)
    {
        double endS = startS + leg.DurationS;
        for (long slice = SliceAt(startS), last = SliceAt(endS); slice <= last; slice++)
        {
            double fromS = Math.Clamp(StartOf(slice), startS, endS), untilS = Math.Clamp(StartOf(slice + 1), startS, endS);
            Enu middleM = from.After(leg.Steering, ((fromS + untilS) / 2) - startS).PositionM;
            double withinM = reachM + (leg.Steering.SpeedMps * (untilS - fromS) / 2);
            foreach (var (hazard, sweep) in Slice(slice))
            {
                if (hazard.FromS <= untilS && hazard.UntilS >= fromS && GapM(sweep, middleM) <= withinM)
                {
                    yield return (hazard, Math.Max(fromS, hazard.FromS), Math.Min(untilS, hazard.UntilS));
                }
            }
        }
    }

    /// <summary>A hazard's clearance may understate its distance, as a square's does off its corner, so the tube counts for more.</summary>
    private double GapM(Disc disc, Enu pointM) => (pointM - disc.CentreM).HorizontalLength - disc.RadiusM - (1.5 * _course.RadiusM);

    private long SliceAt(double timeS) => (long)Math.Floor((timeS - _course.LatestS) / _sliceS);

    private double StartOf(long slice) => _course.LatestS + (slice * _sliceS);

    private (Hazard Hazard, Disc Sweep)[] Slice(long slice) => _slices.TryGetValue(slice, out var known) ? known : Fill(slice);

    private (Hazard Hazard, Disc Sweep)[] Fill(long slice)
    {
        if (_slices.Count == MostSlices)
        {
            _slices.Clear();
        }

        double startS = StartOf(slice), endS = StartOf(slice + 1);
        IEnumerable<Hazard> present = Hazards.TakeWhile(hazard => hazard.UntilS >= startS).Where(hazard => hazard.FromS <= endS);
        return _slices[slice] = [.. present.Select(hazard =>
        {
            double fromS = Math.Max(startS, hazard.FromS), halfS = (Math.Min(endS, hazard.UntilS) - fromS) / 2;
            var (centreM, radiusM) = hazard.Bounds(fromS + halfS);
            return (hazard, new Disc(centreM, radiusM + (hazard.SpeedMps * halfS)));
        })];
    }
}
