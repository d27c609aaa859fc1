using SafePath.Core.Profiles;

namespace SafePath.Core.Unicycles;

/// <param name="LevelM">The set is where the value is at most this.</param>
/// <param name="SmoothLevelM">The smooth law flies while its worst next value is at most this.</param>
/// <param name="GainPerS">How fast the smooth law closes an error along the heading, and one of heading.</param>
/// <param name="AimM">The smooth law heads for the point this far ahead on the reference's line.</param>
internal sealed record UnicycleLawSettings(double BoundM, double LevelM, double SmoothLevelM, double GainPerS, double AimM);

/// <summary>The command for each error. It needs no knowledge of what the reference does next.</summary>
internal sealed class UnicycleLaw
{
    private const int Halvings = 6;
    private const int WindsPerSide = 5;

    private readonly UnicycleLimits _limits;
    private readonly double _stepS;
    private readonly Push[] _pushes;

    public UnicycleLaw(UnicycleBudget budget, UnicycleLawSettings settings, PoseErrorGrid grid)
    {
        (Budget, Settings, Grid) = (budget, settings, grid);
        (_limits, _stepS) = (budget.Profile.Limits, budget.Profile.ControlPeriodS);
        _pushes =
        [
            .. from turn in (int[])[-1, 1]
               from ahead in (int[])[-1, 1]
               from wind in Enumerable.Range(0, WindsPerSide)
               select ExtremePush(turn, ahead, Math.PI * wind / (WindsPerSide - 1)),
        ];
    }

    public UnicycleBudget Budget { get; }

    public UnicycleLawSettings Settings { get; }

    public PoseErrorGrid Grid { get; }

    /// <summary>Always finite and within the profile's limits.</summary>
    public Steering Command(in PoseError error)
    {
        var heading = Math.SinCos(error.AngleRad);
        Steering best = Limited(
            Budget.CruiseMps - (Settings.GainPerS * ((error.AheadM * heading.Cos) + (error.LeftM * heading.Sin))),
            -Settings.GainPerS * PoseError.Wrap(error.AngleRad + Math.Atan(error.LeftM / Settings.AimM)));
        int worstPush = 0;
        double bestM = WorstNextM(error, heading, best, double.PositiveInfinity, ref worstPush);

        // A pattern search for the safest command, from the whole range down to a small part of it.
        double speedStepMps = _limits.MaxSpeedMps - _limits.MinSpeedMps, turnStepRadS = 2 * _limits.TurnRateRadS;
        for (int round = 0; round < Halvings && bestM > Settings.SmoothLevelM; round++, speedStepMps /= 2, turnStepRadS /= 2)
        {
            Steering centre = best;
            for (int neighbour = 0; neighbour < 9; neighbour++)
            {
                Steering tried = Limited(
                    centre.SpeedMps + (((neighbour / 3) - 1) * speedStepMps), centre.TurnRateRadS + (((neighbour % 3) - 1) * turnStepRadS));
                if (tried != centre && tried != best && WorstNextM(error, heading, tried, bestM, ref worstPush) is var m && m < bestM)
                {
                    (best, bestM) = (tried, m);
                }
            }
        }

        return best;
    }

    private Steering Limited(double speedMps, double turnRateRadS) => new(
        double.IsNaN(speedMps) ? Budget.CruiseMps : Math.Clamp(speedMps, _limits.MinSpeedMps, _limits.MaxSpeedMps),
        double.IsNaN(turnRateRadS) ? 0 : Math.Clamp(turnRateRadS, -_limits.TurnRateRadS, _limits.TurnRateRadS));

    /// <summary>Gives up at <paramref name="enoughM"/>. It starts with the push that was worst before, so mostly at once.</summary>
    private double WorstNextM(in PoseError error, (double Sin, double Cos) heading, Steering steering, double enoughM, ref int worstPush)
    {
        double turnRad = steering.TurnRateRadS * _stepS, travelM = steering.SpeedMps * _stepS;
        double aheadM = error.AheadM + (travelM * (heading.Cos - (heading.Sin * turnRad / 2)));
        double leftM = error.LeftM + (travelM * (heading.Sin + (heading.Cos * turnRad / 2)));
        double worstM = 0;
        for (int tried = 0, i = worstPush; tried < _pushes.Length && worstM < enoughM; tried++, i = i + 1 < _pushes.Length ? i + 1 : 0)
        {
            ref readonly Push push = ref _pushes[i];
            double valueM = Grid.ValueM(new PoseError(
                (aheadM * push.Cos) + (leftM * push.Sin) + push.Shift.AheadM,
                (leftM * push.Cos) - (aheadM * push.Sin) + push.Shift.LeftM,
                error.AngleRad + turnRad + push.Shift.AngleRad));
            if (valueM > worstM)
            {
                (worstM, worstPush) = (valueM, i);
            }
        }

        return worstM;
    }

    /// <summary>The reference's speed and the turn error take the side of the wind and of the reference's turn.</summary>
    private Push ExtremePush(int turn, int ahead, double windRad)
    {
        var steering = new Steering(Budget.CruiseMps - (ahead * Budget.SpeedSpreadMps), turn * Budget.Profile.Plan.TurnRateRadS);
        Pose reference = default(Pose).After(steering, _stepS);
        double driftM = Budget.DriftM(_stepS);
        var drifted = new Pose(ahead * driftM * Math.Sin(windRad), driftM * Math.Cos(windRad), -turn * Budget.DriftRad(_stepS));
        return new Push(Math.Cos(reference.AngleRad), Math.Sin(reference.AngleRad), PoseError.Between(reference, drifted));
    }

    /// <summary>What the reference and the disturbances do to the error in one step: they turn its frame, and shift it.</summary>
    private readonly record struct Push(double Cos, double Sin, PoseError Shift);
}
