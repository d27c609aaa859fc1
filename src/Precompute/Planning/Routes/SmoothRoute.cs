using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning.Multicopters;

namespace SafePath.Precompute.Planning.Routes;

/// <summary>A route as a cruise within the profile's limits, from rest above the pad to rest above the goal. It starts at time 0.</summary>
internal sealed class SmoothRoute
{
    private readonly List<Knot> _knots = [new(0, default)];
    private readonly List<double> _waypointsS = [];

    public SmoothRoute(MulticopterTask task, ReferenceLimits limits)
    {
        List<Chord> chords = Chord.Of(task);
        List<(double FromS, double UntilS)> spans = Fly(chords, new Pace(task.Profile, limits));

        // A route that goes nowhere has only its first knot.
        var path = new Trajectory(chords[0].FromM, _knots.Append(new Knot(DurationS + 1, default)));
        EndHeightM = path.At(DurationS).PositionM.Up;
        foreach (var (chord, (fromS, untilS)) in chords.Zip(spans))
        {
            double timeS = fromS;
            foreach (double passedM in chord.PassedM)
            {
                timeS = Ramps.Largest(timeS, untilS, atS => (path.At(atS).PositionM - chord.FromM).Dot(chord.Direction) <= passedM);
                _waypointsS.Add(timeS);
            }

            _waypointsS.Add(untilS);
        }

        // The last chord ends above the goal, which is no waypoint.
        _waypointsS.RemoveAt(_waypointsS.Count - 1);
        Cruise = new Cruise(0, task.GoalM.Horizontal, _knots[1..]) { WaypointsS = _waypointsS };
    }

    public double DurationS => _knots[^1].TimeS;

    /// <summary>The last waypoint's height, with whatever rounding has added on the way.</summary>
    public double EndHeightM { get; }

    /// <summary>It may be delayed by whole <see cref="Ticks"/>.</summary>
    public Cruise Cruise { get; }

    /// <returns>When each chord is flown, from the middle of one corner to the middle of the next.</returns>
    private List<(double FromS, double UntilS)> Fly(List<Chord> chords, Pace pace)
    {
        double[] speedsMps = pace.SpeedsMps(chords);
        var spans = new List<(double, double)>();
        (double fromS, double takenM) = (0, 0);
        foreach (var (i, chord) in chords.Index())
        {
            Enu changeMps = i + 1 < chords.Count ? speedsMps[i + 1] * (chords[i + 1].Direction - chord.Direction) : default;
            Enu turn = changeMps.Length > 0 ? changeMps / changeMps.Length : default;
            var corner = Move.Changing(pace.Along(turn), changeMps.Length);
            double cornerM = speedsMps[i + 1] * corner.DurationS / 2, straightM = chord.LengthM - takenM - cornerM;
            var straight = new Move(pace.Along(chord.Direction), straightM, speedsMps[i], pace.TopMps(chord), speedsMps[i + 1]);
            _knots.AddRange(straight.Knots(DurationS, chord.Direction));
            double untilS = DurationS + (corner.DurationS / 2);
            spans.Add((fromS, untilS));
            _knots.AddRange(corner.Knots(DurationS, turn));
            if (chord.HoldS > 0)
            {
                _knots.Add(new Knot(DurationS + Ticks.Up(chord.HoldS), default));
            }

            (fromS, takenM) = (untilS + Ticks.Up(chord.HoldS), cornerM);
        }

        return spans;
    }
}
