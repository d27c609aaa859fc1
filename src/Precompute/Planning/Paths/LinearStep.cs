using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>
/// A small change to a path, chosen by a linear program. The variables are each leg's duration, speed and turn rate, and
/// then the arrival time, so the vehicle's limits and the deadline are bounds on them and are never broken.
/// </summary>
internal static class LinearStep
{
    private const int PerLeg = 3;

    /// <summary>The price of moving a variable at all, so that those that gain nothing stay where they are.</summary>
    private const double Friction = 1e-5;

    /// <summary>The price of room that is lacking, against the same length of flight.</summary>
    private const double Penalty = 1e3;

    public static int Variables(Draft draft) => (PerLeg * draft.Legs.Length) + 1;

    /// <param name="trust">For each variable: about the angle, and the share of the path's length, by which it may move the path.</param>
    /// <param name="gain">1 to leave as late as possible, 0 to regain the margin by the least change.</param>
    /// <param name="moves">The change in each variable.</param>
    public static Draft From(Course course, Contacts near, double[] trust, double gain, out double[] moves)
    {
        Draft draft = near.Draft;
        UnicycleLimits limits = course.Limits;
        double flightS = draft.DurationS, turnS = Math.Min(flightS, 1 / limits.TurnRateRadS);
        double unitM = trust.Max() * flightS * limits.MaxSpeedMps;
        var columns = new List<(int Variable, double Move, double Cost, double Most)>();
        void Allow(int variable, double scale, double below, double above, double laterMps)
        {
            double move = trust[variable] * scale, cost = -gain * laterMps * move / unitM;
            double friction = Friction * trust[variable] * flightS * limits.MaxSpeedMps / unitM * (1 + (0.01 * variable / trust.Length));
            foreach (var (sign, room) in (ReadOnlySpan<(int, double)>)[(1, above), (-1, below)])
            {
                if (room > 0)
                {
                    columns.Add((variable, sign * move, friction + (sign * cost), Math.Min(1, room / move)));
                }
            }
        }

        foreach (var (leg, (durationS, (speedMps, rateRadS))) in draft.Legs.Index())
        {
            double spanS = Math.Max(durationS, turnS / 4), stretchS = Math.Min(Math.Max(2 * durationS, turnS), 1 / Math.Abs(rateRadS));
            Allow(PerLeg * leg, stretchS, durationS, double.PositiveInfinity, -limits.MaxSpeedMps);
            double paceMps = limits.MaxSpeedMps * flightS / spanS / 4;
            Allow((PerLeg * leg) + 1, paceMps, speedMps - limits.MinSpeedMps, limits.MaxSpeedMps - speedMps, 0);
            Allow((PerLeg * leg) + 2, 1 / spanS, limits.TurnRateRadS + rateRadS, limits.TurnRateRadS - rateRadS, 0);
        }

        Allow(trust.Length - 1, flightS, double.PositiveInfinity, near.LatestEndS - draft.EndS, limits.MaxSpeedMps);
        Enu[] centresM = [.. draft.Legs.Select((leg, i) => Centre(near.Poses[i], leg))];
        Enu[] chords = [.. draft.Legs.Select((leg, i) => Chord(near.Poses[i], leg))];
        Enu[] forwards = [.. near.Poses.Select(pose => pose.Forward)];
        double[] slopes = new double[trust.Length];
        double[] Row(Contact contact)
        {
            Slopes(near, contact, centresM, chords, forwards, slopes);
            double[] row = new double[columns.Count + 1];
            for (int column = 0; column < columns.Count; column++)
            {
                row[column] = slopes[columns[column].Variable] * columns[column].Move / unitM;
            }

            // The last column is the room that is lacking, which keeps the program feasible.
            row[^1] = 1;
            return row;
        }

        double[] shares = LinearProgram.Solve(
            [.. columns.Select(column => column.Cost), Penalty],
            [.. columns.Select(column => column.Most), double.PositiveInfinity],
            [.. near.All.Select(Row)],
            [.. near.All.Select(contact => (course.MarginM - contact.RoomM) / unitM)]);
        moves = new double[trust.Length];
        foreach (var (i, column) in columns.Index())
        {
            moves[column.Variable] += shares[i] * column.Move;
        }

        return Moved(course, draft, moves);
    }

    private static Draft Moved(Course course, Draft draft, double[] moves)
    {
        var (slowMps, fastMps, mostRadS) = course.Limits;
        Leg[] legs = [.. draft.Legs.Select((leg, i) => new Leg(
            Math.Max(0, leg.DurationS + moves[PerLeg * i]),
            new Steering(
                Math.Clamp(leg.Steering.SpeedMps + moves[(PerLeg * i) + 1], slowMps, fastMps),
                Math.Clamp(leg.Steering.TurnRateRadS + moves[(PerLeg * i) + 2], -mostRadS, mostRadS))))];
        return new Draft(0, legs).EndingAt(Math.Min(course.LatestS, draft.EndS + moves[^1]));
    }

    /// <summary>A leg before the contact shifts and swings the rest of the path. A leg after it makes the contact earlier.</summary>
    private static void Slopes(Contacts near, Contact contact, Enu[] centresM, Enu[] chords, Enu[] forwards, double[] slopes)
    {
        Leg own = near.Draft.Legs[contact.Leg], flown = own with { DurationS = contact.IntoS };
        Pose from = near.Poses[contact.Leg], at = from.After(own.Steering, contact.IntoS);
        double Swing(Enu pivotM) => Wall.Cross(at.PositionM - pivotM, contact.Away);
        Array.Clear(slopes);
        for (int leg = 0; leg < near.Draft.Legs.Length; leg++)
        {
            var (durationS, (speedMps, rateRadS)) = near.Draft.Legs[leg];
            Span<double> slope = slopes.AsSpan(PerLeg * leg, PerLeg);
            if (leg < contact.Leg)
            {
                slope[0] = (speedMps * contact.Away.Dot(forwards[leg + 1])) + (rateRadS * Swing(near.Poses[leg + 1].PositionM));
                slope[1] = contact.Away.Dot(chords[leg]);
                slope[2] = durationS * Swing(centresM[leg]);
            }
            else if (leg == contact.Leg)
            {
                double share = durationS > 0 ? contact.IntoS / durationS : 1;
                slope[0] = (share * speedMps * contact.Away.Dot(at.Forward)) - ((1 - share) * contact.LaterMps);
                slope[1] = contact.Away.Dot(Chord(from, flown));
                slope[2] = contact.IntoS * Swing(Centre(from, flown));
            }
            else
            {
                slope[0] = -contact.LaterMps;
            }
        }

        slopes[^1] = contact.LaterMps;
    }

    /// <summary>From the start of a leg to its end, for each unit of speed.</summary>
    private static Enu Chord(Pose from, Leg leg) =>
        new Pose(0, 0, from.AngleRad).After(leg.Steering with { SpeedMps = 1 }, leg.DurationS).PositionM;

    /// <summary>The mean position over a leg, by Simpson's rule.</summary>
    private static Enu Centre(Pose from, Leg leg) =>
        (from.PositionM + (4 * from.After(leg.Steering, leg.DurationS / 2).PositionM)
            + from.After(leg.Steering, leg.DurationS).PositionM) / 6;
}
