using System.Numerics;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Monitoring;

/// <summary>Collects one flight's findings. Once lost it stays lost, and each cause and each warning is announced once.</summary>
internal sealed class Guarantee(Action<FlightEvent> announce)
{
    /// <summary>Long enough for several statuses to carry a warning that lasted one step.</summary>
    private static readonly TimeSpan WarningLasts = TimeSpan.FromSeconds(1);

    private readonly TimeSpan?[] _warnedAt = new TimeSpan?[16];
    private readonly bool[] _announced = new bool[byte.MaxValue + 1];
    private int _rank = int.MaxValue;

    /// <summary>The highest ranked so far.</summary>
    public Cause Cause { get; private set; }

    public bool Held => Cause == Cause.None;

    public Reaction Reaction => _rank < Contingency.Ranked.Count ? Contingency.Ranked[_rank].Reaction : Reaction.FlyOn;

    /// <summary>Begins the planned stop, if one fits. Null for a vehicle that has none.</summary>
    public Func<bool>? TryStop { private get; set; }

    /// <summary>Why the planned stop was begun, if it was.</summary>
    public Cause StopCause { get; private set; }

    /// <summary>For a cause that leaves every assumption standing.</summary>
    public void StopOrLose(Cause cause, double value = 0)
    {
        if (StopCause != Cause.None)
        {
            // A stop that has lost its guarantee goes on, unless the operator then cuts it short.
            if (!Held && cause == Cause.Aborted)
            {
                Lose(cause, value);
            }
        }
        else if (Held && TryStop?.Invoke() == true)
        {
            StopCause = cause;
            announce(new FlightEvent(EventKind.Stopping, value, Cause: cause));
        }
        else
        {
            Lose(cause, value);
        }
    }

    public void Lose(Cause cause, double value = 0)
    {
        if (_announced[(byte)cause])
        {
            return;
        }

        _announced[(byte)cause] = true;
        announce(new FlightEvent(EventKind.GuaranteeLost, value, Cause: cause));
        if (Contingency.RankOf(cause) is var rank && rank < _rank)
        {
            (Cause, _rank) = (cause, rank);
        }
    }

    public void WarnIf(bool holds, Warnings warning, TimeSpan now)
    {
        if (!holds)
        {
            return;
        }

        ref TimeSpan? warnedAt = ref _warnedAt[BitOperations.Log2((uint)warning)];
        if (warnedAt is null)
        {
            announce(new FlightEvent(EventKind.Warning, Warning: warning));
        }

        warnedAt = now;
    }

    public Warnings WarningsAt(TimeSpan now)
    {
        Warnings warnings = Warnings.None;
        for (int bit = 0; bit < _warnedAt.Length; bit++)
        {
            warnings |= now - _warnedAt[bit] <= WarningLasts ? (Warnings)(1 << bit) : Warnings.None;
        }

        return warnings;
    }
}
