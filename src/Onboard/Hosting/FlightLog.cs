using System.Globalization;
using SafePath.Mavlink;

namespace SafePath.Onboard.Hosting;

/// <summary>
/// A tlog of everything on the link. The loop writes to memory and another thread to the disk, so a slow card delays no setpoint.
/// </summary>
internal sealed class FlightLog : IDisposable
{
    private const int BufferBytes = 1 << 20;

    private readonly Lock _swapping = new();
    private readonly FileStream _file;
    private readonly Action<string> _warn;
    private readonly ManualResetEventSlim _closing = new();
    private readonly Thread _writer;
    private Buffer _filling = new();
    private Buffer _draining = new();

    public FlightLog(string folder, Action<string> warn)
    {
        // Numbered, because a Pi with no clock may boot at the same time twice.
        Directory.CreateDirectory(folder);
        int last = Directory.GetFiles(folder, "*.tlog")
            .Select(path => System.IO.Path.GetFileNameWithoutExtension(path))
            .Select(name => int.TryParse(name, CultureInfo.InvariantCulture, out int number) ? number : 0)
            .DefaultIfEmpty().Max();
        Path = System.IO.Path.Combine(folder, $"{last + 1:00000}.tlog");
        _file = new FileStream(Path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        _warn = warn;
        _writer = new Thread(Drain) { Name = "flight log", IsBackground = true };
        _writer.Start();
    }

    public string Path { get; }

    /// <summary>Drops the frame if the disk has fallen a whole buffer behind.</summary>
    public void Write(long unixUs, Frame frame)
    {
        lock (_swapping)
        {
            if (_filling.Bytes.Length + sizeof(long) + Frame.MaxLength <= BufferBytes)
            {
                _filling.Records.Write(unixUs, frame);
            }
        }
    }

    public void Dispose()
    {
        _closing.Set();
        _writer.Join();
        _closing.Dispose();
        _file.Dispose();
    }

    private void Drain()
    {
        for (bool closing = false, failed = false; !closing;)
        {
            closing = _closing.Wait(TimeSpan.FromSeconds(0.5));
            lock (_swapping)
            {
                (_filling, _draining) = (_draining, _filling);
            }

            try
            {
                _draining.Bytes.WriteTo(_file);
                _file.Flush(flushToDisk: true);
            }
            catch (IOException error) when (!failed)
            {
                failed = true;
                _warn($"{Path}: the log cannot be written: {error.Message}");
            }
            catch (IOException)
            {
                // Already reported. The flight matters more than its log.
            }

            _draining.Bytes.SetLength(0);
        }
    }

    private sealed class Buffer
    {
        public Buffer() => Records = new TlogWriter(Bytes);

        public MemoryStream Bytes { get; } = new(BufferBytes);

        public TlogWriter Records { get; }
    }
}
