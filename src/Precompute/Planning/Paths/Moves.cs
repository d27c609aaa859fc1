using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>Flies some legs, stopping in the goal. True if they arrive.</summary>
internal delegate bool Attempt(params ReadOnlySpan<Leg> legs);

/// <summary>The moves that the search tries from one pose.</summary>
internal readonly struct Moves(Course course, Pose pose, Attempt attempt)
{
    /// <summary>Enough to cover a right-angled corner.</summary>
    private const int MostThreaded = 8;

    private UnicycleLimits Limits => course.Limits;

    private double[] Speeds => Limits.MinSpeedMps < Limits.MaxSpeedMps ? [Limits.MaxSpeedMps, Limits.MinSpeedMps] : [Limits.MaxSpeedMps];

    /// <summary>Left, straight and right, at the highest speed and the lowest.</summary>
    /// <param name="mayDawdle">Whether flying straight and slowly can be of any use.</param>
    public void Step(double stepS, double turnRad, bool mayDawdle)
    {
        double turnS = turnRad / Limits.TurnRateRadS;
        foreach (double speedMps in Speeds)
        {
            var straight = new Steering(speedMps, 0);
            bool slow = speedMps < Limits.MaxSpeedMps;
            if (!slow || mayDawdle)
            {
                // A step that is only a little slower must last longer to end in a cell of its own.
                attempt(new Leg(slow && speedMps > 0.6 * Limits.MaxSpeedMps ? 2 * stepS : stepS, straight));
            }

            attempt(new Leg(turnS, new Steering(speedMps, Limits.TurnRateRadS)), new Leg(stepS - turnS, straight));
            attempt(new Leg(turnS, new Steering(speedMps, -Limits.TurnRateRadS)), new Leg(stepS - turnS, straight));
        }
    }

    /// <summary>Turns to face the next waypoint, and flies to it or one step towards it.</summary>
    public void Head(Waypoint next, double stepM)
    {
        while (next.Next is not null && (next.AtM - pose.PositionM).Length < stepM / 2)
        {
            next = next.Next;
        }

        var ahead = new Steering(Limits.MaxSpeedMps, 0);
        int nearSide = Manoeuvres.BearingRad(pose, next.PassM) < 0 ? -1 : 1;
        foreach (double speedMps in Speeds)
        {
            var steering = new Steering(speedMps, nearSide * Limits.TurnRateRadS);
            if (Manoeuvres.FacingS(pose, steering, next.PassM) is null)
            {
                // The point is inside the turn. The turn may still cross the goal, and the other way round leads to the point.
                attempt(new Leg(Manoeuvres.EntryS(pose, steering, course.Aim), steering));
                steering = steering with { TurnRateRadS = -steering.TurnRateRadS };
            }

            var turn = new Leg(Manoeuvres.FacingS(pose, steering, next.PassM) ?? double.PositiveInfinity, steering);
            double lengthM = (next.PassM - pose.After(steering, turn.DurationS).PositionM).Length;
            if (!attempt(turn, new Leg((next.Next is null ? lengthM + stepM : lengthM) / ahead.SpeedMps, ahead)) && lengthM > stepM)
            {
                attempt(turn, new Leg(stepM / ahead.SpeedMps, ahead));
            }
        }
    }

    /// <summary>Reaches each tight waypoint ahead already facing the one after it, which steps would seldom hit upon.</summary>
    public void Thread(Waypoint next)
    {
        for (int count = 0; count < MostThreaded && next.Next is { } after; count++, next = after)
        {
            Enu line = after.PassM - next.PassM;
            var gate = new Pose(next.PassM.East, next.PassM.North, Math.Atan2(line.North, line.East));
            foreach (double speedMps in next.IsTight ? Speeds : [])
            {
                attempt(Manoeuvres.Join(pose, gate, speedMps, Limits));
            }
        }
    }

    /// <summary>Spends most of a long wait standing still, or else in whole circles.</summary>
    public void Hold(double waitS)
    {
        double circleS = Math.Tau / Limits.TurnRateRadS, holdS = (Math.Floor(waitS / circleS) - 1) * circleS;
        foreach (int side in holdS <= 0 ? [] : Limits.MinSpeedMps == 0 ? (int[])[0] : [1, -1])
        {
            attempt(new Leg(holdS, new Steering(Limits.MinSpeedMps, side * Limits.TurnRateRadS)));
        }
    }
}
