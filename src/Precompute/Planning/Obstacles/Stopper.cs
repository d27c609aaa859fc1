using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>How one vehicle of a fail-safe fleet stops.</summary>
internal sealed class Stopper
{
    public const double SwingM = 0.08;

    /// <summary>Its share of how far apart two vehicles' plan times can be when they hear an abort of all.</summary>
    private readonly double _spreadS;

    /// <summary>How much more of its plan it flies after it has heard. The order waits for the next estimate.</summary>
    private readonly double _runOnS;

    public Stopper(MulticopterProfile profile, Tube tube, double abortSpreadS)
    {
        (Reserves, ColumnM) = (new Reserves(profile, tube), tube.ColumnRadiusM);
        (WideningS, LengtheningS2PerM) = (Reserves.RadiusM(1) - Reserves.RadiusM(0), Reserves.AheadS(1) - Reserves.AheadS(0));
        SwayS = Reserves.AheadS(2 * profile.Plan.SpeedMps) + WideningS;
        _spreadS = (abortSpreadS / 2) + profile.ClockErrorS;
        _runOnS = (1.5 * profile.ControlPeriodS) + StopRules.LeadS(profile) + (StopRules.RampS(profile) / 2);
    }

    public Reserves Reserves { get; }

    public double ColumnM { get; }

    /// <summary>For each m/s of speed, the reserve's radius grows by this many metres.</summary>
    public double WideningS { get; }

    /// <summary>For each m/s of speed, its line is longer by this many seconds of flight.</summary>
    public double LengtheningS2PerM { get; }

    /// <summary>For each m/s by which the velocity changes, no edge of the reserve moves by more than this many metres.</summary>
    public double SwayS { get; }

    /// <summary>How far apart the plan times can be at which it and another come to rest after an abort of all.</summary>
    public double AbortWindowS(Stopper other) => _spreadS + other._spreadS + Math.Max(_runOnS, other._runOnS);

    public StopCover OnGround(Enu atM) => new(default(Reserve) with { FromM = atM, ToM = atM }, ColumnM, this);

    /// <summary>For a point that passes at time 0 in any direction. Its reserve has come that way before it.</summary>
    public StopCover Passing(Enu atM, double speedMps, double marginM)
    {
        Reserve still = Reserves.At(0, atM, default);
        Reserve passing = still with { FromS = -Reserves.AheadS(speedMps), RadiusM = Reserves.RadiusM(speedMps) + marginM };
        return new(passing, ColumnM + marginM, this);
    }

    /// <summary>For a motion of constant jerk between two states. Each margin bounds how far a curve leaves its chord.</summary>
    /// <param name="highestM">Of the reference.</param>
    public StopCover Between(Period time, in ReferenceState first, in ReferenceState last, double highestM)
    {
        double durationS = time.UntilS - time.FromS, sag = durationS * durationS / 8;
        Enu jerkMps3 = (last.AccelMps2 - first.AccelMps2) / durationS;
        double accelMps2 = Math.Max(first.AccelMps2.HorizontalLength, last.AccelMps2.HorizontalLength), jerk = jerkMps3.HorizontalLength;
        double speedMps = Math.Max(first.VelocityMps.HorizontalLength, last.VelocityMps.HorizontalLength) + (sag * jerk);
        double climbMps = Math.Max(first.VelocityMps.Up, last.VelocityMps.Up) + (sag * Math.Abs(jerkMps3.Up));
        double tipMps2 = accelMps2 + (Reserves.AheadS(2 * speedMps) * jerk) + (3 * LengtheningS2PerM * accelMps2 * accelMps2);

        // The line leads between the two tips, as far as the farther.
        Enu fromM = first.PositionM.Horizontal, firstTipM = TipM(first), lastTipM = TipM(last);
        Enu middleM = ((firstTipM + lastTipM) / 2) - fromM;
        double lengthM = Math.Max((firstTipM - fromM).Length, (lastTipM - fromM).Length);
        var line = new Line(fromM, middleM.Length > 0 ? fromM + (lengthM / middleM.Length * middleM) : fromM);
        double asideM = Math.Max(line.DistanceM(last.PositionM), Math.Max(line.DistanceM(firstTipM), line.DistanceM(lastTipM)));
        Reserve worst = Reserves.At(time.UntilS, new Enu(0, 0, highestM), new Enu(speedMps, 0, climbMps));
        return new StopCover(
            worst with { FromS = time.FromS, FromM = fromM, ToM = line.ToM, RadiusM = worst.RadiusM + asideM + (sag * tipMps2) },
            ColumnM + (sag * accelMps2),
            this);
    }

    /// <summary>The longest stage in which a turn like this swings the reserve's tip by at most <see cref="SwingM"/> each way.</summary>
    public double LongestStageS(in ReferenceState state)
    {
        var (velocity, accel) = (state.VelocityMps, state.AccelMps2);
        double speedMps = velocity.HorizontalLength, turn = Math.Abs((velocity.East * accel.North) - (velocity.North * accel.East));
        return 2 * SwingM * Math.Max(speedMps, 0.1) / (turn * Reserves.AheadS(speedMps));
    }

    private Enu TipM(in ReferenceState state) =>
        (state.PositionM + (Reserves.AheadS(state.VelocityMps.HorizontalLength) * state.VelocityMps)).Horizontal;
}
