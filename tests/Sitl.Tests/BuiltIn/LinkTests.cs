using SafePath.Mavlink;

namespace SafePath.Sitl.Tests.BuiltIn;

public class LinkTests
{
    private readonly Bench _bench = new();

    [Fact]
    public void A_stream_keeps_the_rate_asked_for_with_uneven_gaps_and_only_on_the_link_that_asked()
    {
        Assert.Equal(MavResult.Accepted, _bench.Command(Commands.SetMessageInterval(Odometry.Info.Id, TimeSpan.FromMilliseconds(20))));
        Assert.Equal(MavResult.Accepted, _bench.Command(Commands.StopMessage(LocalPositionNed.Info.Id)));
        Assert.Equal(MavResult.Failed, _bench.Command(Commands.StopMessage(Heartbeat.Info.Id)));
        _bench.Run(0.1);
        var (odometry, local, localOnGround) =
            (_bench.Collect<Odometry>(), _bench.Collect<LocalPositionNed>(), _bench.Collect<LocalPositionNed>(onGround: true));
        _bench.Run(10);

        Assert.InRange(odometry.Count, 499, 501);
        Assert.Equal([16_000ul, 24_000ul], odometry.Zip(odometry.Skip(1), (a, b) => b.TimeUs - a.TimeUs).Distinct().Order());
        Assert.Equal((0, 10), (local.Count, localOnGround.Count));
    }

    [Fact]
    public void Time_sync_and_system_time_together_give_UTC_to_within_the_clock_error()
    {
        var sync = new TimeSyncClient(_bench.Companion, Bench.Autopilot, TimeSpan.FromSeconds(0.1));
        var times = _bench.Collect<SystemTime>();
        _bench.OnCompanion += frame => sync.Handle(frame, _bench.Sim.Elapsed);
        _bench.OnStep = () => sync.Update(_bench.Sim.Elapsed);
        _bench.Run(3);

        var (offset, uncertainty) = sync.Estimate(_bench.Sim.Elapsed).Value;
        var bootUtc = DateTimeOffset.UnixEpoch + TimeSpan.FromMicroseconds((long)times[^1].TimeUnixUs - (1000L * times[^1].TimeBootMs));
        Assert.InRange(bootUtc + offset - Bench.Ideal.StartUtc - _bench.Sim.ClockError, -uncertainty, uncertainty);
        Assert.InRange(uncertainty.TotalMilliseconds, 4, 8);
        Assert.InRange(_bench.Sim.ClockError.Duration().TotalSeconds, 1e-6, 0.02);
        Assert.InRange(offset.TotalSeconds, 19, 121);
    }

    [Fact]
    public void An_unknown_parameter_or_the_wrong_type_gets_no_answer()
    {
        Assert.Equal(ParameterValue.Real(45), _bench.Parameter("MPC_TILTMAX_AIR").Value);
        Assert.Equal(RequestState.TimedOut, _bench.Parameter("NO_SUCH").State);
        Assert.Equal(RequestState.TimedOut, _bench.Parameter("COM_OBL_RC_ACT", ParameterValue.Real(4)).State);
    }

    [Fact]
    public void Nothing_is_forwarded_to_a_companion_that_has_not_spoken_nor_to_anyone_else()
    {
        var tunnels = _bench.Collect<Tunnel>();
        _bench.Ground.Send(new Tunnel(1, 3, 191));
        _bench.Run(0.1);
        _bench.Companion.Send(new Heartbeat());
        _bench.Run(0.1);
        _bench.Ground.Send(new Tunnel(2, 3, 191));
        _bench.Ground.Send(new Tunnel(3, 3, 1));
        _bench.Ground.Send(new Tunnel(4, 4, 191));
        _bench.Ground.Send(new Tunnel(5, 3, 0));
        _bench.Ground.Send(new Tunnel(6, 0, 0));
        _bench.Run(0.1);

        Assert.Equal([2, 5, 6], tunnels.Select(tunnel => (int)tunnel.PayloadType));
    }

    [Fact]
    public void The_ground_hears_the_companions_broadcasts_but_not_its_setpoints()
    {
        var (texts, setpoints) = (_bench.Collect<StatusText>(onGround: true), _bench.Collect<SetPositionTargetLocalNed>(onGround: true));
        _bench.Ground.Send(new Heartbeat());
        _bench.Setpoint = _bench.Above(1);
        _bench.Run(0.1);
        _bench.Companion.Send(new StatusText(Text: "Ready"));
        _bench.Run(0.1);

        Assert.Equal("Ready", Assert.Single(texts).Text);
        Assert.Empty(setpoints);
    }

    [Fact]
    public void Most_of_a_burst_of_full_frames_is_dropped()
    {
        var arrived = _bench.Collect<FileTransferProtocol>();
        _bench.Companion.Send(new Heartbeat());
        _bench.Run(0.1);
        Bytes251 full = default;
        full[250] = 1;
        for (var i = 0; i < 8; i++)
        {
            _bench.Ground.Send(new FileTransferProtocol(0, 3, 191, full));
        }

        _bench.Run(0.2);
        Assert.InRange(arrived.Count, 2, 3);
    }

    [Fact]
    public void The_ground_uploads_a_file_to_the_companion_through_the_autopilot()
    {
        var content = new byte[10_000];
        new Random(1).NextBytes(content);
        var sink = new Sink();
        var server = new FtpServer(_bench.Companion, sink, content.Length);
        var upload = new FtpUpload(_bench.Ground, _bench.Companion.Self);
        _bench.OnCompanion = frame => server.Handle(frame, _bench.Sim.Elapsed);
        _bench.OnGround = frame => upload.Handle(frame, _bench.Sim.Elapsed);
        _bench.OnStep = () => upload.Update(_bench.Sim.Elapsed);
        _bench.Companion.Send(new Heartbeat());

        upload.Start("plan", content, _bench.Sim.Elapsed);
        _bench.RunUntil(() => upload.State == RequestState.Succeeded);

        Assert.Equal(content, sink.Content);
    }

    private sealed class Sink : IFileSink
    {
        public byte[] Content { get; private set; }

        public FtpRefusal CanCreate(string path) => null;

        public FtpRefusal Store(string path, byte[] content)
        {
            Content = content;
            return null;
        }

        public FtpRefusal Remove(string path) => null;

        public uint? Crc32(string path) => null;
    }
}
