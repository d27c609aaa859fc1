using System.Net;
using System.Net.Sockets;

namespace SafePath.Mavlink;

internal sealed class TcpLink : ILink
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);

    private readonly Socket _socket;
    private readonly IPEndPoint _remote;

    // The tail of a frame that the socket took in part. It must go out before anything else.
    private ReadOnlyMemory<byte> _unsent;

    public TcpLink(IPEndPoint remote)
    {
        _remote = remote;
        _socket = new Socket(remote.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            using var deadline = new CancellationTokenSource(ConnectTimeout);
            _socket.ConnectAsync(remote, deadline.Token).AsTask().GetAwaiter().GetResult();
            _socket.Blocking = false;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            _socket.Dispose();
            throw error as SocketException ?? new SocketException((int)SocketError.TimedOut);
        }
    }

    public bool Send(ReadOnlySpan<byte> bytes)
    {
        var sent = Flush() ? Write(bytes) : 0;
        if (sent > 0 && sent < bytes.Length)
        {
            _unsent = bytes[sent..].ToArray();
        }

        return sent > 0;
    }

    public int Receive(Span<byte> buffer)
    {
        Flush();
        var count = _socket.Receive(buffer, SocketFlags.None, out var error);
        return error switch
        {
            SocketError.WouldBlock => 0,
            SocketError.Success when count > 0 || buffer.IsEmpty => count,
            SocketError.Success => throw new IOException($"{_remote} closed the connection."),
            _ => throw new IOException($"The connection to {_remote} failed: {error}."),
        };
    }

    public bool WaitForData(TimeSpan timeout) => _socket.Poll(LinkTimeout.RoundUp(timeout), SelectMode.SelectRead);

    public void Dispose() => _socket.Dispose();

    private bool Flush()
    {
        _unsent = _unsent[Write(_unsent.Span)..];
        return _unsent.IsEmpty;
    }

    private int Write(ReadOnlySpan<byte> bytes) => bytes.IsEmpty ? 0 : Math.Max(0, _socket.Send(bytes, SocketFlags.None, out _));
}
