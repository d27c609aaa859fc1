using System.Collections.Concurrent;
using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>Where one vehicle comes too near another.</summary>
/// <param name="TimeS">The instant of its own flight.</param>
/// <param name="OtherS">The instant of the other's. They differ only if one of them has stopped.</param>
internal readonly record struct Contact(INeighbour Other, double TimeS, double OtherS);

/// <summary>The other vehicles, and their stops if the plans are to be fail-safe, as obstacles to the one being planned.</summary>
internal sealed class Traffic(IReadOnlyList<INeighbour> others, double separationM)
{
    /// <summary>
    /// Every flight keeps this much more room than it must. It lets a test in continuous time take steps of finite length.
    /// </summary>
    public const double SpareM = 0.001;

    private readonly ConcurrentDictionary<(int East, int North, int Scale), Trail.Run[]> _tiles = [];

    public IReadOnlyList<INeighbour> Others { get; } = others;

    public double SeparationM => separationM;

    /// <summary>What two vehicles keep between them, with their spare room.</summary>
    public double NeededM => separationM + (2 * SpareM);

    /// <summary>A unicycle may be many times as fast as the multicopter that avoids it.</summary>
    public double FastestPasserMps { get; } = others.OfType<Passer>().Select(passer => passer.FastestMps).DefaultIfEmpty().Max();

    /// <summary>How long a step cannot use up this much room, from this speed and under this acceleration.</summary>
    public static double SafeStepS(double roomM, double speedMps, double accelMps2) =>
        2 * roomM / (speedMps + Math.Sqrt((speedMps * speedMps) + (2 * accelMps2 * roomM)));

    /// <summary>Includes every run that touches the disc, in the order of <see cref="Others"/>.</summary>
    public Trail.Run[] Near(Disc disc)
    {
        // Tiles are at least as wide as the disc's radius, so that few serve all queries.
        int scale = Math.ILogB(disc.RadiusM) + 1;
        double sideM = Math.ScaleB(1, scale);
        var tile = ((int)Math.Floor(disc.CentreM.East / sideM), (int)Math.Floor(disc.CentreM.North / sideM), scale);
        return _tiles.TryGetValue(tile, out Trail.Run[]? runs) ? runs : _tiles[tile] = Collect(tile.Item1, tile.Item2, sideM);
    }

    /// <summary>Books every delay at which the stage could come too near another vehicle, and a little more.</summary>
    public void Book(Stage own, Bookings bookings)
    {
        var reach = own.Bounds with { RadiusM = own.Bounds.RadiusM + NeededM };
        foreach (Trail.Run run in Near(reach))
        {
            if (!run.Bounds.Touches(reach) || (own.Stop is null && Math.Max(run.LowM - own.HighM, own.LowM - run.HighM) >= NeededM))
            {
                continue;
            }

            foreach (Stage other in run.Stages)
            {
                if (other.Bounds.Touches(reach) && own.Clash(other, NeededM) is var clash && clash.FromS <= clash.UntilS)
                {
                    bookings.Add(clash);
                }
            }
        }
    }

    /// <summary>The delays at which this part of a flight is sure to be clear.</summary>
    public Period[] FreeDelays(Occupant own, Period part, Period within)
    {
        var bookings = new Bookings();
        foreach (Stage stage in own.Stages(part))
        {
            Book(stage, bookings);
        }

        return bookings.Free(within);
    }

    /// <summary>Each of the others that this part of a flight comes too near, at least once. No instant is missed.</summary>
    public IEnumerable<Contact> Contacts(Occupant own, Period part) => own.Stopper is null
        ? from other in Others
          let timeS = FirstContactS(own, other, part.FromS, part.UntilS)
          where timeS is not null
          select new Contact(other, timeS.Value, timeS.Value)
        : own.Stages(part).Select(StopContact).OfType<Contact>();

    /// <summary>When two first come too near, if neither stops. It steps only as far as the present gap is sure to last.</summary>
    public double? FirstContactS(Occupant own, INeighbour other, double fromS, double untilS)
    {
        (fromS, untilS) = (Math.Max(fromS, other.SinceS), Math.Min(untilS, other.UntilS));
        double timeS = double.IsFinite(fromS) ? fromS : Math.Min(untilS, Math.Min(own.FirstChangeS, other.FirstChangeS));
        while (timeS <= untilS && double.IsFinite(timeS))
        {
            var (mine, theirs) = (own.Motion(timeS), other.Motion(timeS));
            Enu apartM = mine.CentreM - theirs.CentreM;
            double acrossM = Math.Max(0, apartM.HorizontalLength - own.RadiusM(timeS) - other.RadiusM(timeS));
            if (acrossM < 2 * separationM && (other as Passer)?.SetClearanceM(mine.CentreM, timeS) is { } clearanceM)
            {
                acrossM = Math.Max(acrossM, clearanceM - own.RadiusM(timeS));
            }

            double aboveM = Math.Max(0, Math.Abs(apartM.Up) - own.Tube.HalfHeightM - other.HalfHeightM);
            double roomM = Math.Sqrt((acrossM * acrossM) + (aboveM * aboveM)) - separationM - SpareM;
            if (roomM < SpareM)
            {
                return timeS;
            }

            double stepS = own.IsMoving(timeS) || other.IsMoving(timeS)
                ? SafeStepS(roomM, mine.SpeedMps + theirs.SpeedMps, own.LargestAccelMps2 + other.LargestAccelMps2)
                : double.PositiveInfinity;
            timeS = Math.Min(timeS + stepS, Math.Min(own.NextBreakS(timeS), other.NextBreakS(timeS)));
        }

        return null;
    }

    private Contact? StopContact(Stage own)
    {
        StopCover stop = own.Stop!;
        static double Instant(Period time) => double.IsFinite(time.FromS) ? time.FromS : time.UntilS;
        var reach = own.Bounds with { RadiusM = own.Bounds.RadiusM + NeededM };
        foreach (Trail.Run run in Near(reach))
        {
            bool matters = run.Bounds.Touches(reach)
                && (!stop.IsFlying || run.Matters(own.Time, own.LowM, stop.Reserve, stop.Stopper, NeededM));
            for (int i = 0; matters && i < run.Stages.Length; i++)
            {
                if (run.Stages[i].Bounds.Touches(reach) && own.Clash(run.Stages[i], NeededM).Holds(0))
                {
                    return new Contact(run.Owner, Instant(own.Time), Instant(run.Stages[i].Time));
                }
            }
        }

        return null;
    }

    private Trail.Run[] Collect(int east, int north, double sideM)
    {
        var around = new Disc(sideM * new Enu(east + 0.5, north + 0.5), (1 + Math.Sqrt(0.5)) * sideM);
        List<Trail.Run> runs = [];
        foreach (INeighbour other in Others)
        {
            Trail.Of(other).Collect(around, runs);
        }

        return [.. runs];
    }
}
