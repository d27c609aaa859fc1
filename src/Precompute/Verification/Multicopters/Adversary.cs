using SafePath.Core.Tracking;

namespace SafePath.Precompute.Verification.Multicopters;

/// <summary>Chooses one axis's disturbance in an attack flight, as shares of the limits.</summary>
internal sealed class Adversary(Tactic tactic, TrackingLaw law, Random random)
{
    private readonly Lookahead _step = new(law.Budget, law.Budget.MaxStepS);
    private readonly double _longestHoldS = (law.Budget.Profile.LagS + law.Budget.Profile.DelayS) * (0.3 + (12 * random.NextDouble()));
    private (double Push, double Slip) _shares = (1, 1);
    private double _changeAtS = double.NegativeInfinity;

    public (double Push, double Slip) Choose(double timeS, in ErrorState predicted)
    {
        bool due = timeS >= _changeAtS;
        _changeAtS = due ? timeS + (_longestHoldS * (0.3 + (0.7 * random.NextDouble()))) : _changeAtS;
        _shares = tactic switch
        {
            Tactic.WorstCase => Steepest(predicted) ?? (due ? (-_shares.Push, -_shares.Push) : _shares),
            Tactic.Pumping => (Math.CopySign(1, predicted.VelocityMps), Math.CopySign(1, predicted.VelocityMps)),
            Tactic.Switching when due => (-_shares.Push, -_shares.Push),
            Tactic.Random when due => (Share(), Share()),
            _ => _shares,
        };
        return _shares;
    }

    private double Share() => Math.Clamp((4 * random.NextDouble()) - 2, -1, 1);

    /// <summary>Null deep inside the set, where the value is flat and shows no direction.</summary>
    private (double Push, double Slip)? Steepest(in ErrorState state)
    {
        (double, double)? steepest = null;
        double highestM = law.Settings.SmoothLevelM;
        for (int corner = 0; corner < 4; corner++)
        {
            double push = corner < 2 ? 1 : -1, slip = corner % 2 == 0 ? 1 : -1;
            double valueM = law.Grid.ValueM(
                state.PositionM + (push * _step.PushedM) + (slip * _step.SlippedM),
                state.VelocityMps + (push * _step.PushedMps),
                state.AccelMps2);
            (steepest, highestM) = valueM > highestM ? ((push, slip), valueM) : (steepest, highestM);
        }

        return steepest;
    }
}
