using static SafePath.Mavlink.Tests.Wire;

namespace SafePath.Mavlink.Tests;

public class FrameTests
{
    private static readonly Heartbeat Beat = new(Px4Mode.Offboard, MavType.Quadrotor, MavAutopilot.Px4, BaseMode.Armed, MavState.Active);

    [Fact]
    public void The_checksum_has_its_published_check_value() => Assert.Equal(0x6F91, Crc16.Of("123456789"u8));

    [Fact]
    public void Trailing_zeros_are_cut_and_restored_even_inside_a_field()
    {
        var frame = From(Autopilot, new SystemTime(TimeUnixUs: 0x0102));

        Assert.Equal([2, 1], frame.Payload.ToArray());
        Assert.True(frame.TryRead(out SystemTime read));
        Assert.Equal(new SystemTime(0x0102, 0), read);
        Assert.False(frame.TryRead(out Heartbeat _));
        Assert.Equal(1, From(Autopilot, new SystemTime()).Payload.Length);
    }

    [Fact]
    public void Version_1_carries_no_extensions_and_no_large_ids()
    {
        var bytes = Pack(new CommandAck(MavCommand.ArmDisarm, TargetSystem: 9), sequence: 5, version: MavlinkVersion.V1);

        Assert.Equal(Seal([0xFE, 3, 5, 7, 1, 77, 0x90, 1, 0], 143), bytes);
        Assert.True(new Frame(Assert.Single(Parse(new FrameParser(), bytes))).TryRead(out CommandAck read));
        Assert.Equal(new CommandAck(MavCommand.ArmDisarm), read);
        Assert.Throws<ArgumentException>(() => Pack(new Odometry(), version: MavlinkVersion.V1));
    }

    [Fact]
    public void Unknown_extensions_and_compatibility_flags_are_ignored()
    {
        var bytes = Seal([0xFD, 4, 0, 0x80, 0, 7, 1, 245, 0, 0, 0, 2, 9, 9], 130);

        Assert.True(new Frame(Assert.Single(Parse(new FrameParser(), bytes))).TryRead(out ExtendedSysState read));
        Assert.Equal(LandedState.InAir, read.LandedState);
    }

    [Fact]
    public void A_signature_is_stepped_over_and_any_other_incompatibility_flag_drops_the_frame()
    {
        byte[] signed = [.. Seal([0xFD, 2, 1, 0, 0, 7, 1, 245, 0, 0, 0, 2], 130), .. Enumerable.Repeat((byte)0xFD, 13)];
        var flagged = Seal([0xFD, 2, 2, 0, 0, 7, 1, 245, 0, 0, 0, 2], 130);
        var parser = new FrameParser();

        Assert.Equal([signed, Pack(Beat)], Parse(parser, [.. signed, .. flagged, .. Pack(Beat)]));
        Assert.Equal(new FrameCounters(2, 0, 0, UnknownFlags: 1, SkippedBytes: flagged.Length), parser.Counters);
    }

    [Fact]
    public void Text_is_cut_between_characters_and_may_fill_its_field()
    {
        Assert.True(From(Autopilot, new NamedValueFloat(Name: "123456789é")).TryRead(out NamedValueFloat cut));
        Assert.True(From(Autopilot, new NamedValueFloat(Name: "12345678é")).TryRead(out NamedValueFloat full));
        Assert.Equal(("123456789", "12345678é"), (cut.Name, full.Name));
    }

    [Theory]
    [InlineData("FD")]
    [InlineData("FE")]
    [InlineData("FEFF")]
    [InlineData("FDFF0000000101999900")]
    public void The_frame_after_a_false_start_comes_at_once(string junk) =>
        Assert.Equal([Pack(Beat)], Parse(new FrameParser(), [.. Convert.FromHexString(junk), .. Pack(Beat)], chunk: 1));

    [Fact]
    public void A_false_start_that_passes_for_an_unknown_message_swallows_nothing()
    {
        var beat = Pack(Beat);
        var disguise = Seal([0xFD, (byte)beat.Length, 0, 0, 0, 1, 1, 0x99, 0x99, 0, .. beat], 17);

        Assert.Equal([beat], Parse(new FrameParser(), disguise));
    }

    [Fact]
    public void A_frame_inside_the_data_of_another_stays_data()
    {
        Bytes128 data = default;
        Pack(Beat).CopyTo((Span<byte>)data);
        var tunnel = Pack(new Tunnel(Payload: data));

        Assert.Equal([tunnel], Parse(new FrameParser(), tunnel, chunk: 1));
    }

    [Fact]
    public void No_flipped_bit_gives_a_message_and_the_next_frames_survive()
    {
        var good = Enumerable.Repeat(Pack(Beat), 15).ToList();
        for (var bit = 0; bit < good[0].Length * 8; bit++)
        {
            var damaged = Pack(Beat);
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));

            Assert.Equal(good, Known(Parse(new FrameParser(), [.. damaged, .. good.SelectMany(bytes => bytes)])));
        }
    }

    [Fact]
    public void Every_good_frame_is_found_among_junk_and_cut_frames_however_the_bytes_arrive()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            List<byte> stream = [];
            List<byte[]> good = [];
            for (var i = 0; i < 40; i++)
            {
                var version = (MavlinkVersion)random.Next(2);
                stream.AddRange(Noise(random, random.Next(30)).Select(b => b < 60 ? (byte)(0xFD + (b & 1)) : b));
                stream.AddRange(Pack(new Attitude(1, 2, 3, 4, 5, 6, 7), version: version)[..random.Next(20)]);
                good.Add(Pack(new LocalPositionNed((uint)i, random.NextSingle()), version: version));
                stream.AddRange(good[^1]);
            }

            Assert.Equal(good, Known(Parse(new FrameParser(), [.. stream, .. new byte[Frame.MaxLength]], random.Next(1, 500))));
        }
    }

    [Fact]
    public void Noise_gives_no_message_and_every_byte_is_accounted_for()
    {
        var parser = new FrameParser();
        byte[] noise = [.. Noise(new Random(1), 2_000_000), .. new byte[Frame.MaxLength]];

        var frames = Parse(parser, noise);

        Assert.Empty(Known(frames));
        Assert.Equal(noise.Length, parser.Counters.SkippedBytes + frames.Sum(bytes => bytes.Length));
    }

    private static IEnumerable<byte[]> Known(List<byte[]> frames) =>
        frames.Where(bytes => MessageCatalog.TryFind(new Frame(bytes).MessageId, out _));
}
