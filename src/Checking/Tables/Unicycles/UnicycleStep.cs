using SafePath.Checking.Margins;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.Tables.Unicycles;

/// <summary>
/// One control step of a unicycle. Vehicle and reference each fly an exact arc, and the vehicle then drifts by as much as wind,
/// rounding and inputs that change within the step can add.
/// </summary>
internal sealed class UnicycleStep(UnicycleProfile profile, UnicycleLaw law) : IStepModel
{
    private const int Directions = 8;
    private const int Refinements = 3;

    private static readonly (double Sin, double Cos)[] Compass =
        [.. Enumerable.Range(0, Directions << Refinements).Select(i => Math.SinCos(Math.Tau * i / (Directions << Refinements)))];

    private readonly PoseErrorGrid _grid = law.Grid;
    private readonly Case[][] _steps = Steps(new UnicycleMargins(profile));

    public (int X, int Y, int Z) Nodes => (_grid.Nodes.Left, _grid.Nodes.Angle, _grid.Nodes.Ahead);

    public double LevelM => law.Settings.LevelM;

    public double ImpliedBoundM => new UnicycleMargins(profile).BoundM(LevelM);

    public double ValueM(in GridPoint point) => _grid.ValueM(ErrorAt(point));

    public string? Objection(in GridPoint point)
    {
        var (aheadM, leftM, _) = ErrorAt(point);
        return double.Hypot(aheadM, leftM) <= IStepModel.Rounding * LevelM ? null : "which is beyond the set's level";
    }

    public double WorstNextM(in GridPoint point)
    {
        PoseError error = ErrorAt(point);
        Steering command = law.Command(error);
        var (worstM, worst, worstEnd, worstDirection) = (0.0, _steps[0][0], default(PoseError), 0);
        foreach (Case[] cases in _steps)
        {
            foreach (Case step in cases)
            {
                Pose vehicle = new Pose(error.AheadM, error.LeftM, error.AngleRad).After(
                    command with { TurnRateRadS = command.TurnRateRadS + step.TurnErrorRadS }, step.StepS);
                var end = new PoseError(vehicle.EastM, vehicle.NorthM, vehicle.AngleRad);
                for (int direction = 0; direction < Compass.Length; direction += Compass.Length / Directions)
                {
                    if (DriftedM(step, end, direction) is var valueM && valueM > worstM)
                    {
                        (worstM, worst, worstEnd, worstDirection) = (valueM, step, end, direction);
                    }
                }
            }
        }

        for (int turn = Compass.Length / Directions / 2; turn > 0; turn /= 2)
        {
            foreach (int direction in (ReadOnlySpan<int>)[worstDirection + turn, worstDirection + Compass.Length - turn])
            {
                if (DriftedM(worst, worstEnd, direction % Compass.Length) is var valueM && valueM > worstM)
                {
                    (worstM, worstDirection) = (valueM, direction);
                }
            }
        }

        return worstM;
    }

    public string Describe(in GridPoint point)
    {
        var (aheadM, leftM, angleRad) = ErrorAt(point);
        return $"{aheadM:G3} m ahead, {leftM:G3} m to the left and {angleRad:G3} rad";
    }

    private PoseError ErrorAt(in GridPoint point) =>
        new(point.Z * _grid.Extent.AheadM, point.X * _grid.Extent.LeftM, point.Y * _grid.Extent.AngleRad);

    private static Case[][] Steps(UnicycleMargins margins) => [Cases(margins, margins.ShortestStepS), Cases(margins, margins.LongestStepS)];

    private static Case[] Cases(UnicycleMargins margins, double stepS)
    {
        UnicycleProfile profile = margins.Profile;
        Case Turning(int reference, int error)
        {
            Pose perMps = default(Pose).After(new Steering(1, reference * profile.Plan.TurnRateRadS), stepS);
            double roundingRad = error * 2 * margins.PoseErrorRad;
            return new Case(stepS, error * profile.TurnErrorRadS, perMps, Math.SinCos(perMps.AngleRad), margins.DriftM(stepS), roundingRad);
        }

        return [Turning(1, -1), Turning(-1, 1), Turning(1, 1), Turning(-1, -1), Turning(0, 0)];
    }

    /// <summary>The reference's speed takes the side of the drift. Both extremes are tried for a drift straight across.</summary>
    private double DriftedM(Case step, in PoseError end, int direction)
    {
        UnicycleLimits plan = profile.Plan;
        var (sin, cos) = Compass[direction];
        double eastM = end.AheadM + (step.DriftM * cos), northM = end.LeftM + (step.DriftM * sin);
        double valueM = SeenM(step, eastM, northM, end.AngleRad, cos > 0 ? plan.MinSpeedMps : plan.MaxSpeedMps);
        return Math.Abs(cos) < 1e-9 && plan.MinSpeedMps < plan.MaxSpeedMps
            ? Math.Max(valueM, SeenM(step, eastM, northM, end.AngleRad, cos > 0 ? plan.MaxSpeedMps : plan.MinSpeedMps))
            : valueM;
    }

    private double SeenM(Case step, double eastM, double northM, double angleRad, double referenceMps)
    {
        var (sin, cos) = step.Heading;
        (eastM, northM) = (eastM - (referenceMps * step.PerMps.EastM), northM - (referenceMps * step.PerMps.NorthM));
        return _grid.ValueM(new PoseError(
            (eastM * cos) + (northM * sin), (northM * cos) - (eastM * sin), angleRad + step.RoundingRad - step.PerMps.AngleRad));
    }

    /// <summary>One length of step, turn of the reference and turn error.</summary>
    /// <param name="PerMps">Where a reference of unit speed ends.</param>
    private sealed record Case(
        double StepS, double TurnErrorRadS, Pose PerMps, (double Sin, double Cos) Heading, double DriftM, double RoundingRad);
}
