using System.IO.Ports;

namespace SafePath.Mavlink;

/// <summary>
/// 8N1 without flow control. System.IO.Ports has no call that never blocks, so this keeps one read and a few writes under way.
/// That library allocates for each of them and runs a thread of its own.
/// </summary>
internal sealed class SerialLink : ILink
{
    // A late setpoint is worse than a lost one, so little is allowed to queue.
    private const int MaxWritesUnderWay = 32;

    private readonly SerialPort _port;
    private readonly Stream _stream;
    private readonly byte[] _chunk = new byte[4096];
    private readonly Queue<Task> _writes = new(MaxWritesUnderWay);
    private Task<int>? _read;
    private ReadOnlyMemory<byte> _unread;

    public SerialLink(string device, int baud)
    {
        _port = new SerialPort(device, baud, Parity.None, 8, StopBits.One);
        _port.Open();
        _stream = _port.BaseStream;
    }

    private Task<int> PendingRead => _read ??= _stream.ReadAsync(_chunk, 0, _chunk.Length);

    public bool Send(ReadOnlySpan<byte> bytes)
    {
        while (_writes.TryPeek(out var oldest) && oldest.IsCompleted)
        {
            _writes.Dequeue();
        }

        if (_writes.Count == MaxWritesUnderWay)
        {
            return false;
        }

        _writes.Enqueue(_stream.WriteAsync(bytes.ToArray(), 0, bytes.Length));
        return true;
    }

    public int Receive(Span<byte> buffer)
    {
        if (_unread.IsEmpty && PendingRead is { IsCompleted: true } read)
        {
            _read = null;
            _unread = read.IsCompletedSuccessfully
                ? _chunk.AsMemory(0, read.Result)
                : throw new IOException($"Serial port {_port.PortName} failed. Is it still plugged in?", read.Exception?.InnerException);
        }

        var count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public bool WaitForData(TimeSpan timeout) => !_unread.IsEmpty || Task.WaitAny([PendingRead], LinkTimeout.RoundUp(timeout)) == 0;

    public void Dispose()
    {
        try
        {
            _port.Dispose();
        }
        catch (IOException)
        {
            // Closing drains the port, which fails if the device has gone.
        }
    }
}
