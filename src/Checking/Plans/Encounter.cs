using SafePath.Checking.Plans.Geometry;
using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Checking.Plans;

/// <summary>How near two vehicles come, when, and where each is then.</summary>
internal sealed record Meeting(double DistanceM, double TimeS, Enu FirstM, Enu SecondM);

/// <summary>The search for the closest that two vehicles come while both exist.</summary>
internal sealed class Encounter
{
    private double _cutoffM;
    private Meeting? _closest;

    private Encounter(double cutoffM) => _cutoffM = cutoffM;

    /// <summary>Null unless it is under the cutoff.</summary>
    /// <param name="cylinders">Whether to count the cylinders, or only the arcs that they ride on.</param>
    public static Meeting? Closest(Occupancy first, Occupancy second, bool cylinders, double cutoffM)
    {
        var search = new Encounter(cutoffM);
        if (!search.IsDismissed((cylinders ? first.Widest + second.Widest : default).OffsetM(first.Bounds.GapM(second.Bounds)).Length))
        {
            search.Walk(first, second, cylinders);
        }

        return search._closest;
    }

    private bool IsDismissed(double floorM) => floorM >= _cutoffM - Approach.PrecisionM;

    private void Walk(Occupancy first, Occupancy second, bool cylinders)
    {
        // Stretches that share only an instant add nothing, unless it is the vehicles' only one or a radius jumps at it.
        bool instants = first.UntilS == second.FromS || second.UntilS == first.FromS
            || first.Plan is MulticopterPlan || second.Plan is MulticopterPlan;
        List<(Overlap Overlap, double FloorM)> sets = [];
        Stretch[] others = second.Stretches;
        int earliest = 0;
        foreach (Stretch mine in first.Stretches)
        {
            while (earliest < others.Length && others[earliest].Arc.UntilS < mine.Arc.FromS)
            {
                earliest++;
            }

            for (int i = earliest; i < others.Length && others[i].Arc.FromS <= mine.Arc.UntilS; i++)
            {
                Stretch theirs = others[i];
                Cylinder both = cylinders ? mine.Cylinder + theirs.Cylinder : default;
                double boxesM = both.OffsetM(mine.Bounds.GapM(theirs.Bounds)).Length;
                if (IsDismissed(boxesM) || (new Overlap(mine, theirs, both, boxesM) is var overlap && overlap.IsInstant && !instants))
                {
                    continue;
                }

                if (first.IsSet || second.IsSet)
                {
                    sets.Add((overlap, overlap.FloorM(mine.Set, theirs.Set)));
                }
                else
                {
                    Keep(Approach.Closest(overlap.Tubes, overlap.FromS, overlap.UntilS, _cutoffM), overlap, null, null);
                }
            }
        }

        // With the nearest first, most spans are never opened.
        foreach (var (overlap, floorM) in sets.OrderBy(set => set.FloorM))
        {
            Open(overlap, overlap.First.Set, overlap.Second.Set, floorM);
        }
    }

    private void Open(in Overlap overlap, Cluster? first, Cluster? second, double floorM)
    {
        if (IsDismissed(floorM))
        {
            return;
        }

        if (first is { IsPiece: false } && (second is not { IsPiece: false } || first.SizeM >= second.SizeM))
        {
            OpenNearerFirst(overlap, (first.Halves.First, second), (first.Halves.Second, second));
        }
        else if (second is { IsPiece: false })
        {
            OpenNearerFirst(overlap, (first, second.Halves.First), (first, second.Halves.Second));
        }
        else
        {
            var (fromS, untilS) = During(first, During(second, (overlap.FromS, overlap.UntilS)));
            if (fromS <= untilS)
            {
                var gap = new SetGap(overlap.Tubes, first, second, IsExact: true);
                Keep(Approach.Closest(gap, fromS, untilS, _cutoffM), overlap, first, second);
            }
        }

        static (double, double) During(Cluster? piece, (double FromS, double UntilS) time) =>
            piece is null ? time : (Math.Max(time.FromS, piece.Life.FromS), Math.Min(time.UntilS, piece.Life.UntilS));
    }

    private void OpenNearerFirst(in Overlap overlap, (Cluster? First, Cluster? Second) a, (Cluster? First, Cluster? Second) b)
    {
        double aM = overlap.FloorM(a.First, a.Second), bM = overlap.FloorM(b.First, b.Second);
        if (bM < aM)
        {
            (a, aM, b, bM) = (b, bM, a, aM);
        }

        Open(overlap, a.First, a.Second, aM);
        Open(overlap, b.First, b.Second, bM);
    }

    private void Keep(Approach? approach, in Overlap overlap, Cluster? first, Cluster? second)
    {
        if (approach is var (distanceM, timeS))
        {
            _cutoffM = distanceM;
            _closest = new Meeting(distanceM, timeS, overlap.First.PlaceM(first, timeS), overlap.Second.PlaceM(second, timeS));
        }
    }

    /// <summary>Two stretches, over the time that they share.</summary>
    private readonly record struct Overlap(Stretch First, Stretch Second, Cylinder Both, double BoxesM)
    {
        public double FromS => Math.Max(First.Arc.FromS, Second.Arc.FromS);

        public double UntilS => Math.Min(First.Arc.UntilS, Second.Arc.UntilS);

        public bool IsInstant => FromS == UntilS;

        public TubeGap Tubes => new(First.Arc, Second.Arc, Both);

        public double FloorM(Cluster? first, Cluster? second) =>
            Math.Max(BoxesM, Approach.FloorM(new SetGap(Tubes, first, second), FromS, UntilS));
    }
}
