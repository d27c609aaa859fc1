using SafePath.Core.Frames;

namespace SafePath.Core.Plans;

/// <summary>
/// The whole reference of a flight that stops: the plan up to <see cref="FromS"/>, and then along its path to a halt, and down.
/// <see cref="PlannedStops"/> makes it. Its times are the fleet's plan time, which runs on.
/// </summary>
internal readonly struct PlannedStop
{
    private readonly MulticopterPlan _plan;
    private readonly ClockRamp? _ramp;
    private readonly Descent _descent;

    /// <param name="ramp">Null for a vehicle that is horizontally at rest, whose clock halts at once.</param>
    public PlannedStop(MulticopterPlan plan, double fromS, ClockRamp? ramp, Descent descent, double trackUntilS)
    {
        (_plan, FromS, _ramp, _descent, TrackUntilS) = (plan, fromS, ramp, descent, trackUntilS);
        ArriveS = fromS < plan.ArriveS ? fromS + descent.SunkS(0) : plan.ArriveS;
    }

    public double FromS { get; }

    /// <summary>From now on the reference is over the place where it lands.</summary>
    public double RestS => FromS + (_ramp?.DurationS ?? 0);

    /// <summary>When the table hands back. If this is before the plan's <c>TrackFromS</c>, the table never takes over.</summary>
    public double TrackUntilS { get; }

    /// <summary>The touchdown.</summary>
    public double ArriveS { get; }

    public Enu EndM => _plan.PositionAtM(ClockS(RestS)).Horizontal;

    /// <summary>The instant of the plan whose place the reference is over.</summary>
    public double ClockS(double timeS) => timeS <= FromS ? timeS : FromS + (_ramp?.At(timeS - FromS).RunS ?? 0);

    public ReferenceState At(double timeS)
    {
        if (!(timeS > FromS))
        {
            return _plan.Trajectory.At(timeS);
        }

        var (runS, rate, ratePerS) = _ramp?.At(timeS - FromS) ?? default;
        var (position, velocity, accel) = _plan.Trajectory.At(FromS + runS);
        var (heightM, climbMps, upMps2) = timeS <= ArriveS ? _descent.At(timeS - FromS) : default;
        return new ReferenceState(
            position with { Up = heightM },
            (rate * velocity) with { Up = climbMps },
            ((rate * rate * accel) + (ratePerS * velocity)) with { Up = upMps2 });
    }

    /// <inheritdoc cref="MulticopterPlan.RadiusAtM"/>
    public double RadiusAtM(double timeS) =>
        timeS >= _plan.TrackFromS && timeS <= TrackUntilS ? _plan.Tube.RadiusM : _plan.Tube.ColumnRadiusM;
}
