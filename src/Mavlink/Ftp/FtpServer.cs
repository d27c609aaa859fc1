using System.Buffers.Binary;
using System.Collections;

namespace SafePath.Mavlink;

/// <summary>
/// Receives one upload at a time into memory and hands it to the sink when it is closed.
/// Every request may be repeated, under any sequence number, and writes may come in any order.
/// </summary>
public sealed class FtpServer(IMessageSender sender, IFileSink sink, int maxFileBytes)
{
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan CopyLifetime = TimeSpan.FromSeconds(10);
    private static readonly FtpRefusal NotOpen = new(FtpError.InvalidSession, "No upload is open. Start it again.");

    private Upload? _open;

    // Outcomes that cannot be worked out a second time, kept for a client that missed the reply.
    private (Address Client, byte Session, FtpRefusal? Refusal)? _closed;
    private string? _removed;

    public void Handle(Frame frame, TimeSpan now)
    {
        if (frame.MessageId == FileTransferProtocol.Info.Id)
        {
            Answer(frame, now);
        }
    }

    private void Answer(Frame frame, TimeSpan now)
    {
        // Broadcasts are left to the autopilot, which would answer them too.
        if (!frame.TryRead(out FileTransferProtocol message) || new Address(message.TargetSystem, message.TargetComponent) != sender.Self)
        {
            return;
        }

        var payload = message.Payload;
        var request = FtpPacket.Read(payload);
        if (request.Opcode is FtpOpcode.Ack or FtpOpcode.Nak)
        {
            return;
        }

        var client = frame.Sender;
        var data = payload[FtpPacket.HeaderLength..][..Math.Min((int)request.Size, FtpPacket.MaxData)];
        Span<byte> crc = stackalloc byte[request.Opcode == FtpOpcode.CalcFileCrc32 ? sizeof(uint) : 0];
        var refusal = request.Opcode switch
        {
            _ when request.Size > FtpPacket.MaxData => new FtpRefusal(FtpError.InvalidDataSize, "The packet states more data than fits."),
            FtpOpcode.None => null,
            FtpOpcode.CreateFile => Create(client, request, PayloadReader.TextUpToNul(data), now),
            FtpOpcode.WriteFile => Write(client, request, data, now),
            FtpOpcode.TerminateSession => Close(client, request.Session),
            FtpOpcode.ResetSessions => Reset(client, now),
            FtpOpcode.RemoveFile => Remove(PayloadReader.TextUpToNul(data)),
            FtpOpcode.CalcFileCrc32 => Checksum(client, PayloadReader.TextUpToNul(data), crc),
            _ => new FtpRefusal(FtpError.UnknownCommand, "This server only takes uploads."),
        };
        sender.Send(refusal is null ? request.Ack(client, crc) : request.Nak(client, refusal));
    }

    private bool IsBusyFor(Address client, TimeSpan now) =>
        _open is { } open && open.Client != client && now - open.LastHeard < AbandonedAfter;

    private Upload? OpenFor(Address client, byte session) =>
        _open is { } open && open.Client == client && open.Request.Session == session ? open : null;

    private FtpRefusal? Create(Address client, FtpPacket request, string path, TimeSpan now)
    {
        if (IsBusyFor(client, now))
        {
            return new FtpRefusal(FtpError.NoSessionsAvailable, $"{_open!.Client} is uploading. Try again later.");
        }

        // A late copy of the request must not empty the file. A restarted client may reuse the number, hence the time limit.
        if (OpenFor(client, request.Session) is { } open && (open.Request, open.Path) == (request, path)
            && now - open.CreatedAt < CopyLifetime)
        {
            return null;
        }

        var refusal = sink.CanCreate(path);
        _open = refusal is null ? new Upload(client, request, path, maxFileBytes, now) : null;
        _closed = null;
        return refusal;
    }

    private FtpRefusal? Write(Address client, FtpPacket request, ReadOnlySpan<byte> data, TimeSpan now)
    {
        if (OpenFor(client, request.Session) is not { } open)
        {
            return NotOpen;
        }

        open.LastHeard = now;
        if ((long)request.Offset + data.Length > maxFileBytes)
        {
            return open.Spoiled = new FtpRefusal(FtpError.Fail, $"The file is larger than the limit of {maxFileBytes} bytes.");
        }

        open.Write((int)request.Offset, data);
        return null;
    }

    private FtpRefusal? Close(Address client, byte session)
    {
        if (OpenFor(client, session) is { } open)
        {
            (_open, _removed) = (null, null);
            var gaps = open.HasGaps ? new FtpRefusal(FtpError.Fail, "Parts of the file never arrived.") : null;
            _closed = (client, session, open.Spoiled ?? gaps ?? sink.Store(open.Path, open.Content.ToArray()));
        }

        return _closed is { } closed && closed.Client == client && closed.Session == session ? closed.Refusal : NotOpen;
    }

    // Clients reset on connecting, which must not end someone else's upload.
    private FtpRefusal? Reset(Address client, TimeSpan now)
    {
        _open = IsBusyFor(client, now) ? _open : null;
        return null;
    }

    private FtpRefusal? Remove(string path)
    {
        var refusal = sink.Remove(path);
        _removed = refusal is null ? path : _removed;
        return refusal?.Error == FtpError.FileNotFound && path == _removed ? null : refusal;
    }

    // The uploader gets the checksum of the open file, so that it can check before it closes.
    private FtpRefusal? Checksum(Address client, string path, Span<byte> reply)
    {
        var open = _open?.Client == client && _open.Path == path ? _open : null;
        if (open is not null && sink.CanCreate(path) is { } refusal)
        {
            // An owner that takes no more uploads, as in flight, has no time to add up a large file either.
            return refusal;
        }

        var crc = open is not null ? FtpCrc32.Of(open.Content) : sink.Crc32(path);
        BinaryPrimitives.WriteUInt32LittleEndian(reply, crc ?? 0);
        return crc is null ? new FtpRefusal(FtpError.FileNotFound, "There is no such file.") : null;
    }

    private sealed class Upload(Address client, FtpPacket request, string path, int capacity, TimeSpan now)
    {
        private readonly BitArray _written = new(0);
        private byte[] _bytes = [];
        private int _length;
        private int _writtenCount;

        public Address Client => client;

        public FtpPacket Request => request;

        public string Path => path;

        public TimeSpan CreatedAt { get; } = now;

        public TimeSpan LastHeard { get; set; } = now;

        public FtpRefusal? Spoiled { get; set; }

        public bool HasGaps => _writtenCount < _length;

        public ReadOnlySpan<byte> Content => _bytes.AsSpan(0, _length);

        public void Write(int offset, ReadOnlySpan<byte> data)
        {
            // Most files are a small part of the limit.
            if (offset + data.Length > _bytes.Length)
            {
                Array.Resize(ref _bytes, (int)Math.Min(capacity, 2L * (offset + data.Length)));
                _written.Length = _bytes.Length;
            }

            data.CopyTo(_bytes.AsSpan(offset));
            for (var i = offset; i < offset + data.Length; i++)
            {
                _writtenCount += _written[i] ? 0 : 1;
                _written[i] = true;
                _length = Math.Max(_length, i + 1);
            }
        }
    }
}
