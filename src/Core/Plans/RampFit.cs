using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Core.Plans;

/// <summary>
/// Tests whether a trajectory, slowed by the ramp, keeps at every instant to the feed-forward and its rate of change that the table
/// was computed for. It may refuse a ramp that fits by a few per cent. A test allocates nothing, and its work is bounded.
/// </summary>
/// <param name="trajectory">Within the profile's limits.</param>
internal sealed class RampFit(Trajectory trajectory, MulticopterProfile profile)
{
    /// <summary>A stretch with more knots than this under one ramp is not examined.</summary>
    private const int MostPieces = 256;

    private readonly ErrorBudget _budget = new(profile);
    private readonly (ClockRamp Ramp, RampSlice[] Slices) _sliced = Slice(profile);

    public ClockRamp Ramp => _sliced.Ramp;

    /// <summary>Whether the whole trajectory is within <see cref="StopRules.Room"/>.</summary>
    public bool IsEverywhere { get; } = IsWithin(trajectory, StopRules.Room(profile));

    /// <summary>Whether it fits by the proof for the room alone.</summary>
    public bool IsPlainAt(double fromS) => IsEverywhere || IsSteady(trajectory.PieceAt(fromS), trajectory.PieceAt(fromS + Ramp.CoveredS));

    public bool At(double fromS)
    {
        if (IsPlainAt(fromS))
        {
            return true;
        }

        int piece = trajectory.PieceAt(fromS), last = trajectory.PieceAt(fromS + Ramp.CoveredS);
        if (last - piece >= MostPieces)
        {
            return false;
        }

        foreach (ref readonly RampSlice slice in _sliced.Slices.AsSpan())
        {
            double timeS = fromS + slice.FromS, untilS = fromS + slice.UntilS;
            for (; piece < last && trajectory.Knots[piece + 1].TimeS < untilS; piece++)
            {
                double knotS = trajectory.Knots[piece + 1].TimeS;
                if (!Keeps(slice, piece, timeS, knotS))
                {
                    return false;
                }

                timeS = knotS;
            }

            if (!Keeps(slice, piece, timeS, untilS))
            {
                return false;
            }
        }

        return true;
    }

    private static (ClockRamp, RampSlice[]) Slice(MulticopterProfile profile)
    {
        var ramp = new ClockRamp(StopRules.RampS(profile));
        return (ramp, [.. Enumerable.Range(0, RampSlice.Count).Select(i => RampSlice.Of(ramp, profile.DragPerS, i))]);
    }

    private static bool IsWithin(Trajectory trajectory, ReferenceLimits limits)
    {
        for (int i = 1; i < trajectory.Knots.Count; i++)
        {
            // Over a very short step, the last bits of the two times decide the quotient.
            var (from, until) = (trajectory.Knots[i - 1], trajectory.Knots[i]);
            double stepS = until.TimeS - from.TimeS + (1e-15 * (1 + Math.Abs(from.TimeS) + Math.Abs(until.TimeS)));
            if (until.AccelMps2.HorizontalLength > limits.AccelMps2 + PlanRules.Rounding
                || (until.AccelMps2 - from.AccelMps2).HorizontalLength / stepS > limits.JerkMps3 + PlanRules.Rounding)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The length of the weighted sum at the middle, plus all that the weights and the motion can add on either side.</summary>
    private static double Most(in RampSlice.Weights weights, Enu jerk, Enu accel, Enu velocity, double halfS)
    {
        var (ofJerk, ofAccel, ofVelocity) = weights;
        double accelGain = halfS * jerk.HorizontalLength, velocityGain = halfS * (accel.HorizontalLength + accelGain);
        return ((ofJerk.Middle * jerk) + (ofAccel.Middle * accel) + (ofVelocity.Middle * velocity)).HorizontalLength
            + (ofJerk.Radius * jerk.HorizontalLength)
            + (ofAccel.Radius * accel.HorizontalLength) + (ofAccel.Most * accelGain)
            + (ofVelocity.Radius * velocity.HorizontalLength) + (ofVelocity.Most * velocityGain);
    }

    /// <summary>A constant velocity is within the room, whatever comes before and after.</summary>
    private bool IsSteady(int first, int last)
    {
        for (int knot = first; knot <= last + 1; knot++)
        {
            if (knot - first > MostPieces || trajectory.Knots[knot].AccelMps2.Horizontal != default)
            {
                return false;
            }
        }

        return true;
    }

    private bool Keeps(in RampSlice slice, int piece, double fromS, double untilS)
    {
        double halfS = (untilS - fromS) / 2;
        var (_, velocity, accel) = trajectory.At(fromS + halfS);
        Enu jerk = trajectory.JerkMps3(piece);
        return Most(slice.Change, jerk, accel, velocity, halfS) <= _budget.FeedForwardRateMps3
            && Most(slice.FeedForward, jerk, accel, velocity, halfS) <= _budget.FeedForwardMps2;
    }
}
