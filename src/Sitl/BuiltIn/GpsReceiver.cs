using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>
/// A receiver under open sky: how wrong it is, and what it says of itself. It knows no profile, and nothing clips its errors.
/// The accuracies are honest root mean squares, the horizontal one of both axes together. Vectors have east-north-up axes.
/// </summary>
internal sealed class GpsReceiver
{
    /// <summary>Multipath and the satellites' geometry change over minutes.</summary>
    private const double WanderS = 120;

    /// <summary>A receiver smooths its ranges with the carrier's phase, so its position creeps and does not jitter.</summary>
    private const double SmoothingS = 10;

    private const double VelocityNoiseS = 0.5;

    private readonly Noise _noise;
    private readonly Enu _positionSigmaM;
    private readonly Enu _velocitySigmaMps;
    private Enu _rawM;

    public GpsReceiver(GpsKind kind, Noise noise)
    {
        _noise = noise;
        double geometry = noise.Between(0, 1);
        if (kind == GpsKind.Standard)
        {
            (HorizontalAccuracyM, VerticalAccuracyM) = (double.Lerp(1.2, 1.5, geometry), double.Lerp(1.7, 2.1, geometry));
            (SpeedAccuracyMps, Fix, Satellites) = (0.3, GpsFix.Fix3D, (byte)Math.Round(double.Lerp(18, 12, geometry)));
            _velocitySigmaMps = new Enu(0.04, 0.04, 0.07);
        }
        else
        {
            (HorizontalAccuracyM, VerticalAccuracyM) = (double.Lerp(0.014, 0.02, geometry), double.Lerp(0.02, 0.03, geometry));
            (SpeedAccuracyMps, Fix, Satellites) = (0.1, GpsFix.RtkFixed, (byte)Math.Round(double.Lerp(30, 22, geometry)));
            _velocitySigmaMps = new Enu(0.02, 0.02, 0.03);
        }

        _positionSigmaM = new Enu(HorizontalAccuracyM / Math.Sqrt(2), HorizontalAccuracyM / Math.Sqrt(2), VerticalAccuracyM);

        // Drawn as if it had long been running. The smoothed error keeps this share of the raw one's variance.
        const double Kept = WanderS / (WanderS + SmoothingS);
        PositionErrorM = Draw(_positionSigmaM);
        _rawM = PositionErrorM + (Math.Sqrt((1 / Kept) - 1) * Draw(_positionSigmaM));
        VelocityErrorMps = Draw(_velocitySigmaMps);
    }

    /// <summary>The reported position minus the true one.</summary>
    public Enu PositionErrorM { get; private set; }

    /// <summary>Velocity comes from the Doppler shift, so it does not see the position wander.</summary>
    public Enu VelocityErrorMps { get; private set; }

    /// <summary>MAVLink's <c>h_acc</c>.</summary>
    public double HorizontalAccuracyM { get; }

    /// <summary>MAVLink's <c>v_acc</c>.</summary>
    public double VerticalAccuracyM { get; }

    /// <summary>MAVLink's <c>vel_acc</c>, which receivers state cautiously.</summary>
    public double SpeedAccuracyMps { get; }

    public GpsFix Fix { get; }

    public byte Satellites { get; }

    /// <param name="dtS">Up to about a second.</param>
    public void Step(double dtS)
    {
        _rawM = GaussMarkov(_rawM, Math.Sqrt(1 + (SmoothingS / WanderS)) * _positionSigmaM, dtS / WanderS);
        PositionErrorM += (1 - Math.Exp(-dtS / SmoothingS)) * (_rawM - PositionErrorM);
        VelocityErrorMps = GaussMarkov(VelocityErrorMps, _velocitySigmaMps, dtS / VelocityNoiseS);
    }

    private Enu GaussMarkov(Enu value, Enu sigma, double timeConstants)
    {
        double kept = Math.Exp(-timeConstants);
        return (kept * value) + (Math.Sqrt(1 - (kept * kept)) * Draw(sigma));
    }

    private Enu Draw(Enu sigma) => new(sigma.East * _noise.Normal(), sigma.North * _noise.Normal(), sigma.Up * _noise.Normal());
}
