namespace SafePath.Core.Tracking;

/// <summary>The worst value that the predicted error can have after one control step of a given length.</summary>
internal readonly struct Lookahead
{
    private readonly ErrorStep _step;

    public Lookahead(ErrorBudget budget, double stepS)
    {
        _step = budget.Step(stepS);

        // A push during the step moves the state that is predicted one delay ahead by all it will have done by then.
        ErrorStep delay = budget.Step(budget.Profile.DelayS);
        PushedM = budget.PushMps2 * (_step.PositionPerAccel + (delay.VelocityPerAccel * _step.VelocityPerAccel));
        PushedMps = budget.PushMps2 * delay.VelocityKept * _step.VelocityPerAccel;

        // The second term covers a push that changes within the step.
        SlippedM = (budget.SlipMps * stepS) + (budget.PushMps2 * stepS * stepS / 4);
    }

    public double PushedM { get; }

    public double PushedMps { get; }

    public double SlippedM { get; }

    /// <summary>The set is convex up to interpolation error, so the worst disturbance is at a corner.</summary>
    public double WorstValueM(ValueGrid grid, in ErrorState state, double controlMps2)
    {
        var (position, velocity, accel) = _step.Apply(state, controlMps2);
        return Math.Max(
            Math.Max(
                grid.ValueM(position + PushedM + SlippedM, velocity + PushedMps, accel),
                grid.ValueM(position + PushedM - SlippedM, velocity + PushedMps, accel)),
            Math.Max(
                grid.ValueM(position - PushedM + SlippedM, velocity - PushedMps, accel),
                grid.ValueM(position - PushedM - SlippedM, velocity - PushedMps, accel)));
    }
}
