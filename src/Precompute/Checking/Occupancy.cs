using SafePath.Core.Plans;

namespace SafePath.Precompute.Checking;

/// <summary>The space that one vehicle claims through time, as arcs that each carry one cylinder.</summary>
internal sealed class Occupancy
{
    /// <param name="fromS">Before any vehicle departs. Nothing changes earlier, so this stands for the infinite past.</param>
    /// <param name="untilS">After every vehicle has arrived.</param>
    public Occupancy(PlannedMulticopter vehicle, double fromS, double untilS)
    {
        Plan = vehicle.Plan;
        double clockS = vehicle.Table.Profile.ClockErrorS;
        double[] timesS =
        [
            .. Plan.Trajectory.Knots.Select(knot => knot.TimeS)
                .Concat([fromS, untilS, Plan.TrackFromS, Plan.TrackUntilS])
                .Concat(new[] { Plan.TrackFromS + clockS, Plan.TrackUntilS - clockS }.Where(timeS => timeS > fromS && timeS < untilS))
                .Distinct()
                .Order(),
        ];
        Pieces = new Piece[timesS.Length - 1];
        int knot = 0;
        for (int i = 0; i < Pieces.Length; i++)
        {
            while (knot < Plan.Trajectory.Knots.Count - 2 && Plan.Trajectory.Knots[knot + 1].TimeS <= timesS[i])
            {
                knot++;
            }

            Arc arc = ArcOf(timesS[i], timesS[i + 1], knot);
            Pieces[i] = new Piece(arc, arc.Bounds(), new Cylinder(RadiusM(arc, clockS), Plan.Tube.HalfHeightM));
        }

        Bounds = Pieces.Select(piece => piece.Bounds).Aggregate((a, b) => a.With(b));
        Widest = new Cylinder(Math.Max(Plan.Tube.RadiusM, Plan.Tube.ColumnRadiusM), Plan.Tube.HalfHeightM);
    }

    public MulticopterPlan Plan { get; }

    /// <summary>In order of time, with no gaps.</summary>
    public Piece[] Pieces { get; }

    /// <summary>Holds the whole reference.</summary>
    public Box Bounds { get; }

    public Cylinder Widest { get; }

    /// <summary>The closest that two vehicles come if that is under the cutoff, and otherwise null.</summary>
    /// <param name="tubes">Whether to measure between the cylinders or between the references.</param>
    public Approach? ClosestTo(Occupancy other, bool tubes, double cutoffM)
    {
        if ((tubes ? Widest + other.Widest : default).OffsetM(Bounds.GapM(other.Bounds)).Length >= cutoffM)
        {
            return null;
        }

        Approach? closest = null;
        for (int i = 0, j = 0; i < Pieces.Length && j < other.Pieces.Length;)
        {
            ref readonly Piece mine = ref Pieces[i];
            ref readonly Piece theirs = ref other.Pieces[j];
            Cylinder both = tubes ? mine.Cylinder + theirs.Cylinder : default;
            if (!(both.OffsetM(mine.Bounds.GapM(theirs.Bounds)).Length >= cutoffM)
                && Approach.Closest(mine.Arc.RelativeTo(theirs.Arc), both, cutoffM) is { } closer)
            {
                (closest, cutoffM) = (closer, closer.DistanceM);
            }

            // On a tie only one side moves on, so the instant at which both change their radius is measured with the wider of each.
            if (mine.Arc.UntilS < theirs.Arc.UntilS || (mine.Arc.UntilS == theirs.Arc.UntilS && StepsFirst(i)))
            {
                i++;
            }
            else
            {
                j++;
            }
        }

        return closest;
    }

    private bool StepsFirst(int piece) => piece + 1 < Pieces.Length && Pieces[piece + 1].Cylinder.RadiusM > Pieces[piece].Cylinder.RadiusM;

    private Arc ArcOf(double fromS, double untilS, int knot)
    {
        var (positionM, velocityMps, accelMps2) = Plan.Trajectory.At(fromS);
        return fromS >= Plan.DepartS && untilS <= Plan.ArriveS
            ? new Arc(fromS, untilS, positionM, velocityMps, accelMps2, Plan.Trajectory.JerkMps3(knot))
            : new Arc(fromS, untilS, positionM, default, default, default);
    }

    /// <summary>A vehicle whose clock is off changes between column and tube early or late, so near those times it claims both.</summary>
    private double RadiusM(in Arc arc, double clockS)
    {
        bool tube = arc.UntilS > Plan.TrackFromS && arc.FromS < Plan.TrackUntilS;
        bool column = arc.FromS < Plan.TrackFromS + clockS || arc.UntilS > Plan.TrackUntilS - clockS;
        return Math.Max(tube ? Plan.Tube.RadiusM : 0, column ? Plan.Tube.ColumnRadiusM : 0);
    }

    internal readonly record struct Piece(Arc Arc, Box Bounds, Cylinder Cylinder);
}
