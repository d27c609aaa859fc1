using System.Numerics;
using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Physics;

/// <summary>The calibrated sensors of a flight controller: its inertial units, a magnetometer and a barometer.</summary>
internal sealed class SensorBoard
{
    /// <summary>The magnetometer and the barometer are read at 50 Hz.</summary>
    private const long SlowPeriodUs = 5 * SimulatedClock.StepUs;

    private const double SeaLevelK = 288.15, LapseKPerM = 0.0065, SeaLevelHpa = 1013.25, PressureExponent = 5.25588;
    private const double ZeroCelsiusK = 273.15;

    private readonly Quadrotor _body;
    private readonly Noise _noise;
    private readonly double _originAmslM;
    private readonly Vector3 _fieldGauss;
    private readonly (Vector3 ForceMps2, Vector3 RatesRadPerS)[] _biases;

    public SensorBoard(Quadrotor body, GeoPoint origin, int imus, Noise noise)
    {
        (_body, _noise, _originAmslM, _fieldGauss) = (body, noise, origin.AmslM, MagneticField.GaussAt(origin));
        _biases = [.. Enumerable.Range(0, imus).Select(_ => (Draw(0.02), Draw(0.0005)))];
    }

    public int Imus => _biases.Length;

    /// <param name="imu">The first also carries the other sensors, when they are due.</param>
    public HilSensor Read(int imu, long bootUs)
    {
        // The motors shake the board.
        double shaking = 1 + (8 * _body.Throttle);
        var reading = new HilSensor(
            (ulong)bootUs,
            _body.SpecificForceMps2 + _biases[imu].ForceMps2 + Draw(0.03 * shaking),
            _body.RatesRadPerS + _biases[imu].RatesRadPerS + Draw(0.002 * shaking),
            Updated: HilFields.Accelerometer | HilFields.Gyroscope,
            Id: (byte)imu);
        if (imu > 0 || bootUs % SlowPeriodUs != 0)
        {
            return reading;
        }

        // The standard atmosphere.
        double altitudeM = _originAmslM + _body.PositionM.Up + (0.15 * _noise.Normal()), airK = SeaLevelK - (LapseKPerM * altitudeM);
        return reading with
        {
            FieldGauss = _body.ToBody(_fieldGauss) + Draw(0.003),
            PressureHpa = (float)(SeaLevelHpa * Math.Pow(airK / SeaLevelK, PressureExponent)),
            PressureAltitudeM = (float)altitudeM,
            TemperatureC = (float)(airK - ZeroCelsiusK),
            Updated = reading.Updated | HilFields.Magnetometer | HilFields.Barometer,
        };
    }

    private Vector3 Draw(double sigma) =>
        (float)sigma * new Vector3((float)_noise.Normal(), (float)_noise.Normal(), (float)_noise.Normal());
}
