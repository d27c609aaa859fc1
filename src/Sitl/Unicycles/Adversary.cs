using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Unicycles;

internal enum Attack
{
    /// <summary>Towards the nearest other vehicle.</summary>
    Vehicle,

    /// <summary>Towards the nearest zone, or edge of the area.</summary>
    Border,

    /// <summary>Away from the reference or the undisturbed flight.</summary>
    Outwards,

    /// <summary>Away from the goal.</summary>
    Delay,

    /// <summary>Square to the heading, always from the same side.</summary>
    Sideways,

    /// <summary>One way until the error stops growing, and then the other.</summary>
    Reversing,

    /// <summary>Whatever leaves the vehicle nearest to the edge of its set, or furthest beyond it, after the step.</summary>
    LookAhead,
}

/// <summary>Wind and turn error at full strength, chosen with knowledge of the true state and the command.</summary>
/// <param name="attack">Null takes them in seeded turns.</param>
internal sealed class Adversary(PlannedUnicycle planned, double windMps, Attack? attack, Prey prey, Noise noise) : IDisturbance
{
    private static readonly Attack[] Attacks = Enum.GetValues<Attack>();

    private readonly Pace _pace = new(planned, noise);
    private readonly double _turnRadS = planned.Task.Profile.TurnErrorRadS;
    private readonly double _side = Math.CopySign(1, noise.Between(-1, 1));
    private Attack _attack = attack ?? default;
    private Enu _towards = new Pose(0, 0, noise.Between(0, Math.Tau)).Forward;
    private Enu _lastErrorM;

    public Push At(in Moment moment)
    {
        bool due = _pace.IsDue(moment.TimeS);
        _attack = due && attack is null ? noise.Pick(Attacks) : _attack;
        Enu forward = moment.Pose.Forward, left = new(-forward.North, forward.East);
        Enu errorM = moment.Pose.PositionM - planned.Plan.Path.At(moment.TimeS).PositionM;
        if (_attack == Attack.LookAhead && planned.Table is { } table)
        {
            return AgainstTable(table, moment);
        }

        Enu way = _attack switch
        {
            Attack.Vehicle => prey.ToVehicleM(moment.TimeS, moment.Pose),
            Attack.Border => prey.ToBorderM(moment.Pose),
            Attack.Delay => -prey.ToGoalM(moment.Pose),
            Attack.Sideways => _side * left,
            Attack.Reversing => due && (errorM - _lastErrorM).Dot(_towards) <= 0 ? -_towards : _towards,
            Attack.LookAhead when planned.Plan is FeedbackPlan feedback => OutOfSet(feedback.Occupancy, moment),
            _ => errorM,
        };
        (_towards, _lastErrorM) = (way.Length > 0 ? way / way.Length : _towards, errorM);

        // The turn error swings the nose the way that the wind blows.
        return new Push(windMps * _towards, Math.CopySign(_turnRadS, left.Dot(_towards)));
    }

    /// <summary>The normal of the nearest edge of the piece that the vehicle will be deepest in.</summary>
    private static Enu OutOfSet(OccupancySet occupancy, Moment moment)
    {
        double timeS = moment.TimeS + moment.StepS;
        Enu nextM = moment.Pose.After(moment.Steering, moment.StepS).PositionM;
        if (occupancy.SpanAt(timeS) is not { } span)
        {
            return default;
        }

        Outline outline = span.Pieces.Select(piece => piece.At(span.Share(timeS))).MinBy(piece => piece.BeyondM(nextM));
        return Outline.Normal(Enumerable.Range(0, Outline.Sides).MaxBy(side => Outline.Normal(side).Dot(nextM) - outline[side]));
    }

    private Push AgainstTable(UnicycleTable table, in Moment moment)
    {
        Pose reference = planned.Plan.Path.At(moment.TimeS + moment.StepS);
        (Push Push, double ValueM) worst = (default, double.NegativeInfinity);
        foreach (double turnRadS in (ReadOnlySpan<double>)[-_turnRadS, _turnRadS])
        {
            Pose calm = moment.Pose.After(moment.Steering with { TurnRateRadS = moment.Steering.TurnRateRadS + turnRadS }, moment.StepS);
            for (int side = 0; side < Outline.Sides; side++)
            {
                Enu airMps = windMps * Outline.Normal(side), driftM = moment.StepS * airMps;
                var next = new Pose(calm.EastM + driftM.East, calm.NorthM + driftM.North, calm.AngleRad);
                double valueM = table.Law.Grid.ValueM(PoseError.Between(reference, next));
                worst = valueM > worst.ValueM ? (new Push(airMps, turnRadS), valueM) : worst;
            }
        }

        return worst.Push;
    }
}
