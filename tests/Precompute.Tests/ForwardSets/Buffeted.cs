using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Tests.ForwardSets;

/// <summary>A unicycle under full disturbance, integrated in small steps with none of the product's geometry.</summary>
internal sealed class Buffeted(UnicycleProfile profile, Pose start, Random random)
{
    private const int Steps = 20;

    private readonly double _fickleness = Math.Pow(10, -3 * random.NextDouble());
    private double _windRad = Math.Tau * random.NextDouble();
    private int _turnSign = (2 * random.Next(2)) - 1;
    private (double Speed, double Turn) _whim = (random.Next(2), random.Next(-1, 2));

    public Pose Pose { get; private set; } = start;

    /// <summary>Flies one decision, and gives the position at each share of it.</summary>
    public IEnumerable<(double Share, Enu PositionM)> Fly(Ruling ruling, double durationS)
    {
        var (slowMps, fastMps, turnRadS) = profile.Limits;
        _whim = random.NextDouble() < _fickleness ? (random.NextDouble(), (2 * random.NextDouble()) - 1) : _whim;
        var (speedMps, rateRadS) = ruling.IsFree
            ? new Steering(double.Lerp(slowMps, fastMps, _whim.Speed), _whim.Turn * turnRadS)
            : ruling.Steering;
        for (int step = 1; step <= Steps; step++)
        {
            _windRad = random.NextDouble() < _fickleness / 5 ? Math.Tau * random.NextDouble() : _windRad;
            _turnSign = random.NextDouble() < _fickleness / 5 ? -_turnSign : _turnSign;
            double stepS = durationS / Steps, turnRad = (rateRadS + (_turnSign * profile.TurnErrorRadS)) * stepS;
            double Mean(Func<double, double> of) =>
                (of(Pose.AngleRad) + (4 * of(Pose.AngleRad + (turnRad / 2))) + of(Pose.AngleRad + turnRad)) / 6;
            Pose = new Pose(
                Pose.EastM + (stepS * ((speedMps * Mean(Math.Cos)) + (profile.WindMps * Math.Cos(_windRad)))),
                Pose.NorthM + (stepS * ((speedMps * Mean(Math.Sin)) + (profile.WindMps * Math.Sin(_windRad)))),
                Pose.AngleRad + turnRad);
            yield return ((double)step / Steps, Pose.PositionM);
        }
    }
}
