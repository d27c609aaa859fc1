using SafePath.Checking.Plans.Geometry;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;

namespace SafePath.Checking.Margins;

/// <summary>
/// Whether a reference whose clock slows to a halt keeps to the feed-forward, and to its rate of change, that the table was verified for.
/// The vehicle bounds these slice by slice. Here the slowed motion is differentiated, and its worst instant is searched for.
/// </summary>
internal sealed class RampMargins
{
    private readonly double _dragPerS, _feedForwardMps2, _changeMps3, _bendPerS2, _steepestPerS;

    public RampMargins(MulticopterProfile profile, double rampS)
    {
        var (speed, accel, jerk, _, _) = profile.Plan;
        (RampS, Room, _dragPerS) = (rampS, StopRules.Room(profile), profile.DragPerS);
        (_feedForwardMps2, _changeMps3) = (new MulticopterMargins(profile).FeedForwardMps2, jerk + (accel * _dragPerS));

        // The clock's rate bends down by this for half of the ramp and up for the rest, and so loses 1 in all.
        _bendPerS2 = 4 / (rampS * rampS);

        // The most that each derivative of the slowed motion can be, term by term, and so how fast either share can change.
        double slope = _bendPerS2 * rampS / 2;
        double mostAccel = accel + (slope * speed), mostJerk = jerk + (3 * slope * accel) + (_bendPerS2 * speed);
        double mostSnap = (6 * slope * jerk) + (((3 * slope * slope) + (4 * _bendPerS2)) * accel);
        _steepestPerS =
            Math.Max((mostJerk + (_dragPerS * mostAccel)) / _feedForwardMps2, (mostSnap + (_dragPerS * mostJerk)) / _changeMps3);
        FitsRoom = Keeps(default, null, 0, rampS);
    }

    public double RampS { get; }

    public ReferenceLimits Room { get; }

    /// <summary>Whether the ramp fits every reference within <see cref="Room"/>, at any instant.</summary>
    public bool FitsRoom { get; }

    /// <summary>How far the clock has run, its rate, and that rate's first two derivatives.</summary>
    public (double RunS, double Rate, double SlopePerS, double BendPerS2) Clock(double elapsedS, bool isLate)
    {
        // Each half is a cubic about its own end of the ramp, where the rate has no slope.
        var (s, runS, rate, bend) = isLate ? (elapsedS - RampS, RampS / 2, 0.0, _bendPerS2) : (elapsedS, 0.0, 1.0, -_bendPerS2);
        double gained = 0.5 * bend * s * s;
        return (runS + (s * (rate + (gained * (1.0 / 3)))), rate + gained, bend * s, bend);
    }

    /// <summary>Whether the ramp that begins at one time fits the part of a plan's arc that it runs over.</summary>
    /// <param name="arc">Within the profile's limits.</param>
    public bool Fits(in Arc arc, double beginsS) =>
        (ElapsedS(arc.FromS - beginsS), ElapsedS(arc.UntilS - beginsS)) is var (fromS, untilS)
        && (fromS >= untilS || Keeps(arc, beginsS, fromS, untilS));

    /// <summary>When the clock has run so far.</summary>
    private double ElapsedS(double runS)
    {
        if (runS <= 0 || runS >= RampS / 2)
        {
            return runS <= 0 ? 0 : RampS;
        }

        double lateS = RampS - Math.Cbrt(6 * ((RampS / 2) - runS) / _bendPerS2), rootS = Math.Sqrt(2 / _bendPerS2);
        return lateS >= RampS / 2 ? lateS : 2 * rootS * Math.Sin(Math.Asin(1.5 * runS / rootS) / 3);
    }

    private bool Keeps(in Arc arc, double? beginsS, double fromS, double untilS)
    {
        const double LeastSpare = 2 * Approach.PrecisionM;
        double middleS = Math.Clamp(RampS / 2, fromS, untilS);
        return (fromS == middleS || Approach.Closest(new Spare(this, arc, beginsS, false), fromS, middleS, LeastSpare) is null)
            && (middleS == untilS || Approach.Closest(new Spare(this, arc, beginsS, true), middleS, untilS, LeastSpare) is null);
    }

    /// <summary>The most that any reference within the room makes of these shares of its velocity, acceleration and jerk.</summary>
    private double MostInRoom(Enu shares)
    {
        // In the worst direction, the speed falls short of its limit by what the acceleration adds while it eases off.
        var (speed, accel, jerk, _, _) = Room;
        double ofSpeed = Math.Abs(shares.East), ofAccel = Math.Abs(shares.North);
        double worstMps2 = double.MinNumber(Math.Min(accel, Math.Sqrt(2 * speed * jerk)), jerk * ofAccel / ofSpeed);
        return (ofSpeed * (speed - (worstMps2 / 2 * (worstMps2 / jerk)))) + (ofAccel * worstMps2) + (Math.Abs(shares.Up) * jerk);
    }

    /// <summary>The share of the nearer limit that is left, as a distance to keep above zero.</summary>
    /// <param name="beginsS">Null stands for any instant of any reference within the room.</param>
    private readonly struct Spare(RampMargins margins, Arc arc, double? beginsS, bool isLate) : IGap
    {
        public (double DistanceM, double ClosingM) Around(double timeS, double withinS)
        {
            // The demand is linear, so for the room one unit on each axis gives all three shares.
            var (runS, rate, slope, bend) = margins.Clock(timeS, isLate);
            var (velocity, accel, jerk) = (new Enu(1, 0), new Enu(0, 1), new Enu(0, 0, 1));
            if (beginsS is { } fromS)
            {
                (_, velocity, accel, jerk, _) = arc.At(fromS + runS);
            }

            // By the chain rule. The drag on the slowed motion is fed forward too.
            Enu slowedMps2 = (rate * rate * accel) + (slope * velocity);
            Enu slowedMps3 = (rate * rate * rate * jerk) + (3 * rate * slope * accel) + (bend * velocity);
            Enu feedForward = slowedMps2 + (margins._dragPerS * rate * velocity), change = slowedMps3 + (margins._dragPerS * slowedMps2);
            double used = beginsS is null
                ? Math.Max(margins.MostInRoom(feedForward) / margins._feedForwardMps2, margins.MostInRoom(change) / margins._changeMps3)
                : Math.Max(feedForward.HorizontalLength / margins._feedForwardMps2, change.HorizontalLength / margins._changeMps3);
            return (1 + PlanRules.Rounding - used, withinS * margins._steepestPerS);
        }
    }
}
