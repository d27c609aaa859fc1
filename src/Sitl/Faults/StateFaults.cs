using SafePath.Mavlink;

namespace SafePath.Sitl.Faults;

/// <summary>Withholds, repeats, delays or spoils an autopilot's states on their way to the service.</summary>
internal sealed class StateFaults(FaultScript script)
{
    private const double LateS = 0.7;

    private readonly Queue<(Odometry State, double? TrueAtS, double DueS)> _underWay = new();
    private Odometry _lastGood;
    private int _count;

    public void Add(Odometry state)
    {
        double nowS = script.NowS;
        FaultForm? stale = script.Active(FaultKind.StalePosition)?.Form;
        _lastGood = stale is null ? state : _lastGood;
        if (stale == FaultForm.Plain || (script.Active(FaultKind.SlowTelemetry) is not null && ++_count % 5 != 0))
        {
            return;
        }

        _underWay.Enqueue((stale, script.Active(FaultKind.BadState)) switch
        {
            (FaultForm.Repeated, _) => (_lastGood, null, nowS),
            (FaultForm.Frozen, _) => (_lastGood with { TimeUs = state.TimeUs }, null, nowS),
            (FaultForm.Late, _) => (state, script.PlanS(state.TimeUs), nowS + LateS),
            (_, { } bad) => (Spoil(state, bad), null, nowS),
            _ => (state, script.PlanS(state.TimeUs), nowS),
        });
    }

    /// <param name="trueAtS">The plan time that it is true of; null if it was made up or spoilt.</param>
    public bool TryTake(out Odometry state, out double? trueAtS)
    {
        bool due = _underWay.TryPeek(out var next) && next.DueS <= script.NowS;
        (state, trueAtS, _) = due ? _underWay.Dequeue() : default;
        return due;
    }

    private static Odometry Spoil(Odometry state, Fault fault)
    {
        float value = fault.Form switch { FaultForm.Huge => 3e30f, FaultForm.Infinite => float.NegativeInfinity, _ => float.NaN };
        var (east, north, up) = fault.Vector;
        return (Math.Abs(up) > 0, Math.Abs(east) > Math.Abs(north), east + north + up > 0) switch
        {
            (true, _, true) => state with { ZM = value },
            (true, _, false) => state with { VzMps = value },
            (_, true, true) => state with { YM = value },
            (_, true, false) => state with { VyMps = value },
            (_, _, true) => state with { XM = value },
            _ => state with { VxMps = value },
        };
    }
}
