namespace SafePath.Mavlink.Tests;

/// <summary>Packs and parses frames for the tests.</summary>
internal static class Wire
{
    public static Address Autopilot => Address.Autopilot(7);

    public static Address Companion => Address.Companion(7);

    public static TimeSpan Ms(double milliseconds) => TimeSpan.FromMilliseconds(milliseconds);

    public static byte[] Pack<T>(T message, Address? sender = null, byte sequence = 0, MavlinkVersion version = MavlinkVersion.V2)
        where T : struct, IMessage<T> =>
        Frame.Pack(new byte[Frame.MaxLength], message, sender ?? Autopilot, sequence, version).Bytes.ToArray();

    public static Frame From<T>(Address sender, T message)
        where T : struct, IMessage<T> => new(Pack(message, sender));

    public static List<byte[]> Parse(FrameParser parser, ReadOnlySpan<byte> bytes, int chunk = int.MaxValue)
    {
        List<byte[]> frames = [];
        while (!bytes.IsEmpty)
        {
            bytes = bytes[parser.Append(bytes[..Math.Min(chunk, bytes.Length)])..];
            while (parser.TryRead(out var frame))
            {
                frames.Add(frame.Bytes.ToArray());
            }
        }

        return frames;
    }

    /// <summary>Appends the checksum, worked out bit by bit and so without the product's tables.</summary>
    public static byte[] Seal(byte[] headerAndPayload, byte crcExtra)
    {
        var crc = 0xFFFF;
        foreach (var next in headerAndPayload.Skip(1).Append(crcExtra))
        {
            crc ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc & 1) == 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
            }
        }

        return [.. headerAndPayload, (byte)crc, (byte)(crc >> 8)];
    }

    public static byte[] Noise(Random random, int length)
    {
        var bytes = new byte[length];
        random.NextBytes(bytes);
        return bytes;
    }
}

/// <summary>Keeps what a protocol sends.</summary>
internal sealed class Outbox(Address self) : IMessageSender
{
    public Address Self => self;

    public List<object> Sent { get; } = [];

    public bool Send<T>(in T message)
        where T : struct, IMessage<T>
    {
        Sent.Add(message);
        return true;
    }
}

/// <summary>Loses, repeats and reorders what is sent.</summary>
internal sealed class LossyLink(ILink inner, Random random, double loss) : ILink
{
    private byte[] _held;

    public bool Send(ReadOnlySpan<byte> bytes)
    {
        if (random.NextDouble() >= loss)
        {
            inner.Send(bytes);
        }

        if (_held is not null)
        {
            inner.Send(_held);
        }

        _held = random.NextDouble() < loss ? bytes.ToArray() : null;
        return true;
    }

    public int Receive(Span<byte> buffer) => inner.Receive(buffer);

    public bool WaitForData(TimeSpan timeout) => inner.WaitForData(timeout);

    public void Dispose() => inner.Dispose();
}
