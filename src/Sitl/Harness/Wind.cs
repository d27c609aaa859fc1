using SafePath.Core.Frames;

namespace SafePath.Sitl.Harness;

/// <summary>
/// The velocity of the air at one vehicle. Except for <see cref="WindKind.Worst"/> it depends only on the seed and the plan time,
/// so all multicopters, either back end and either controller all meet the same wind.
/// </summary>
internal sealed class Wind
{
    /// <summary>About the mean time between changes, before <c>stretch</c>.</summary>
    public const double TypicalHoldS = 3;

    /// <summary>PX4's simulator cannot follow faster changes.</summary>
    private const double ShortestHoldS = 0.8;

    private readonly WindKind _kind;
    private readonly double _speedMps;
    private readonly double _stretch;
    private readonly Random _random;
    private readonly double _meanBearingRad;
    private double _bearingRad;
    private double _share = 1;
    private double _changeAtS;

    /// <param name="stretch">Multiplies the time between changes.</param>
    public Wind(WindKind kind, double speedMps, int seed, double fromS, double stretch = 1)
    {
        _stretch = stretch;

        // Neighbouring seeds of Random begin with related numbers, so the seed is stirred first.
        (_kind, _speedMps, _random, _changeAtS) = (kind, speedMps, new Random(unchecked(seed * 1_640_531_527) >>> 1), fromS);
        _bearingRad = _meanBearingRad = Between(0, Math.Tau);
    }

    private Enu Direction => new(Math.Sin(_bearingRad), Math.Cos(_bearingRad));

    /// <param name="planS">Must not fall from call to call.</param>
    /// <param name="errorMps">The vehicle's true velocity minus the planned one.</param>
    public Enu At(double planS, Enu errorMps)
    {
        while (planS >= _changeAtS && Change(planS, errorMps) is { } nextS)
        {
            _changeAtS = nextS;
        }

        return _kind == WindKind.Calm ? default : _share * _speedMps * Direction;
    }

    private double? Change(double planS, Enu errorMps)
    {
        switch (_kind)
        {
            case WindKind.Gusts:
                (_bearingRad, _share) = (_meanBearingRad + Between(-1, 1), Math.Min(1, Between(0.2, 1.3)));
                return _changeAtS + (_stretch * Between(1, 4));
            case WindKind.Reversing:
                _bearingRad += Math.PI;
                return _changeAtS + (_stretch * Between(ShortestHoldS, 6));
            case WindKind.Worst when errorMps.Dot(Direction) <= 0:
                _bearingRad += Math.PI + Between(-0.3, 0.3);
                return planS + (_stretch * ShortestHoldS);
            default:
                return null;
        }
    }

    private double Between(double low, double high) => double.Lerp(low, high, _random.NextDouble());
}
