using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Tests.BuiltIn;

public class VehicleTests
{
    [Fact]
    public void With_no_horizontal_command_it_drifts_up_to_the_speed_of_the_air()
    {
        var bench = new Bench().Hover();
        bench.Setpoint = bench.Above(10, Bench.AccelerationAndHeight);
        bench.WindMps = new Enu(6, -2);
        bench.Run(5);

        Assert.Equal(0, (bench.Sim.VelocityMps - ((1 - Math.Exp(-0.3 * 5)) * bench.WindMps)).Length, 0.02);
    }

    [Theory]
    [InlineData(45, 3, 3)]
    [InlineData(45, 30, 9.807)]
    [InlineData(20, 30, 3.569)]
    public void Speed_settles_where_drag_meets_the_acceleration_that_the_tilt_allows(double tiltDeg, float asked, double produced)
    {
        var bench = new Bench(Bench.Ideal with { MaxTiltDeg = tiltDeg, DragPerS = 1 }).Hover();
        bench.Setpoint = bench.Above(10, Bench.AccelerationAndHeight) with { NorthMps2 = asked };
        bench.Run(20);

        Assert.Equal(produced, bench.Sim.VelocityMps.North, 0.01);
        Assert.Equal(10, bench.Sim.PositionM.Up, 0.01);
    }

    [Theory]
    [InlineData(0.2, 0.1)]
    [InlineData(0.5, 0.1)]
    [InlineData(0.2, 0.3)]
    [InlineData(0.4, 0.2)]
    [InlineData(0.1, 0.04)]
    public void An_acceleration_step_comes_late_by_a_little_less_than_lag_and_delay(double lagS, double delayS)
    {
        var bench = new Bench(Bench.Ideal with { LagS = lagS, DelayS = delayS, DragPerS = 0 }).Hover();
        bench.Setpoint = bench.Above(10, Bench.AccelerationAndHeight);
        bench.Run(5);
        var beforeMps = bench.Sim.VelocityMps.East;
        bench.Setpoint = bench.Setpoint.Value with { EastMps2 = 1 };
        bench.Run(8);

        Assert.InRange((8 - (bench.Sim.VelocityMps.East - beforeMps)) / (lagS + delayS), 0.8, 1.05);
    }

    [Fact]
    public void A_position_setpoint_is_followed_late_by_speed_over_gain_and_wind_is_trimmed_out()
    {
        var bench = new Bench { WindMps = new Enu(0, 6) }.Hover();
        var startS = bench.Sim.BootTime.TotalSeconds;
        float EastM(double bootS) => bench.Pad.YM + (float)(2 * (bootS - startS));
        bench.OnStep = () => bench.Setpoint = bench.Above(10) with { EastM = EastM(bench.Sim.BootTime.TotalSeconds) };
        bench.Run(40);

        Assert.Equal(2 / 0.95, EastM(bench.Latest.TimeUs / 1e6) - bench.Latest.YM, 0.05);
        Assert.Equal(bench.Pad.XM, bench.Latest.XM, 0.02);
    }

    [Fact]
    public void Speed_climb_and_descent_are_limited()
    {
        var bench = new Bench().Hover();
        bench.Setpoint = bench.Above(0, Bench.VelocityOnly) with { NorthMps = 30, DownMps = -10 };
        bench.Run(40);
        Assert.Equal(0, (bench.Sim.VelocityMps - new Enu(0, 12, 3)).Length, 0.02);

        bench.Setpoint = bench.Setpoint.Value with { DownMps = 10 };
        bench.Run(20);
        Assert.Equal(-1.5, bench.Sim.VelocityMps.Up, 0.02);
    }

    [Fact]
    public void The_attitude_reported_leans_the_way_it_accelerates_whatever_the_heading()
    {
        var bench = new Bench().Hover();
        var attitudes = bench.Collect<Attitude>();
        bench.Setpoint = bench.Above(10, Bench.AccelerationAndHeight) with { EastMps2 = 2, YawRad = MathF.PI / 2 };
        bench.Run(5);
        bench.Command(Commands.RequestMessage(Attitude.Info.Id));

        Assert.Equal(-Math.Atan(2 / 9.807), attitudes[0].PitchRad, 0.001);
        Assert.Equal(0, attitudes[0].RollRad, 0.001);
        Assert.Equal(Math.PI / 2, attitudes[0].YawRad, 0.001);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(0.7)]
    [InlineData(3)]
    public void The_estimate_read_through_its_own_origin_stays_within_the_navigation_error(double limitM)
    {
        var worstM = 0.0;
        var scenario = new ScenarioFrame(Bench.Default.Origin);
        for (var seed = 0; seed < 5; seed++)
        {
            var bench = new Bench(Bench.Default with { NavigationErrorM = limitM }, seed).Hover();
            var origins = bench.Collect<GpsGlobalOrigin>();
            bench.Command(Commands.RequestMessage(GpsGlobalOrigin.Info.Id));
            var origin = new GeoPoint(origins[0].LatDegE7 / 1e7, origins[0].LonDegE7 / 1e7, origins[0].AltMm / 1e3);
            Assert.InRange((scenario.ToEnu(origin) - Bench.Default.PadM).HorizontalLength, 19, 81);

            Dictionary<TimeSpan, Enu> truth = [];
            var samples = bench.Collect<Odometry>();
            bench.OnStep = () => truth[bench.Sim.BootTime] = bench.Sim.PositionM;
            bench.Setpoint = bench.Above(10, Bench.VelocityOnly) with { EastMps = 10, NorthMps = 5, DownMps = -0.5f };
            bench.Run(100);
            foreach (var sample in samples.Skip(1))
            {
                var estimate = scenario.ToEnu(new AutopilotFrame(origin).ToGeo(new Ned(sample.XM, sample.YM, sample.ZM)));
                var error = estimate - truth[TimeSpan.FromMicroseconds((long)sample.TimeUs)];
                worstM = Math.Max(worstM, error.HorizontalLength);
                Assert.InRange(Math.Abs(error.Up), 0, Bench.Default.HeightErrorM);
            }
        }

        Assert.InRange(worstM, limitM / 2, limitM + 0.001);
    }

    [Fact]
    public void The_same_seed_gives_the_same_bytes_and_another_seed_does_not()
    {
        static List<byte> Fly(int seed)
        {
            List<byte> bytes = [];
            new Bench(Bench.Default, seed) { OnCompanion = frame => bytes.AddRange(frame.Bytes) }.Hover();
            return bytes;
        }

        Assert.Equal(Fly(1), Fly(1));
        Assert.NotEqual(Fly(1), Fly(2));
    }

    [Fact]
    public void Impossible_settings_are_refused_by_name() =>
        Assert.Contains(
            "lag", Assert.Throws<ArgumentException>(() => new SimulatedAutopilot(Bench.Default with { LagS = double.NaN }, 1)).Message,
            StringComparison.Ordinal);
}
