using SafePath.Onboard.Hosting;

namespace SafePath.Onboard.Doctor;

/// <summary>How late this machine wakes a thread like the flight loop's. The step itself takes microseconds.</summary>
internal static class TimingExam
{
    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan Prompt = TimeSpan.FromMilliseconds(2);

    /// <summary>A control period: an estimate would be passed over.</summary>
    private static readonly TimeSpan Late = TimeSpan.FromMilliseconds(20);

    /// <summary>The service gives up a flight after this.</summary>
    private static readonly TimeSpan Stall = TimeSpan.FromMilliseconds(250);

    public static void Run(Chart chart, TimeSpan duration, int priority, Func<TimeSpan> clock, Action<TimeSpan> sleep)
    {
        List<TimeSpan> delays = [];
        string? refusal = null;
        var thread = new Thread(() =>
        {
            refusal = RealTime.Enter(priority);
            for (TimeSpan end = clock() + duration; clock() is var before && (before < end || delays.Count == 0);)
            {
                sleep(Nap);
                delays.Add(clock() - before - Nap);
            }
        });
        thread.Start();
        thread.Join();

        delays.Sort();
        TimeSpan usual = delays[(int)(0.99 * (delays.Count - 1))], worst = delays[^1];
        chart.Measure("wakeDelayMedianS", delays[delays.Count / 2].TotalSeconds);
        chart.Measure("wakeDelayP99S", usual.TotalSeconds);
        chart.Measure("wakeDelayMaxS", worst.TotalSeconds);
        string text = $"The loop wakes {usual.TotalMilliseconds:0.##} ms late at the 99th percentile and {worst.TotalMilliseconds:0.##} ms "
            + $"at worst, at {(priority > 0 && refusal is null ? "real-time" : "ordinary")} priority";
        string remedy = refusal is not null ? $"Run this as root, to measure at the service's priority ({refusal})"
            : priority == 0 ? "Set realTimePriority, and stop other programs"
            : "Stop other programs, cool the board, and set the processor's governor to performance";
        chart.Add(worst >= Stall ? Finding.Fail("loop-timing", text, remedy)
            : usual > Prompt || worst > Late ? Finding.Warn("loop-timing", text, remedy)
            : Finding.Pass("loop-timing", text));
    }
}
