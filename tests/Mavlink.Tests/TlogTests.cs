using static SafePath.Mavlink.Tests.Wire;

namespace SafePath.Mavlink.Tests;

public class TlogTests
{
    private const long StartUs = 1_700_000_000_000_000;

    [SharedFact]
    public void An_ArduPilot_log_of_both_versions_reads_as_pymavlink_counts_it()
    {
        var (records, counters) = Read(File.ReadAllBytes(Repository.Shared("field-files/tlog/01-ardupilot-sitl-mixed-v1-v2.tlog")));

        Assert.Equal((7120, 0, 0), (counters.Frames, counters.SkippedBytes, counters.BadChecksums));
        Assert.Equal(7032, records.Count(record => new Frame(record.Bytes).Version == MavlinkVersion.V1));
        Assert.Equal(42, records.DistinctBy(record => new Frame(record.Bytes).MessageId).Count());
        Assert.Equal(51.1, (records[^1].UnixUs - records[0].UnixUs) / 1e6, 0.05);
        Assert.Equal((1744, 484, 35), (All<ParamValue>(records).Count, All<Timesync>(records).Count, All<LocalPositionNed>(records).Count));
        Assert.Equal(48, All<Heartbeat>(records).Count(beat => beat.Autopilot == MavAutopilot.ArduPilot));
        Assert.Equal(
            (-353632609, 1491652353), (All<GlobalPositionInt>(records)[^1].LatDegE7, All<GlobalPositionInt>(records)[^1].LonDegE7));
    }

    [SharedFact]
    public void An_old_PX4_log_reads_as_pymavlink_counts_it()
    {
        var (records, counters) = Read(File.ReadAllBytes(Repository.Shared("field-files/tlog/02-px4-old-v1.tlog")));

        Assert.Equal(new FrameCounters(129, UnknownFrames: 30 + 5 + 1 + 1, 0, 0, 0), counters);
        Assert.Equal((83, 9), (All<Heartbeat>(records).Count, All<SysStatus>(records).Count));
        Assert.Equal(22, records.Count(record => new Frame(record.Bytes) is { MessageId: 0, Sender: (1, 241) }));
    }

    [Theory]
    [InlineData("px4-acceleration-steps.tlog")]
    [InlineData("px4-offboard-loss.tlog")]
    public void A_PX4_log_is_read_whole_and_written_back_unchanged(string name)
    {
        var file = File.ReadAllBytes(Repository.Data(name));
        var (records, _) = Read(file);

        Assert.Equal(file, Write(records));
        Assert.Contains(All<Heartbeat>(records), beat => beat is { IsArmed: true, CustomMode: Px4Mode.Offboard });
        Assert.Equal(records.Select(record => record.Bytes), Parse(new FrameParser(), [.. records.SelectMany(record => record.Bytes)], 64));
    }

    [Fact]
    public void Damage_costs_only_the_records_that_it_touches()
    {
        var records = Enumerable.Range(0, 50).Select(i => (StartUs + i, Pack(new SystemTime(1, uint.MaxValue)))).ToList();
        var file = Write(records);
        var size = file.Length / records.Count;
        file[(10 * size) + 20] ^= 1;

        var (read, counters) = Read([.. "\uFEFFjunk"u8, .. file[..(20 * size)], .. new byte[70_000], .. file[(20 * size)..^3]]);

        Assert.Equal(records.Where((_, i) => i is not (10 or 49)).Select(record => record.Item1), read.Select(record => record.UnixUs));
        Assert.Equal((1, 7 + size + 70_000 + size - 3), (counters.BadChecksums, counters.SkippedBytes));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(1_000_000)]
    public void A_file_that_is_no_log_gives_no_frames(int length) =>
        Assert.Equal(new FrameCounters(0, 0, 0, 0, length), Read(Noise(new Random(2), length)).Counters with { UnknownFlags = 0 });

    private static (List<(long UnixUs, byte[] Bytes)> Records, FrameCounters Counters) Read(byte[] file)
    {
        var reader = new TlogReader(new MemoryStream(file));
        List<(long, byte[])> records = [];
        while (reader.TryRead(out var unixUs, out var frame))
        {
            records.Add((unixUs, frame.Bytes.ToArray()));
        }

        return (records, reader.Counters);
    }

    private static byte[] Write(List<(long UnixUs, byte[] Bytes)> records)
    {
        using var stream = new MemoryStream();
        var writer = new TlogWriter(stream);
        records.ForEach(record => writer.Write(record.UnixUs, new Frame(record.Bytes)));
        return stream.ToArray();
    }

    private static List<T> All<T>(List<(long UnixUs, byte[] Bytes)> records)
        where T : struct, IMessage<T> =>
        [.. records.Select(record => new Frame(record.Bytes).TryRead(out T message) ? message : (T?)null).OfType<T>()];
}
