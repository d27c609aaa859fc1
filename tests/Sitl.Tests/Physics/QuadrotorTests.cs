using System.Numerics;
using SafePath.Core.Frames;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Physics;

namespace SafePath.Sitl.Tests.Physics;

public class QuadrotorTests
{
    private const double G = 9.80665;

    private static readonly Vector4 Hover = new(0.5f);

    [Fact]
    public void With_its_motors_off_it_stands_still_in_a_gale_and_feels_its_weight()
    {
        var padM = new Enu(3, -4, 2);
        var body = new Quadrotor(padM, 0.3, yawRad: 1);

        Fly(body, default, 10, new Enu(15, 10));

        Assert.InRange((body.PositionM - padM).Length, 0, 1e-6);
        Assert.InRange((body.SpecificForceMps2 - new Vector3(0, 0, (float)-G)).Length(), 0, 1e-4);
    }

    [Fact]
    public void Thrust_follows_its_command_with_the_motors_lag()
    {
        var body = new Quadrotor(default, 0);

        Fly(body, new Vector4(0.4f), Quadrotor.MotorLagS);

        Assert.Equal(0.4 * (1 - (1 / Math.E)), body.Throttle, 1e-5);
    }

    [Fact]
    public void In_the_air_it_falls_freely_and_feels_nothing()
    {
        Quadrotor body = Aloft(dragPerS: 0);
        Fly(body, default, 1);
        var (fromM, fromMps) = (body.PositionM.Up, body.VelocityMps.Up);

        Fly(body, default, 1);

        Assert.Equal(fromM + fromMps - (G / 2), body.PositionM.Up, 1e-6);
        Assert.InRange(body.SpecificForceMps2.Length(), 0, 1e-6);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    [InlineData(1)]
    public void Held_level_it_takes_on_the_speed_of_the_air_at_the_rate_of_its_drag(double dragPerS)
    {
        Quadrotor body = Aloft(dragPerS);
        var windMps = new Enu(6, -4);

        Fly(body, Hover, 3, windMps);

        Assert.InRange((body.VelocityMps - ((1 - Math.Exp(-3 * dragPerS)) * windMps)).HorizontalLength, 0, 0.01);
    }

    // PX4 numbers the motors front right, rear left, front left, rear right. The first two turn anticlockwise.
    [Theory]
    [InlineData(-1, 1, 1, -1, 0, 0.865)]
    [InlineData(1, -1, 1, -1, 1, 0.606)]
    [InlineData(1, 1, -1, -1, 2, 0.2)]
    public void Uneven_thrust_turns_it_by_torque_over_inertia(int a, int b, int c, int d, int axis, double armsM)
    {
        Quadrotor body = Aloft(0);

        Fly(body, Hover + (0.01f * new Vector4(a, b, c, d)), 0.4);

        double expectedRadPerS = 0.01 * Quadrotor.FullThrustN * armsM / Quadrotor.InertiaKgM2[axis] * (0.4 - Quadrotor.MotorLagS);
        Assert.Equal(1, body.RatesRadPerS[axis] / expectedRadPerS, 0.01);
    }

    [Fact]
    public void Facing_east_and_rolled_to_the_right_it_is_pushed_south_and_its_sensors_explain_the_motion()
    {
        Quadrotor body = Aloft(0.3, yawRad: Math.PI / 2);
        var (attitude, velocityMps) = (body.Attitude, new Vector3(0, 0, (float)-body.VelocityMps.Up));

        // Dead reckoning, as an estimator does it.
        for (int step = 0; step < 250; step++)
        {
            Vector3 before = body.RatesRadPerS;
            body.Step(Hover + (0.005f * new Vector4(-1, 1, 1, -1)), default);
            Vector3 turn = 0.002f * (before + body.RatesRadPerS);
            attitude *= Quaternion.CreateFromAxisAngle(Vector3.Normalize(turn), turn.Length());
            velocityMps += 0.004f * (Vector3.Transform(body.SpecificForceMps2, attitude) + new Vector3(0, 0, (float)G));
        }

        Assert.InRange(body.VelocityMps.North, -3, -1);
        Assert.InRange((new Enu(velocityMps.Y, velocityMps.X, -velocityMps.Z) - body.VelocityMps).Length, 0, 0.005);
    }

    [Fact]
    public void A_landing_ends_at_rest_on_the_ground_and_within_the_range_of_an_accelerometer()
    {
        var body = new Quadrotor(default, 0.3);
        Fly(body, new Vector4(0.6f), 0.5);
        double hardestMps2 = 0;

        for (int step = 0; step < 2000; step++)
        {
            body.Step(new Vector4(0.45f), new Enu(2, 0));
            hardestMps2 = Math.Max(hardestMps2, body.SpecificForceMps2.Length());
        }

        Assert.InRange(hardestMps2, 2 * G, 16 * G);
        Assert.InRange(body.PositionM.Up, -0.001, 0.01);
        Assert.InRange(body.VelocityMps.Length, 0, 1e-6);
    }

    private static Quadrotor Aloft(double dragPerS, double yawRad = 0)
    {
        var body = new Quadrotor(default, dragPerS, yawRad);
        Fly(body, Vector4.One, 3);
        Fly(body, Hover, 1);
        return body;
    }

    private static void Fly(Quadrotor body, Vector4 motors, double forS, Enu windMps = default)
    {
        for (int step = 0; step < Math.Round(forS / SimulatedClock.StepS); step++)
        {
            body.Step(motors, windMps);
        }
    }
}
