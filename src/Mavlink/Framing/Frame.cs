using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace SafePath.Mavlink;

public enum MavlinkVersion
{
    V2,
    V1,
}

/// <summary>One whole frame, in the buffer of whoever produced it. It is valid until the next call to that producer.</summary>
public readonly ref struct Frame
{
    public const int MaxLength = 280;
    internal const byte StartV1 = 0xFE;
    internal const byte StartV2 = 0xFD;
    private const int HeaderV1 = 6;
    private const int HeaderV2 = 10;
    private const int ChecksumLength = 2;
    private const int SignatureLength = 13;
    private const byte SignedFlag = 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Frame(ReadOnlySpan<byte> bytes)
    {
        Bytes = bytes;
        MessageId = bytes[0] == StartV1 ? bytes[5] : (uint)(bytes[7] | (bytes[8] << 8) | (bytes[9] << 16));
    }

    /// <summary>The frame as on the wire, with its signature if it has one.</summary>
    public ReadOnlySpan<byte> Bytes { get; }

    public uint MessageId { get; }

    public MavlinkVersion Version => IsV1 ? MavlinkVersion.V1 : MavlinkVersion.V2;

    /// <summary>The frame carries a signature. Nothing here verifies it.</summary>
    public bool IsSigned => !IsV1 && (Bytes[2] & SignedFlag) != 0;

    public byte Sequence => Bytes[IsV1 ? 2 : 4];

    public Address Sender => IsV1 ? new(Bytes[3], Bytes[4]) : new(Bytes[5], Bytes[6]);

    public ReadOnlySpan<byte> Payload => Bytes.Slice(HeaderLength, Bytes[1]);

    private bool IsV1 => Bytes[0] == StartV1;

    private int HeaderLength => IsV1 ? HeaderV1 : HeaderV2;

    /// <summary>Packs a message into a buffer of <see cref="MaxLength"/> bytes.</summary>
    public static Frame Pack<T>(
        Span<byte> buffer, scoped in T message, Address sender, byte sequence, MavlinkVersion version = MavlinkVersion.V2)
        where T : struct, IMessage<T>
    {
        var info = T.Info;
        var v1 = version == MavlinkVersion.V1;
        if (v1 && info.Id > byte.MaxValue)
        {
            throw new ArgumentException($"MAVLink 1 cannot carry message {info.Id}.", nameof(version));
        }

        var header = v1 ? HeaderV1 : HeaderV2;
        var payload = buffer.Slice(header, info.Length);
        message.Write(new PayloadWriter(payload));
        var length = v1 ? info.BaseLength : (byte)Math.Max(1, payload.LastIndexOfAnyExcept((byte)0) + 1);
        var writer = new PayloadWriter(buffer);
        if (v1)
        {
            writer.Put(StartV1).Put(length).Put(sequence).Put(sender).Put((byte)info.Id);
        }
        else
        {
            writer.Put(StartV2).Put(length).Put((ushort)0).Put(sequence).Put(sender).Put((ushort)info.Id).Put((byte)(info.Id >> 16));
        }

        var end = header + length;
        BinaryPrimitives.WriteUInt16LittleEndian(buffer[end..], Crc16.Add(Crc16.Of(buffer[1..end]), info.CrcExtra));
        return new Frame(buffer[..(end + ChecksumLength)]);
    }

    /// <summary>Decodes the payload if the frame holds a <typeparamref name="T"/>.</summary>
    public bool TryRead<T>(out T message)
        where T : struct, IMessage<T>
    {
        if (MessageId != T.Info.Id)
        {
            message = default;
            return false;
        }

        message = T.Read(new PayloadReader(Payload));
        return true;
    }

    /// <summary>Judges the bytes that would be a frame if one began at the first of them.</summary>
    internal static Candidate Inspect(ReadOnlySpan<byte> bytes, out int length)
    {
        length = 0;
        if (bytes[0] is not (StartV1 or StartV2))
        {
            return Candidate.Junk;
        }

        if (bytes.Length < (bytes[0] == StartV1 ? HeaderV1 : HeaderV2))
        {
            return Candidate.Partial;
        }

        var frame = new Frame(bytes);
        var known = MessageCatalog.TryFind(frame.MessageId, out var info);
        if (!frame.IsV1 && (bytes[2] & ~SignedFlag) != 0)
        {
            return Candidate.UnknownFlags;
        }

        if (frame.IsV1 && known && (bytes[1] < info.BaseLength || bytes[1] > info.Length))
        {
            return Candidate.Junk;
        }

        var end = frame.HeaderLength + bytes[1];
        length = end + ChecksumLength + (frame.IsSigned ? SignatureLength : 0);
        if (bytes.Length < length)
        {
            return known ? Candidate.Partial : Candidate.PartialUnknown;
        }

        var crc = Crc16.Of(bytes[1..end]);
        var stated = BinaryPrimitives.ReadUInt16LittleEndian(bytes[end..]);
        if (known)
        {
            return Crc16.Add(crc, info.CrcExtra) == stated ? Candidate.Known : Candidate.BadChecksum;
        }

        // The last byte of an unknown message's checksum input is unknown too, which still leaves 8 of the 16 bits to test.
        return Crc16.IsOneByteApart(crc, stated) ? Candidate.Unknown : Candidate.Junk;
    }
}

internal enum Candidate
{
    Known,
    Unknown,
    Partial,
    PartialUnknown,
    BadChecksum,
    UnknownFlags,
    Junk,
}
