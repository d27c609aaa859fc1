using System.Numerics;
using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.BuiltIn;

/// <summary>Holds the simulator against logs of real PX4.</summary>
public class Px4LogTests(ITestOutputHelper output)
{
    private const string Steps = "px4-acceleration-steps.tlog";
    private const string Loss = "px4-offboard-loss.tlog";

    // The logged vehicle is already moving, so the start is left out.
    private const double SettleS = 2;
    private const double MaxThrustMissMps2 = 0.1;

    [Fact]
    public void Replayed_acceleration_steps_give_the_logged_response()
    {
        var (logged, simulated) = (Track.Logged(Steps), Replay(Bench.Ideal));

        var thrust = Rms(t => logged.Lean(t) - simulated.Lean(t), "thrust direction × g, m/s²");
        var acceleration = Rms(t => logged.Acceleration(t) - simulated.Acceleration(t), "acceleration over 0.2 s, m/s²");
        var signal = Rms(logged.Acceleration, "logged acceleration, m/s²");
        var velocity = Rms(t => logged.Velocity(t) - simulated.Velocity(t), "velocity, m/s", fromS: 10);

        // The logged velocity is an estimate, itself off by about 0.2 m/s.
        Assert.InRange(thrust, 0, MaxThrustMissMps2);
        Assert.InRange(acceleration, 0, 0.15 * signal);
        Assert.InRange(velocity, 0, 0.5);
    }

    [Theory]
    [InlineData(0.25, 0.1)]
    [InlineData(0.2, 0.13)]
    [InlineData(0.15, 0.1)]
    public void A_slightly_different_airframe_does_not_pass_for_the_logged_one(double lagS, double delayS)
    {
        var (logged, simulated) = (Track.Logged(Steps), Replay(Bench.Ideal with { LagS = lagS, DelayS = delayS }));

        Assert.True(Rms(t => logged.Lean(t) - simulated.Lean(t), "thrust direction × g, m/s²") > MaxThrustMissMps2);
    }

    [Fact]
    public void The_mismatch_of_position_rate_and_velocity_has_the_logged_size_and_time_scale()
    {
        var logged = Track.Logged(Steps);
        var simulated = Enumerable.Range(0, 20).Select(seed => Replay(Bench.Default, seed)).ToList();

        // How much it changes within a time shows its time scale.
        foreach (var apartS in new[] { 0, 0.5, 2 })
        {
            Func<double, Enu> Change(Track track) => t => track.Mismatch(t) - (apartS > 0 ? track.Mismatch(t - apartS) : default);
            var expected = Rms(Change(logged), $"logged mismatch, {apartS} s apart, m/s");
            var actual = simulated.Average(track => Rms(Change(track)));
            output.WriteLine($"simulated: {actual:F3}");
            Assert.InRange(actual / expected, 0.75, 1.25);
        }
    }

    [Fact]
    public void Take_off_and_landing_take_about_as_long_as_logged()
    {
        var commands = Read<CommandLong>(Loss);
        var armS = commands.Single(c => c.Message.Command == MavCommand.ArmDisarm).TimeS;
        var landS = commands.Last(c => c.Message.Command == MavCommand.SetMode).TimeS;
        var states = Read<ExtendedSysState>(Loss);
        var bench = new Bench().ArmInOffboard(5);

        var inAirS = bench.RunUntil(() => !bench.Sim.Landed);
        var halfWayS = inAirS + bench.RunUntil(() => bench.Sim.PositionM.Up > 2.5);
        bench.Run(10);
        bench.Command(Commands.SetMode(Px4Mode.Land));
        var landedS = bench.RunUntil(() => bench.Sim.Landed);

        void Compare(string what, double loggedS, double simulatedS, double toleranceS)
        {
            output.WriteLine($"{what}: logged {loggedS:F2} s, simulated {simulatedS:F2} s");
            Assert.Equal(loggedS, simulatedS, toleranceS);
        }

        Compare("arming to in air", states.First(s => s.Message.LandedState == LandedState.InAir).TimeS - armS, inAirS, 0.3);
        Compare("arming to 2.5 m", Read<Odometry>(Loss).First(o => o.Message.ZM < -2.5).TimeS - armS, halfWayS, 0.5);
        Compare("Land to landed", states.Last(s => s.Message.LandedState == LandedState.Landing).TimeS - landS, landedS, 2);
    }

    private static List<(double TimeS, T Message)> Read<T>(string name)
        where T : struct, IMessage<T>
    {
        using var file = File.OpenRead(Repository.Data(name));
        var reader = new TlogReader(file);
        List<(double, T)> messages = [];
        long? firstUs = null;
        while (reader.TryRead(out var unixUs, out var frame))
        {
            firstUs ??= unixUs;
            if (frame.TryRead(out T message))
            {
                messages.Add(((unixUs - firstUs.Value) / 1e6, message));
            }
        }

        return messages;
    }

    private static Track Replay(AutopilotSettings settings, int seed = 1)
    {
        var bench = new Bench(settings, seed).Hover();
        bench.Command(Commands.SetMessageInterval(Odometry.Info.Id, TimeSpan.FromMilliseconds(20)));
        bench.Setpoint = null;
        var samples = bench.Collect<Odometry>();
        var start = bench.Sim.BootTime;
        foreach (var (timeS, setpoint) in Read<SetPositionTargetLocalNed>(Steps))
        {
            bench.RunUntil(() => (bench.Sim.BootTime - start).TotalSeconds > timeS - 0.002);
            bench.Companion.Send(setpoint with { TargetSystem = 3, DownM = bench.Pad.ZM + setpoint.DownM });
        }

        return new Track([.. samples.Select(sample => ((sample.TimeUs / 1e6) - start.TotalSeconds, sample))]);
    }

    // For each horizontal axis.
    private double Rms(Func<double, Enu> signal, string what = null, double fromS = SettleS + 1)
    {
        var values = Enumerable.Range(0, (int)((59 - fromS) / 0.02)).Select(i => signal(fromS + (0.02 * i))).ToList();
        var rms = Math.Sqrt(values.Average(value => value.Dot(value)) / 2);
        if (what is not null)
        {
            output.WriteLine($"{what}: rms {rms:F3}, peak {values.Max(value => Math.Max(Math.Abs(value.East), Math.Abs(value.North))):F3}");
        }

        return rms;
    }

    /// <summary>Horizontal motion, interpolated between odometry samples.</summary>
    private sealed class Track(List<(double TimeS, Odometry Message)> samples)
    {
        private readonly double[] _timesS = [.. samples.Select(sample => sample.TimeS)];

        public static Track Logged(string name) => new(Read<Odometry>(name));

        public Enu Velocity(double t) => At(t, o => new Enu(o.VyMps, o.VxMps));

        public Enu Acceleration(double t) => (Velocity(t + 0.1) - Velocity(t - 0.1)) / 0.2;

        public Enu Lean(double t) => At(t, o =>
        {
            var up = Vector3.Transform(-Vector3.UnitZ, o.Attitude);
            return 9.81 * new Enu(up.Y, up.X);
        });

        public Enu Mismatch(double t) =>
            ((Position(t + 0.1) - Position(t - 0.1)) / 0.2) - ((Velocity(t - 0.1) + (4 * Velocity(t)) + Velocity(t + 0.1)) / 6);

        private Enu Position(double t) => At(t, o => new Enu(o.YM, o.XM));

        private Enu At(double t, Func<Odometry, Enu> pick)
        {
            var found = Array.BinarySearch(_timesS, t);
            var i = found < 0 ? ~found : found;
            var share = (t - _timesS[i - 1]) / (_timesS[i] - _timesS[i - 1]);
            return ((1 - share) * pick(samples[i - 1].Message)) + (share * pick(samples[i].Message));
        }
    }
}
