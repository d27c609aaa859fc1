using System.Diagnostics;

namespace SafePath.Sitl.Harness;

/// <summary>Holds a simulation back to real time.</summary>
internal sealed class Pacer
{
    /// <summary>After a longer stall the lost time is given up, so that the fleet does not race to make it good.</summary>
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(1);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _dueAt;

    /// <summary>Sleeps until a step of this length has had its time.</summary>
    public void Pass(TimeSpan step)
    {
        TimeSpan now = _clock.Elapsed;
        _dueAt = step + (now - _dueAt > LongestCatchUp ? now : _dueAt);
        if (_dueAt > now)
        {
            Thread.Sleep(_dueAt - now);
        }
    }
}
