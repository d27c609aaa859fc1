using SafePath.Core.Protocol;
using SafePath.Ground.Reports;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Judging;

/// <summary>What a vehicle's status vouches for, while it is fresh.</summary>
internal enum Claim
{
    None,

    /// <summary>The vehicle is in its plan's tube.</summary>
    Held,

    /// <summary>It is in the tube of its planned stop.</summary>
    InReserve,
}

/// <summary>What the operator on the ground was shown of one vehicle, in plan time.</summary>
internal sealed class Claims
{
    private readonly List<(double TimeS, Claim Claim)> _changes = [];
    private StopStatus? _stop;
    private Cause _cause;
    private bool _stoodDown;

    public bool Held => Last == Claim.Held;

    /// <summary>When the guarantee went for good, and the gravest reason heard. Null if it held, or was never given.</summary>
    public GuaranteeLoss? Loss => _changes is [.., { Claim: Claim.None } last]
        ? new GuaranteeLoss(last.TimeS, _cause != Cause.None ? FaultNames.Of(_cause) : _stoodDown ? "stood-down" : "silence")
        : null;

    /// <summary>The planned stop that the vehicle told of, if any.</summary>
    public FlightStop? Stop => _stop is { } stop ? new FlightStop(stop.FromS, FaultNames.Of(stop.Cause), Last == Claim.InReserve) : null;

    public double? LogFailingFromS { get; private set; }

    private Claim Last => _changes is [.., var last] ? last.Claim : Claim.None;

    /// <param name="isFresh">The ground takes the status as speaking for the present.</param>
    public void Show(double timeS, bool isFresh, in VehicleStatus status)
    {
        Claim claim = status switch
        {
            _ when !isFresh => Claim.None,
            { GuaranteeHeld: true } => Claim.Held,
            { Stop.InReserve: true } => Claim.InReserve,
            _ => Claim.None,
        };
        if (claim != Last)
        {
            _changes.Add((timeS, claim));
        }

        _stop = status.Stop ?? _stop;
        _cause = status.Cause == Cause.None ? _cause : status.Cause;
        _stoodDown |= status.Outcome == FlightOutcome.Refused;
        LogFailingFromS ??= (status.Warnings & Warnings.LogFailing) != 0 ? timeS : null;
    }

    public Claim At(double timeS)
    {
        Claim claim = Claim.None;
        foreach (var change in _changes)
        {
            claim = change.TimeS <= timeS ? change.Claim : claim;
        }

        return claim;
    }
}
