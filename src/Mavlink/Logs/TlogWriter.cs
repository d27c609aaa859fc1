using System.Buffers.Binary;

namespace SafePath.Mavlink;

/// <summary>Writes a telemetry log: each frame behind its Unix time in microseconds, big-endian. The caller owns the stream.</summary>
public sealed class TlogWriter(Stream stream)
{
    public void Write(long unixUs, Frame frame)
    {
        Span<byte> record = stackalloc byte[sizeof(long) + frame.Bytes.Length];
        BinaryPrimitives.WriteInt64BigEndian(record, unixUs);
        frame.Bytes.CopyTo(record[sizeof(long)..]);
        stream.Write(record);
    }
}
