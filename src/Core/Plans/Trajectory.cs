using SafePath.Core.Frames;

namespace SafePath.Core.Plans;

/// <summary>Where the reference is, and how it moves, at one instant.</summary>
public readonly record struct ReferenceState(Enu PositionM, Enu VelocityMps, Enu AccelMps2);

/// <summary>The reference's acceleration at one plan time. Between knots it changes linearly.</summary>
public readonly record struct Knot(double TimeS, Enu AccelMps2);

/// <summary>
/// A reference that starts at rest and has constant jerk between its knots. Only accelerations are given,
/// so position, velocity and acceleration cannot disagree or jump.
/// </summary>
public sealed class Trajectory
{
    private readonly Knot[] _knots;
    private readonly double[] _timesS;
    private readonly ReferenceState[] _states;

    public Trajectory(Enu startM, IEnumerable<Knot> knots)
    {
        _knots = [.. knots];
        _timesS = [.. _knots.Select(knot => knot.TimeS)];
        if (_knots.Length < 2 || !startM.IsFinite || !_knots.All(knot => double.IsFinite(knot.TimeS) && knot.AccelMps2.IsFinite))
        {
            throw new ArgumentException("A trajectory needs at least two knots, all finite.");
        }

        _states = new ReferenceState[_knots.Length];
        _states[0] = new ReferenceState(startM, default, _knots[0].AccelMps2);
        for (int i = 1; i < _knots.Length; i++)
        {
            _states[i] = _timesS[i] > _timesS[i - 1]
                ? Within(i - 1, _timesS[i] - _timesS[i - 1]) with { AccelMps2 = _knots[i].AccelMps2 }
                : throw new ArgumentException($"Knot {i} is not later than the one before it.");
        }
    }

    public IReadOnlyList<Knot> Knots => _knots;

    public double StartS => _timesS[0];

    public double EndS => _timesS[^1];

    public Enu StartM => _states[0].PositionM;

    public Enu EndM => _states[^1].PositionM;

    /// <summary>Before the start and after the end, the reference stands still on the ground. A NaN time gives a NaN state.</summary>
    public ReferenceState At(double timeS)
    {
        if (double.IsNaN(timeS))
        {
            return Within(0, timeS);
        }

        if (timeS < StartS || timeS > EndS)
        {
            return new ReferenceState(timeS > EndS ? EndM : StartM, default, default);
        }

        int index = _timesS.AsSpan().BinarySearch(timeS);
        return index >= 0 ? _states[index] : Within(~index - 1, timeS - _timesS[~index - 1]);
    }

    /// <summary>The jerk between this knot and the next.</summary>
    public Enu JerkMps3(int knot) => (_knots[knot + 1].AccelMps2 - _knots[knot].AccelMps2) / (_timesS[knot + 1] - _timesS[knot]);

    /// <summary>The knot at which the stretch of constant jerk that holds this time begins, or else the nearest such knot.</summary>
    internal int PieceAt(double timeS)
    {
        int index = _timesS.AsSpan().BinarySearch(timeS);
        return Math.Clamp(index >= 0 ? index : ~index - 1, 0, _knots.Length - 2);
    }

    private ReferenceState Within(int knot, double elapsedS)
    {
        var (position, velocity, accel) = _states[knot];
        Enu gained = elapsedS * JerkMps3(knot);
        return new ReferenceState(
            position + (elapsedS * (velocity + (elapsedS * ((accel / 2) + (gained / 6))))),
            velocity + (elapsedS * (accel + (gained / 2))),
            accel + gained);
    }
}
