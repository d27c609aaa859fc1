using SafePath.Core.Flights;
using SafePath.Core.Frames;

namespace SafePath.Ground.Logs;

/// <summary>Cuts one vehicle's estimates and commands into stretches, wherever either cannot be trusted to be complete.</summary>
internal sealed class StretchCollector
{
    private const double LongestGapS = 0.25;

    private List<MeasuredState> _states = [];
    private List<AccelCommand> _commands = [];
    private (double TimeS, double LoggedS, int Resets)? _latest;

    public List<Stretch> Stretches { get; } = [];

    public bool HasStates { get; private set; }

    /// <param name="loggedS">The record's time, on the logger's clock.</param>
    public void Add(MeasuredState state, double loggedS, int resets)
    {
        HasStates = true;
        if (state.TimeS == _latest?.TimeS)
        {
            return;
        }

        bool sane = state.PositionM.Length < 1e6 && state.VelocityMps.Length < 200;
        if (!sane || state.TimeS - _latest?.TimeS is not (> 0 and <= LongestGapS) || resets != _latest?.Resets
            || (_commands is [.., var last] && state.TimeS - last.TimeS > LongestGapS))
        {
            Cut();
        }

        _latest = sane ? (state.TimeS, loggedS, resets) : null;
        if (_commands.Count > 0)
        {
            _states.Add(state);
        }
    }

    /// <summary>The two clocks drift apart, so each command is dated from the estimate before it.</summary>
    public void Add(Enu accelMps2, double? upM, double loggedS)
    {
        if (_latest is { } latest && loggedS - latest.LoggedS is >= -LongestGapS and <= LongestGapS and var waitedS)
        {
            double timeS = latest.TimeS + Math.Max(0, waitedS);
            _commands.Add(new AccelCommand(_commands is [.., var last] ? Math.Max(last.TimeS, timeS) : timeS, accelMps2, upM));
        }
        else
        {
            Cut();
        }
    }

    /// <param name="doubtS">How much of the end to drop, because it is not known when in that time the commands stopped acting.</param>
    public void Cut(double doubtS = 0)
    {
        if (_commands.Count == 0)
        {
            return;
        }

        double untilS = Math.Min(_commands[^1].TimeS, (_latest?.TimeS ?? 0) - doubtS);
        _states.RemoveAll(state => state.TimeS > untilS);
        if (_states.Count > 1)
        {
            Stretches.Add(new Stretch(_states, _commands));
        }

        (_states, _commands) = ([], []);
    }
}
