namespace SafePath.Core.Unicycles;

/// <summary>One command, held for a while: a straight line or an arc of a circle.</summary>
public readonly record struct Leg(double DurationS, Steering Steering);

/// <summary>A unicycle's undisturbed flight. Only commands are given, so its poses cannot disagree with them or jump.</summary>
public sealed class ArcPath
{
    private readonly Leg[] _legs;
    private readonly double[] _timesS;
    private readonly Pose[] _poses;

    public ArcPath(double startS, Pose start, IEnumerable<Leg> legs)
    {
        _legs = [.. legs];
        (_timesS, _poses) = (new double[_legs.Length + 1], new Pose[_legs.Length + 1]);
        (_timesS[0], _poses[0]) = (startS, start);
        foreach (var (i, (durationS, steering)) in _legs.Index())
        {
            (_timesS[i + 1], _poses[i + 1]) = (_timesS[i] + durationS, _poses[i].After(steering, durationS));
            if (!(_timesS[i + 1] > _timesS[i]))
            {
                throw new ArgumentException($"Leg {i} takes no time.");
            }
        }

        if (_legs.Length == 0 || !double.IsFinite(EndS) || !End.PositionM.IsFinite || !double.IsFinite(End.AngleRad))
        {
            throw new ArgumentException("A path needs at least one leg, and all its numbers finite.");
        }
    }

    public IReadOnlyList<Leg> Legs => _legs;

    /// <summary>When each leg starts, and then when the last ends.</summary>
    public IReadOnlyList<double> TimesS => _timesS;

    public double StartS => _timesS[0];

    public double EndS => _timesS[^1];

    public Pose Start => _poses[0];

    public Pose End => _poses[^1];

    /// <summary>Before the start and after the end, the pose is that of the nearer end.</summary>
    public Pose At(double timeS)
    {
        int leg = LegAt(timeS);
        return _poses[leg].After(_legs[leg].Steering, Math.Clamp(timeS - _timesS[leg], 0, _legs[leg].DurationS));
    }

    public Steering SteeringAt(double timeS) => _legs[LegAt(timeS)].Steering;

    private int LegAt(double timeS)
    {
        int index = _timesS.AsSpan().BinarySearch(timeS);
        return Math.Clamp(index >= 0 ? index : ~index - 1, 0, _legs.Length - 1);
    }
}
