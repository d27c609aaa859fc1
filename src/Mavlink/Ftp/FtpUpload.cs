using System.Buffers.Binary;
using System.Text;

namespace SafePath.Mavlink;

/// <summary>
/// Uploads files one at a time: create, write, compare checksums, close. Only one request is ever under way,
/// because PX4 forwards no more than two full frames of a burst.
/// </summary>
public sealed class FtpUpload(IMessageSender sender, Address target, RetryPolicy? policy = null)
{
    private static readonly RetryPolicy DefaultPolicy = new(TimeSpan.FromMilliseconds(500), 10);

    private byte[] _path = [];
    private ReadOnlyMemory<byte> _content;
    private FtpPacket _request;
    private FileTransferProtocol _message;
    private Retries _retries;

    /// <summary>Succeeded means that the checksums agreed and the server accepted the closed file.</summary>
    public RequestState State { get; private set; }

    /// <summary>Why, when the state is refused.</summary>
    public FtpRefusal? Refusal { get; private set; }

    public int SentBytes { get; private set; }

    public int TotalBytes => _content.Length;

    /// <summary>Begins an upload, and gives up the one before if it is still pending. The content must not change meanwhile.</summary>
    public void Start(string path, ReadOnlyMemory<byte> content, TimeSpan now)
    {
        var bytes = Encoding.UTF8.GetBytes(path);
        if (bytes.Length is 0 or >= FtpPacket.MaxData || path.Contains('\0'))
        {
            throw new ArgumentException($"An FTP path has 1 to {FtpPacket.MaxData - 1} bytes and no NUL.", nameof(path));
        }

        (_path, _content, SentBytes, State, Refusal) = (bytes, content, 0, RequestState.Pending, null);
        Request(FtpOpcode.CreateFile, 0, _path, now);
    }

    public void Handle(Frame frame, TimeSpan now)
    {
        if (State != RequestState.Pending || !frame.TryRead(out FileTransferProtocol message) || frame.Sender != target
            || !sender.Self.Accepts(message.TargetSystem, message.TargetComponent))
        {
            return;
        }

        var payload = message.Payload;
        var reply = FtpPacket.Read(payload);
        if (reply.Sequence != (ushort)(_request.Sequence + 1) || reply.RequestOpcode != _request.Opcode)
        {
            return;
        }

        if (reply.Opcode == FtpOpcode.Nak)
        {
            GiveUp(FtpPacket.ReadRefusal(payload), now);
        }
        else if (reply.Opcode == FtpOpcode.Ack)
        {
            Advance(reply, payload[FtpPacket.HeaderLength..], now);
        }
    }

    public void Update(TimeSpan now)
    {
        if (State != RequestState.Pending || !_retries.IsDue(now))
        {
            return;
        }

        if (_retries.TryAgain(now))
        {
            sender.Send(_message);
        }
        else
        {
            State = RequestState.TimedOut;
        }
    }

    private void Advance(FtpPacket reply, ReadOnlySpan<byte> data, TimeSpan now)
    {
        var session = _request.Opcode == FtpOpcode.CreateFile ? reply.Session : _request.Session;
        switch (_request.Opcode)
        {
            case FtpOpcode.TerminateSession:
                State = RequestState.Succeeded;
                break;
            case FtpOpcode.CalcFileCrc32 when BinaryPrimitives.ReadUInt32LittleEndian(data) != FtpCrc32.Of(_content.Span):
                GiveUp(new FtpRefusal(FtpError.Fail, "The file arrived with another checksum than it was sent with."), now);
                break;
            case FtpOpcode.CalcFileCrc32:
                Request(FtpOpcode.TerminateSession, session, [], now);
                break;
            default:
                SentBytes += _request.Opcode == FtpOpcode.WriteFile ? _request.Size : 0;
                var next = _content.Span.Slice(SentBytes, Math.Min(FtpPacket.MaxData, TotalBytes - SentBytes));
                Request(next.IsEmpty ? FtpOpcode.CalcFileCrc32 : FtpOpcode.WriteFile, session, next.IsEmpty ? _path : next, now);
                break;
        }
    }

    private void GiveUp(FtpRefusal refusal, TimeSpan now)
    {
        (State, Refusal) = (RequestState.Refused, refusal);
        if (_request.Opcode is FtpOpcode.WriteFile or FtpOpcode.CalcFileCrc32)
        {
            // A reset frees the server without closing the file, which would offer it for use.
            Request(FtpOpcode.ResetSessions, _request.Session, [], now);
        }
    }

    private void Request(FtpOpcode opcode, byte session, ReadOnlySpan<byte> data, TimeSpan now)
    {
        // The reply takes the number in between.
        var sequence = (ushort)(_request.Sequence + 2);
        _request = new FtpPacket(sequence, session, opcode, (byte)data.Length, Offset: opcode == FtpOpcode.WriteFile ? (uint)SentBytes : 0);
        _message = _request.ToMessage(target, data);
        _retries = new Retries(policy ?? DefaultPolicy, now);
        sender.Send(_message);
    }
}
