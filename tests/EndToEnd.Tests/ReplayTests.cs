using SafePath.Mavlink;

namespace SafePath.EndToEnd.Tests;

public sealed class ReplayTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _folder = new();

    /// <summary>Of the vehicle that leaves first, so that little of the log is spent on the pad.</summary>
    private string Log => Path.Combine(demo.Folder, "logs", "vehicle-4", "flight.tlog");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_flight_replays_to_every_setpoint_that_a_plain_tlog_reader_finds()
    {
        var reader = new TlogReader(new MemoryStream(File.ReadAllBytes(Log)));
        int setpoints = 0;
        while (reader.TryRead(out _, out Frame frame))
        {
            setpoints += frame.MessageId == SetPositionTargetLocalNed.Info.Id ? 1 : 0;
        }

        var ran = Ran.Safepath("replay", Log, "--json");

        Assert.Equal((0, "match", setpoints), (ran.ExitCode, ran.Text("verdict"), ran.Number("setpointsMatched")));
        Assert.InRange(setpoints, 2000, 10_000);
        Assert.Equal((0, 0), (reader.Counters.SkippedBytes, reader.Counters.UnknownFrames));
    }

    [Fact]
    public void One_bit_of_one_setpoint_is_found_in_its_place()
    {
        var ran = ReplayAltered<SetPositionTargetLocalNed>(1500, sent => sent with { NorthMps2 = float.BitIncrement(sent.NorthMps2) });

        Assert.Equal((1, "differs", 1499), (ran.ExitCode, ran.Text("verdict"), ran.Number("setpointsMatched")));
        Assert.StartsWith("the log has a setpoint", ran.Json.GetProperty("firstDifference").GetProperty("text").GetString());
    }

    [Fact]
    public void An_estimate_moved_by_a_millimetre_gives_other_commands() =>
        Assert.Equal("differs", ReplayAltered<Odometry>(2000, seen => seen with { XM = seen.XM + 0.001f }).Text("verdict"));

    [Fact]
    public void A_lost_record_is_no_match_even_if_no_command_depended_on_it()
    {
        var ran = ReplayAltered<GlobalPositionInt>(1000, _ => null);

        Assert.Equal((1, "incomplete", 1), (ran.ExitCode, ran.Text("verdict"), ran.Number("stepsMissing")));
    }

    [Fact]
    public void A_damaged_byte_anywhere_never_ends_in_a_crash_or_a_false_difference()
    {
        byte[] log = File.ReadAllBytes(Log)[..150_000];
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            byte[] damaged = [.. log];
            damaged[random.Next(trial < 10 ? 200 : log.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(_folder["damaged.tlog"], damaged);

            Assert.NotEqual("differs", Ran.Safepath("replay", _folder["damaged.tlog"], "--json").Text("verdict"));
        }
    }

    [Fact]
    public void Other_files_are_bad_input_with_the_cause()
    {
        (string Path, string Cause)[] files =
        [
            (Repository.Data("px4-offboard-loss.tlog"), "Only the service's own logs"),
            (Repository.Example("quad.profile.json"), "holds no MAVLink frames"),
            (_folder["none.tlog"], "no such file"),
        ];

        Assert.All(files, file => Assert.True(Ran.Safepath("replay", file.Path) is (2, _, var error) && error.Contains(file.Cause)));
    }

    /// <summary>Rewrites or drops the nth message of a kind, with a valid checksum.</summary>
    private Ran ReplayAltered<T>(int nth, Func<T, T?> alter)
        where T : struct, IMessage<T>
    {
        var altered = new MemoryStream();
        var writer = new TlogWriter(altered);
        for (var reader = new TlogReader(new MemoryStream(File.ReadAllBytes(Log))); reader.TryRead(out long unixUs, out Frame frame);)
        {
            if (!frame.TryRead(out T message) || --nth != 0)
            {
                writer.Write(unixUs, frame);
            }
            else if (alter(message) is { } other)
            {
                writer.Write(unixUs, Frame.Pack(new byte[Frame.MaxLength], other, frame.Sender, frame.Sequence));
            }
        }

        File.WriteAllBytes(_folder["altered.tlog"], altered.ToArray());
        return Ran.Safepath("replay", _folder["altered.tlog"], "--json");
    }
}
