using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Precompute.Planning.Multicopters;

namespace SafePath.Precompute.Planning.Routes;

/// <summary>
/// How fast a route's chords and corners can be flown. A corner is one change of velocity, from a speed along one chord to the same
/// speed along the next. It begins and ends equally far from where they meet, and every velocity in it is a blend of those two.
/// </summary>
internal sealed class Pace(MulticopterProfile profile, ReferenceLimits limits)
{
    /// <summary>What the chords leave of the tolerance, less a little for rounding.</summary>
    private const double CutM = RouteRules.ToleranceM - Chord.StrayM - 0.01;

    /// <summary>Two corners leave some of the chord between them, on which the speed can change.</summary>
    private const double CornerShare = 0.45;

    /// <summary>Beyond 100°, a stop takes about as long as a corner, and it reaches the waypoint itself.</summary>
    private static readonly double SharpestCos = double.CosPi(100.0 / 180);

    private readonly double _verticalMps2 = RouteRules.VerticalAccelMps2(profile);

    /// <summary>For changes of velocity along this vector, of any length.</summary>
    public Ramps Along(Enu vector)
    {
        Enu direction = vector.Length > 0 ? vector / vector.Length : new Enu(1, 0);
        return new Ramps(Most(direction, limits.AccelMps2, _verticalMps2), Most(direction, limits.JerkMps3, Flyer.VerticalJerkMps3));
    }

    public double TopMps(Chord chord) => Ramps.Share * Most(
        chord.Direction, Math.Min(chord.SpeedMps, limits.SpeedMps), chord.Direction.Up > 0 ? limits.ClimbMps : limits.DescentMps);

    /// <summary>The speed at the start of each chord, and last of all zero.</summary>
    public double[] SpeedsMps(IReadOnlyList<Chord> chords)
    {
        double[] speedsMps = new double[chords.Count + 1];
        var turns = new Enu[chords.Count + 1];
        for (int i = 1; i < chords.Count; i++)
        {
            turns[i] = chords[i].Direction - chords[i - 1].Direction;
            speedsMps[i] = CornerMps(chords[i - 1], chords[i]);
        }

        // Only the faster end of a chord is ever slowed, which can only leave more room on it.
        void Limit(int chord, int from, int to)
        {
            Ramps ramps = Along(chords[chord].Direction);
            double fromMps = speedsMps[from], roomM = chords[chord].LengthM - CornerM(turns[from], fromMps);
            bool Fits(double toMps) => ramps.DistanceM(fromMps, toMps) + CornerM(turns[to], toMps) <= roomM;
            speedsMps[to] = Math.Min(speedsMps[to], Ramps.Largest(fromMps, speedsMps[to], Fits));
        }

        for (int i = chords.Count - 1; i >= 0; i--)
        {
            Limit(i, from: i + 1, to: i);
        }

        for (int i = 0; i < chords.Count; i++)
        {
            Limit(i, from: i, to: i + 1);
        }

        return speedsMps;
    }

    private static double Most(Enu direction, double horizontal, double vertical) =>
        Math.Min(horizontal / direction.HorizontalLength, vertical / Math.Abs(direction.Up));

    /// <summary>How much of each chord a corner takes.</summary>
    /// <param name="turn">The second direction less the first.</param>
    private double CornerM(Enu turn, double speedMps) => speedMps * Along(turn).ChangeS(speedMps * turn.Length) / 2;

    private double CornerMps(Chord before, Chord after)
    {
        double roomM = CornerShare * Math.Min(before.LengthM, after.LengthM);
        if (before.HoldS > 0 || roomM == 0 || before.Direction.Dot(after.Direction) < SharpestCos)
        {
            return 0;
        }

        // Half of the corner is on each leg, and must keep that leg's speed.
        double level = Math.Max(before.Direction.HorizontalLength, after.Direction.HorizontalLength);
        double topMps = Math.Min(Math.Min(TopMps(before), TopMps(after)), Ramps.Share * Math.Min(before.SpeedMps, after.SpeedMps) / level);
        Enu turn = after.Direction - before.Direction;
        bool Fits(double speedMps) => CornerM(turn, speedMps) <= roomM && Along(turn).HalfwayM(speedMps * turn.Length) <= CutM;
        return Ramps.Largest(0, topMps, Fits);
    }
}
