using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;

namespace SafePath.Sitl.Unicycles;

/// <summary>A unicycle's true motion. It knows no plan: it appears at its start when first flown, and goes as it is steered.</summary>
internal sealed class Body(UnicycleTask task, double separationM, IDisturbance disturbance)
{
    /// <summary>
    /// The judge draws straight lines between samples. The arcs stay within this share of the separation, or of the goal's radius
    /// if that is less, of those: less than a path keeps to spare.
    /// </summary>
    private const double SagShare = 3e-4;

    /// <summary>An arrival is timed to this share of a step, and never early.</summary>
    private const double TouchShare = 1e-7;

    private readonly double _longestStepS = LongestStepS(task.Profile, Math.Min(separationM, task.GoalRadiusM));

    public UnicycleProfile Profile => task.Profile;

    public Pose Pose { get; private set; } = task.Start;

    public List<TimedPosition> Truth { get; } = [];

    public Enu PositionM => Pose.PositionM with { Up = task.CruiseHeightM };

    /// <summary>Whether the flight ends where it first touches its goal.</summary>
    public bool StopsAtGoal { get; init; }

    public bool HasStopped => StopsAtGoal && OutsideGoalM(Pose) <= 0;

    public void Appear(double timeS)
    {
        if (Truth.Count == 0)
        {
            Truth.Add(new TimedPosition(timeS, PositionM));
        }
    }

    /// <summary>Holds a command, cut to what the vehicle can do.</summary>
    /// <param name="leastSteps">The disturbance may change at least this often meanwhile.</param>
    public void Fly(Steering command, double fromS, double untilS, int leastSteps = 1)
    {
        var (slowestMps, fastestMps, turnRadS) = task.Profile.Limits;
        var steering = new Steering(
            Math.Clamp(command.SpeedMps, slowestMps, fastestMps), Math.Clamp(command.TurnRateRadS, -turnRadS, turnRadS));

        // Rounding must not split a whole control period in two.
        int steps = Math.Max(leastSteps, (int)Math.Ceiling((untilS - fromS - 1e-10) / _longestStepS));
        Appear(fromS);
        for (int step = 1; step <= steps && !HasStopped; step++)
        {
            Step(steering, step == steps ? untilS : double.Lerp(fromS, untilS, (double)step / steps));
        }
    }

    private static double LongestStepS(UnicycleProfile profile, double sizeM) => Math.Min(
        profile.ControlPeriodS,
        Math.Sqrt(8 * SagShare * sizeM / (profile.Limits.MaxSpeedMps * (profile.Limits.TurnRateRadS + profile.TurnErrorRadS))));

    private double OutsideGoalM(Pose pose) => (pose.PositionM - task.GoalM).HorizontalLength - task.GoalRadiusM;

    private void Step(Steering steering, double untilS)
    {
        double fromS = Truth[^1].TimeS, stepS = untilS - fromS;
        var (windMps, turnErrorRadS) = disturbance.At(new Moment(fromS, stepS, Pose, steering));
        steering = steering with { TurnRateRadS = steering.TurnRateRadS + turnErrorRadS };
        double flownS = StopsAtGoal ? UntilTouchS(steering, windMps, stepS) : stepS;
        Pose = Pose.After(steering, flownS, windMps);
        Truth.Add(new TimedPosition(flownS < stepS ? fromS + flownS : untilS, PositionM));
    }

    /// <summary>Advances by no more than the time that the goal is away, so that a graze between two samples counts too.</summary>
    private double UntilTouchS(Steering steering, Enu windMps, double stepS)
    {
        double fastestMps = steering.SpeedMps + windMps.Length, flownS = 0;
        for (double outsideM = OutsideGoalM(Pose); outsideM > 0; outsideM = OutsideGoalM(Pose.After(steering, flownS, windMps)))
        {
            flownS += Math.Max(outsideM / fastestMps, TouchShare * stepS);
            if (flownS >= stepS)
            {
                return stepS;
            }
        }

        return flownS;
    }
}
