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
    private readonly double _dragPerS, _feedForwardMps2, _changeMps3, _steepestPerS;

    public RampMargins(MulticopterProfile profile, double rampS)
    {
        var (speed, accel, jerk, _, _) = profile.Plan;
        (RampS, Room, _dragPerS) = (rampS, StopRules.Room(profile), profile.DragPerS);
        (_feedForwardMps2, _changeMps3) = (new MulticopterMargins(profile).FeedForwardMps2, jerk + (accel * _dragPerS));

        // The most that each derivative of the slowed motion can be, term by term, and so how fast either share can change.
        double slope = BendPerS2 * rampS / 2;
        double mostAccel = accel + (slope * speed), mostJerk = jerk + (3 * slope * accel) + (BendPerS2 * speed);
        double mostSnap = (6 * slope * jerk) + (((3 * slope * slope) + (4 * BendPerS2)) * accel);
        _steepestPerS = Math.Max((mostJerk + (_dragPerS * mostAccel)) / _feedForwardMps2, (mostSnap + (_dragPerS * mostJerk)) / _changeMps3);
        FitsRoom = Keeps(null, 0, 0, rampS);
    }

    public double RampS { get; }

    public ReferenceLimits Room { get; }

    /// <summary>Whether the ramp fits every reference within <see cref="Room"/>, at any instant.</summary>
    public bool FitsRoom { get; }

    /// <summary>The clock's rate bends down by this for half of the ramp and up for the rest, and so loses 1 in all.</summary>
    private double BendPerS2 => 4 / (RampS * RampS);

    /// <summary>The clock's own motion, as east: how far it has run, its rate, and so on.</summary>
    public Motion Clock(double elapsedS, bool isLate)
    {
        var early = new Arc(0, RampS / 2, new Motion(default, new Enu(1, 0), default, new Enu(-BendPerS2, 0)));
        return isLate
            ? new Arc(RampS / 2, RampS, early.At(RampS / 2) with { JerkMps3 = new Enu(BendPerS2, 0) }).At(elapsedS)
            : early.At(elapsedS);
    }

    /// <summary>Whether the ramp that begins at one time fits the part of a plan's arc that it runs over.</summary>
    /// <param name="arc">Within the profile's limits.</param>
    public bool Fits(in Arc arc, double beginsS) => Keeps(arc, beginsS, ElapsedS(arc.FromS - beginsS), ElapsedS(arc.UntilS - beginsS));

    private double ElapsedS(double runS)
    {
        if (runS <= 0 || runS >= RampS / 2)
        {
            return runS <= 0 ? 0 : RampS;
        }

        double lowS = 0, highS = RampS;
        while (highS - lowS > 1e-9 * RampS)
        {
            double middleS = (lowS + highS) / 2;
            (lowS, highS) = Clock(middleS, middleS > RampS / 2).PositionM.East < runS ? (middleS, highS) : (lowS, middleS);
        }

        return highS;
    }

    private bool Keeps(Arc? arc, double beginsS, double fromS, double untilS)
    {
        bool KeepsHalf(bool isLate, double firstS, double lastS) =>
            firstS >= lastS || Approach.Closest(new Spare(this, arc, beginsS, isLate), firstS, lastS, 2 * Approach.PrecisionM) is null;
        return KeepsHalf(false, fromS, Math.Min(untilS, RampS / 2)) && KeepsHalf(true, Math.Max(fromS, RampS / 2), untilS);
    }

    /// <summary>By the chain rule. The drag on the slowed motion is fed forward too.</summary>
    private (Enu FeedForwardMps2, Enu ChangeMps3) Demand(in Motion clock, Enu velocity, Enu accel, Enu jerk)
    {
        double rate = clock.VelocityMps.East, slope = clock.AccelMps2.East, bend = clock.JerkMps3.East;
        Enu slowedMps2 = (rate * rate * accel) + (slope * velocity);
        Enu slowedMps3 = (rate * rate * rate * jerk) + (3 * rate * slope * accel) + (bend * velocity);
        return (slowedMps2 + (_dragPerS * rate * velocity), slowedMps3 + (_dragPerS * slowedMps2));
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

    private double UsedShare(in Motion clock, Arc? arc, double beginsS)
    {
        if (arc?.At(beginsS + clock.PositionM.East) is { } plan)
        {
            var (feedForward, change) = Demand(clock, plan.VelocityMps, plan.AccelMps2, plan.JerkMps3);
            return Math.Max(feedForward.HorizontalLength / _feedForwardMps2, change.HorizontalLength / _changeMps3);
        }

        // The demand is linear, so one unit on each axis gives all three shares.
        var (ofFeedForward, ofChange) = Demand(clock, new Enu(1, 0), new Enu(0, 1), new Enu(0, 0, 1));
        return Math.Max(MostInRoom(ofFeedForward) / _feedForwardMps2, MostInRoom(ofChange) / _changeMps3);
    }

    /// <summary>The share of the nearer limit that is left, as a distance to keep above zero. With no arc, it is for all of the room.</summary>
    private readonly record struct Spare(RampMargins Margins, Arc? Arc, double BeginsS, bool IsLate) : IGap
    {
        public (double DistanceM, double ClosingM) Around(double timeS, double withinS) =>
            (1 + PlanRules.Rounding - Margins.UsedShare(Margins.Clock(timeS, IsLate), Arc, BeginsS), withinS * Margins._steepestPerS);
    }
}
