using SafePath.Core.Protocol;
using SafePath.Ground.Reports;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Judging;

/// <summary>What the operator on the ground was shown of one vehicle, in plan time.</summary>
internal sealed class Claims
{
    private readonly List<(double TimeS, bool Held)> _changes = [];
    private Cause _cause;
    private bool _stoodDown;

    public bool Held => _changes is [.., { Held: true }];

    /// <summary>When the guarantee went for good, and the gravest reason heard. Null if it held, or was never given.</summary>
    public GuaranteeLoss? Loss => _changes is [.., { Held: false } last]
        ? new GuaranteeLoss(last.TimeS, _cause != Cause.None ? FaultNames.Of(_cause) : _stoodDown ? "stood-down" : "silence")
        : null;

    public double? LogFailingFromS { get; private set; }

    /// <param name="held">The status says so, and is fresh.</param>
    public void Show(double timeS, bool held, in VehicleStatus status)
    {
        if (held != Held)
        {
            _changes.Add((timeS, held));
        }

        _cause = status.Cause == Cause.None ? _cause : status.Cause;
        _stoodDown |= status.Outcome == FlightOutcome.Refused;
        LogFailingFromS ??= (status.Warnings & Warnings.LogFailing) != 0 ? timeS : null;
    }

    public bool HeldAt(double timeS)
    {
        bool held = false;
        foreach (var change in _changes)
        {
            held = change.TimeS <= timeS ? change.Held : held;
        }

        return held;
    }
}
