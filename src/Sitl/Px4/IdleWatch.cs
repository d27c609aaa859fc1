using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SafePath.Sitl.Px4;

/// <summary>
/// Tells from outside when a process has nothing left to do: every thread sleeps. PX4's own lockstep waits only for its estimator and
/// its motors, and on a busy machine would leave its links and its commander behind. For Linux.
/// </summary>
internal sealed class IdleWatch(int processId) : IDisposable
{
    /// <summary>PX4 starts hardly any thread once it has booted.</summary>
    private const int LooksPerListing = 250;

    private readonly byte[] _text = new byte[64];
    private SafeFileHandle[] _threads = [];
    private int _looks;

    /// <summary>Call when it may have started threads.</summary>
    public void Relist() => _looks = 0;

    /// <summary>Also true of a process that has ended.</summary>
    public bool IsIdle()
    {
        if (_looks++ % LooksPerListing == 0)
        {
            ListThreads();
        }

        // A thread that was seen asleep can be woken by one that is seen later, but not without that one using the processor.
        var before = ProcessorTime();
        foreach (SafeFileHandle thread in _threads)
        {
            if (IsAwake(thread))
            {
                return false;
            }
        }

        return ProcessorTime() == before;
    }

    /// <summary>False if the time ran out.</summary>
    public bool Wait(TimeSpan timeout)
    {
        // Yielding would hand a whole time slice to whatever else keeps the machine busy.
        for (long from = Stopwatch.GetTimestamp(); !IsIdle(); _ = SleepUs(20))
        {
            if (Stopwatch.GetElapsedTime(from) > timeout)
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose() => Array.ForEach(_threads, thread => thread.Dispose());

    [DllImport("libc", EntryPoint = "usleep")]
    private static extern int SleepUs(uint microseconds);

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, out Timespec time);

    [DllImport("libc", EntryPoint = "pread")]
    private static extern nint Read(SafeFileHandle handle, ref byte buffer, nint length, nint offset);

    // Linux numbers the processor clock of a process in this way.
    private Timespec ProcessorTime() => GetTime((~processId << 3) | 2, out Timespec time) == 0 ? time : default;

    private bool IsAwake(SafeFileHandle thread)
    {
        // The line begins "id (name) state". A thread that runs, waits for a disk or is stopped may have work left.
        ReadOnlySpan<byte> line = _text.AsSpan(0, (int)Math.Max(0, Read(thread, ref _text[0], _text.Length, 0)));
        return line[(line.LastIndexOf((byte)')') + 1)..] is [_, not ((byte)'S' or (byte)'Z' or (byte)'X'), ..];
    }

    private void ListThreads()
    {
        Dispose();
        List<SafeFileHandle> threads = [];
        try
        {
            foreach (string folder in Directory.EnumerateDirectories($"/proc/{processId}/task"))
            {
                threads.Add(File.OpenHandle(Path.Combine(folder, "stat")));
            }
        }
        catch (IOException)
        {
            // A thread has just ended, so the next look lists them again.
            Relist();
        }

        _threads = [.. threads];
    }

    private readonly record struct Timespec(nint Seconds, nint Nanoseconds);
}
