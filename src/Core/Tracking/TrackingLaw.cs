namespace SafePath.Core.Tracking;

/// <summary>
/// Feedback for one axis. A linear law flies while the next state is sure to be well inside the set.
/// Towards the boundary the control moves over to the one that the table rates safest.
/// </summary>
internal sealed class TrackingLaw(ErrorBudget budget, LawSettings settings, ValueGrid grid)
{
    /// <summary>The safest control is sought among this many steps on each side of zero.</summary>
    private const int ControlSteps = 6;

    private readonly Lookahead _longest = new(budget, budget.MaxStepS);
    private readonly Lookahead _shortest = new(budget, budget.MinStepS);

    public ErrorBudget Budget => budget;

    public LawSettings Settings => settings;

    public ValueGrid Grid => grid;

    public double LimitMps2 => grid.Extent.AccelMps2;

    public double SmoothControlMps2(in ErrorState state)
    {
        double linearMps2 = (settings.PositionGainPerS2 * state.PositionM)
            + (settings.VelocityGainPerS * state.VelocityMps)
            + (settings.AccelGain * state.AccelMps2);
        return WouldOvershoot(state) ? Math.CopySign(LimitMps2, state.PositionM) : Math.Clamp(-linearMps2, -LimitMps2, LimitMps2);
    }

    /// <param name="state">The error predicted one delay ahead.</param>
    public double ControlMps2(in ErrorState state)
    {
        double smooth = SmoothControlMps2(state);
        double smoothRiskM = RiskM(state, smooth);
        if (smoothRiskM <= settings.SmoothLevelM)
        {
            return smooth;
        }

        double safest = Safest(state, smooth, smoothRiskM);
        if (smoothRiskM >= settings.LevelM)
        {
            return safest;
        }

        double share = (smoothRiskM - settings.SmoothLevelM) / (settings.LevelM - settings.SmoothLevelM);
        double blended = smooth + (share * (safest - smooth));
        return RiskM(state, blended) <= smoothRiskM ? blended : safest;
    }

    /// <summary>From far outside the set, as at the hand-over, a saturated linear law comes in too fast to stop inside it.</summary>
    private bool WouldOvershoot(in ErrorState state)
    {
        double distanceM = Math.Abs(state.PositionM), inward = -Math.CopySign(1, state.PositionM), lagS = budget.Profile.LagS;
        double speedMps = (inward * state.VelocityMps) + budget.SlipMps + (lagS * ((inward * state.AccelMps2) + budget.PushMps2));
        double stoppingM = speedMps * (lagS + (Math.Abs(speedMps) / (2 * budget.SpareMps2)));
        return distanceM > settings.LevelM && stoppingM > distanceM + settings.LevelM;
    }

    private double RiskM(in ErrorState state, double controlMps2) =>
        Math.Max(_longest.WorstValueM(grid, state, controlMps2), _shortest.WorstValueM(grid, state, controlMps2));

    private double Safest(in ErrorState state, double smooth, double smoothRiskM)
    {
        var (best, bestRiskM) = (smooth, smoothRiskM);
        for (int step = -ControlSteps; step <= ControlSteps; step++)
        {
            double control = LimitMps2 * step / ControlSteps;
            double riskM = _longest.WorstValueM(grid, state, control);
            if (riskM < bestRiskM && (riskM = Math.Max(riskM, _shortest.WorstValueM(grid, state, control))) < bestRiskM)
            {
                (best, bestRiskM) = (control, riskM);
            }
        }

        return best;
    }
}
