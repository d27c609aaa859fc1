using SafePath.Core.Profiles;

namespace SafePath.Core.Plans;

/// <summary>The stops of one plan: when each can begin, and what it then flies. Only the constructor allocates.</summary>
/// <param name="plan">One that keeps <see cref="PlanRules"/>.</param>
internal sealed class PlannedStops(MulticopterPlan plan, MulticopterProfile profile)
{
    private readonly RampFit _fit = new(plan.Trajectory, profile);
    private readonly double _slopeMps2 = RouteRules.VerticalAccelMps2(profile);
    private readonly double _handBackM = plan.PositionAtM(plan.TrackUntilS).Up;

    /// <summary>Whether a stop that begins at this instant keeps to all that the table needs of a reference.</summary>
    public bool Fits(double fromS)
    {
        ReferenceState state = plan.Trajectory.At(fromS);
        return IsAtRest(fromS, state) || (CanLevelOff(state) && _fit.At(fromS));
    }

    /// <summary>
    /// The stop that begins at this instant, if the plan is at rest, steady or within the room. Otherwise the first on the grid that fits,
    /// or null if there is none within <see cref="StopRules.MaxWaitS"/>.
    /// </summary>
    public PlannedStop? First(double earliestS)
    {
        ReferenceState state = plan.Trajectory.At(earliestS);
        if (IsAtRest(earliestS, state) || (CanLevelOff(state) && _fit.IsPlainAt(earliestS)))
        {
            return From(earliestS);
        }

        double firstS = Math.Ceiling(earliestS / StopRules.GridS) * StopRules.GridS;
        for (int tried = 0; tried < StopRules.MaxWaitS / StopRules.GridS; tried++)
        {
            if (Fits(firstS + (tried * StopRules.GridS)))
            {
                return From(firstS + (tried * StopRules.GridS));
            }
        }

        return null;
    }

    /// <summary>
    /// No stop waits longer than this for a fit, and a wait that is nearly as long begins at <c>FromS</c>. It is zero within
    /// <see cref="StopRules.Room"/>. If it is over <see cref="StopRules.MaxWaitS"/>, there may be instants that have no stop.
    /// </summary>
    public (double WaitS, double FromS) LongestWait()
    {
        // While a plan sinks, the height at which it could level off only falls. So the cruise's end speaks for all of it.
        (double WaitS, double FromS) longest = (0, plan.CruiseFromS);
        if (_fit.IsEverywhere && CanLevelOff(plan.Trajectory.At(plan.CruiseUntilS)))
        {
            return longest;
        }

        double fittedS = Math.Floor(plan.CruiseFromS / StopRules.GridS) * StopRules.GridS;
        for (double timeS = fittedS + StopRules.GridS; fittedS < plan.CruiseUntilS; timeS += StopRules.GridS)
        {
            if (Fits(timeS))
            {
                longest = timeS - fittedS > longest.WaitS ? (timeS - fittedS, fittedS) : longest;
                fittedS = timeS;
            }
        }

        return longest;
    }

    /// <summary>The stop that begins at an instant that <see cref="Fits"/>.</summary>
    public PlannedStop From(double fromS)
    {
        ReferenceState state = plan.Trajectory.At(fromS);
        double fastestMps = profile.Plan.DescentMps, touchdownMps = Math.Min(fastestMps, GroundRules.TouchdownMps);
        var start = new Descent.Start(
            state.PositionM.Up, -state.VelocityMps.Up, _handBackM, ReferenceLimits.VerticalAccelMps2, fastestMps, touchdownMps);
        if (IsAtRest(fromS, state))
        {
            var upright = Descent.Quickest(start);
            bool tracks = fromS >= plan.TrackFromS && fromS < plan.TrackUntilS;
            double trackUntilS = tracks ? fromS + upright.SunkS(_handBackM) : Math.Min(fromS, plan.TrackUntilS);
            return new PlannedStop(plan, fromS, null, upright, trackUntilS);
        }

        // Only the table can follow a moving reference, so the hand-back waits for the end of the ramp.
        start = start with { GateM = Math.Min(_handBackM, LevelOffM(state)), AccelMps2 = _slopeMps2 };
        var sloping = Descent.NotBefore(start, _fit.Ramp.DurationS);
        return new PlannedStop(plan, fromS, _fit.Ramp, sloping, fromS + sloping.GateS);
    }

    private bool IsAtRest(double timeS, in ReferenceState state) =>
        timeS <= plan.CruiseFromS || timeS >= plan.CruiseUntilS
        || (state.VelocityMps.HorizontalLength <= PlanRules.Rounding && state.AccelMps2.HorizontalLength <= PlanRules.Rounding);

    private bool CanLevelOff(in ReferenceState state) => LevelOffM(state) >= GroundRules.HandOverHeightM - (2 * PlanRules.Rounding);

    private double LevelOffM(in ReferenceState state)
    {
        double sinkMps = Math.Max(0, -state.VelocityMps.Up);
        return state.PositionM.Up - (sinkMps * sinkMps / (2 * _slopeMps2));
    }
}
