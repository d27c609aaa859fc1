using System.Numerics;
using SafePath.Core.Frames;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Physics;

/// <summary>
/// A rigid body of 1.5 kg with four motors, for a real autopilot to fly. Unlike <see cref="Airframe"/> it has no loop of its own.
/// It starts on level ground at its pad's height. Body axes are forward, right and down.
/// </summary>
internal sealed class Quadrotor(Enu padM, double dragPerS, double yawRad = 0)
{
    public const double MassKg = 1.5;

    /// <summary>Of one motor, in proportion to its command. PX4 expects to hover at half of it.</summary>
    public const double FullThrustN = 2 * MassKg * Airframe.GravityMps2 / 4;

    public const double MotorLagS = 0.04;

    private const double Dt = SimulatedClock.StepS;

    /// <summary>The legs are springs, since a sudden stop would be more than an accelerometer can measure.</summary>
    private const double LegRadPerS = 40;

    /// <summary>How far the legs give under the weight.</summary>
    private const double SagM = Airframe.GravityMps2 / (LegRadPerS * LegRadPerS);

    private const double Friction = 1;

    // The torque of each motor for a newton of thrust, where PX4's airframe none_iris has them.
    private static readonly Vector4 RollArmM = new(-0.245f, 0.1875f, 0.245f, -0.1875f);
    private static readonly Vector4 PitchArmM = new(0.1515f, -0.1515f, 0.1515f, -0.1515f);
    private static readonly Vector4 YawArmM = new(0.05f, 0.05f, -0.05f, -0.05f);

    private readonly double _groundM = padM.Up;
    private Vector4 _thrustN;

    public static Vector3 InertiaKgM2 { get; } = new(0.029f, 0.029f, 0.055f);

    public Enu PositionM { get; private set; } = padM;

    public Enu VelocityMps { get; private set; }

    /// <summary>From the body to north-east-down.</summary>
    public Quaternion Attitude { get; private set; } = Quaternion.CreateFromAxisAngle(Vector3.UnitZ, (float)yawRad);

    public Vector3 RatesRadPerS { get; private set; }

    /// <summary>What a perfect accelerometer reads: every force but the weight, for each kilogram, in body axes.</summary>
    public Vector3 SpecificForceMps2 { get; private set; } = new(0, 0, (float)-Airframe.GravityMps2);

    /// <summary>The motors' mean share of their full thrust.</summary>
    public double Throttle => Vector4.Sum(_thrustN) / (4 * FullThrustN);

    public Vector3 ToBody(Vector3 northEastDown) => Vector3.Transform(northEastDown, Quaternion.Conjugate(Attitude));

    /// <param name="motors">Each from 0 to 1.</param>
    /// <param name="windMps">The velocity of the air.</param>
    public void Step(Vector4 motors, Enu windMps)
    {
        Vector4 wantedN = (float)FullThrustN * Vector4.Min(Vector4.MaxNumber(motors, Vector4.Zero), Vector4.One);
        _thrustN += (float)(1 - Math.Exp(-Dt / MotorLagS)) * (wantedN - _thrustN);
        Vector3 thrustMps2 = Vector3.Transform(new Vector3(0, 0, -Vector4.Sum(_thrustN) / (float)MassKg), Attitude);
        Enu forceMps2 = new Enu(thrustMps2.Y, thrustMps2.X, -thrustMps2.Z) + (dragPerS * (windMps - VelocityMps));
        Enu legsMps2 = Legs(forceMps2);
        forceMps2 += legsMps2;

        Enu before = VelocityMps;
        VelocityMps += Dt * (forceMps2 - new Enu(0, 0, Airframe.GravityMps2));
        PositionM += Dt / 2 * (before + VelocityMps);
        Turn(standing: legsMps2.Up > 0);
        SpecificForceMps2 = ToBody(new Vector3((float)forceMps2.North, (float)forceMps2.East, (float)-forceMps2.Up));
    }

    /// <summary>The ground's push, and as much friction as stops the feet from sliding.</summary>
    private Enu Legs(Enu otherMps2)
    {
        double pressedM = _groundM + SagM - PositionM.Up;
        double pushMps2 = LegRadPerS * ((LegRadPerS * pressedM) - (2 * VelocityMps.Up));
        if (pressedM <= 0 || pushMps2 <= 0)
        {
            return default;
        }

        Enu holdMps2 = -((VelocityMps / Dt) + otherMps2).Horizontal;
        double share = Math.Min(1, Friction * pushMps2 / Math.Max(holdMps2.Length, 1e-12));
        return (share * holdMps2) with { Up = pushMps2 };
    }

    private void Turn(bool standing)
    {
        var torqueNm = new Vector3(Vector4.Dot(RollArmM, _thrustN), Vector4.Dot(PitchArmM, _thrustN), Vector4.Dot(YawArmM, _thrustN));
        Vector3 angular = (torqueNm - Vector3.Cross(RatesRadPerS, InertiaKgM2 * RatesRadPerS)) / InertiaKgM2;
        if (standing)
        {
            const float Leg = (float)LegRadPerS;
            angular += (Leg * Leg * Vector3.Cross(Vector3.UnitZ, ToBody(Vector3.UnitZ))) - (2 * Leg * RatesRadPerS);
        }

        Vector3 before = RatesRadPerS;
        RatesRadPerS += (float)Dt * angular;
        Attitude = Quaternion.Normalize(Attitude * new Quaternion((float)Dt / 4 * (before + RatesRadPerS), 1));
    }
}
