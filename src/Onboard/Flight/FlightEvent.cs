using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

internal enum EventKind
{
    PlanStored,
    StartAccepted,
    StartRefused,
    NotArmedInTime,
    TookOff,
    TableEngaged,
    NotCaptured,
    LeftSet,
    LeftTable,
    LeftColumn,
    HeightError,
    LongStep,
    StateLost,
    EstimatorFault,
    EstimatorReset,
    OriginMoved,
    AutopilotTookOver,
    NotDown,
    Landed,
    Departed,
    Arrived,
    CoarsePosition,
}

/// <summary>Something that the operator should hear of.</summary>
/// <param name="Value">The figure that goes with it, in the unit that its text shows.</param>
internal readonly record struct FlightEvent(EventKind Kind, double Value = 0, Blocker Blocker = Blocker.None)
{
    public bool IsAlarm => Kind is not (EventKind.PlanStored or EventKind.StartAccepted or EventKind.TookOff or EventKind.TableEngaged
        or EventKind.Landed or EventKind.Departed or EventKind.Arrived);

    /// <summary>A unicycle's whole bound may be a few centimetres.</summary>
    private string Error => Value < 0.2 ? $"{Value:0.0000} m" : $"{Value:0.00} m";

    /// <summary>At most 50 characters, the size of a MAVLink status text.</summary>
    public override string ToString() => Kind switch
    {
        EventKind.PlanStored => "Plan stored",
        EventKind.StartAccepted => $"Start accepted: departure in {Value:0} s",
        EventKind.StartRefused => $"Start refused: {Blocker.Describe()}",
        EventKind.NotArmedInTime => "Stood down: not armed in Offboard in time",
        EventKind.TookOff => "Taking off",
        EventKind.TableEngaged => $"Inside the table's set, error {Value:0.00} m",
        EventKind.NotCaptured => "Guarantee lost: hand-over outside the set",
        EventKind.LeftSet => $"Guarantee lost: left the set, error {Error}",
        EventKind.LeftTable => $"Guarantee lost: off the table, error {Error}",
        EventKind.LeftColumn => $"Guarantee lost: ground column, error {Value:0.00} m",
        EventKind.HeightError => $"Guarantee lost: height error {Value:0.00} m",
        EventKind.LongStep => $"Guarantee lost: control step of {Value:0.000} s",
        EventKind.StateLost => $"Guarantee lost: no control for {Value:0.00} s",
        EventKind.EstimatorFault => "Guarantee lost: the estimator reports a fault",
        EventKind.EstimatorReset => "Guarantee lost: the estimator was reset",
        EventKind.OriginMoved => "Guarantee lost: the local origin moved",
        EventKind.AutopilotTookOver => "Guarantee lost: the autopilot left Offboard",
        EventKind.NotDown => "Guarantee lost: no touchdown was detected",
        EventKind.CoarsePosition => "Guarantee lost: too far out for exact positions",
        EventKind.Departed => "Departed",
        EventKind.Arrived => "Arrived",
        _ => "Landed and disarmed",
    };
}
