using System.Text.Json;
using SafePath.Core.Flights;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Reports;

namespace SafePath.Ground.Logs;

/// <summary>Holds one log of one vehicle's flight against its plan: what went wrong, and what the log does not show.</summary>
internal sealed class FlightReview
{
    /// <summary>A radio carries five positions a second, and may lose one.</summary>
    public const double LongestGapS = 0.5;

    /// <summary>How long after its planned landing a vehicle is followed.</summary>
    private const double FollowedS = 1800;

    /// <summary>The motors give no lift until this long before the departure.</summary>
    private const double LiftLeadS = 1.2;

    private readonly PlannedMulticopter _planned;
    private readonly RecordedFlight _flight;
    private readonly double _groundDownM;
    private readonly ReportedVehicle _vehicle;

    /// <param name="fleetDownS">When the fleet's last vehicle was down. Until then a landed one must keep its place.</param>
    public FlightReview(PlannedMulticopter planned, RecordedFlight flight, string source, double fleetDownS)
    {
        (_planned, _flight, Source) = (planned, flight, source);
        _groundDownM = GroundDownM();
        _vehicle = new ReportedVehicle(planned, null, 0) { Stop = ReportedVehicle.StopOf(planned, flight.Stop?.FromS) };
        MulticopterPlan plan = planned.Plan;
        double? endS = flight.End is { } end ? flight.PlanS(end.BootMs) : null;
        double untilS = Math.Max(fleetDownS, endS ?? double.PositiveInfinity) + 0.001;
        double cruiseUntilS = Math.Min(plan.CruiseUntilS, TrackUntilS);
        TimedPosition[] rows = [.. InPlanFrame()];
        (double TimeS, Enu ErrorM)[] errors = [.. rows.Select(row => (row.TimeS, _vehicle.ErrorM(row)))];
        double Largest(Func<double, bool> during, Func<Enu, double> size) =>
            errors.Where(row => during(row.TimeS)).Select(row => size(row.ErrorM)).DefaultIfEmpty().Max();

        GuaranteeLoss? loss = flight.Loss is var (lostMs, cause) && flight.PlanS(lostMs) <= untilS
            ? new(flight.PlanS(lostMs), Name(cause))
            : null;
        JudgeEnding(loss);
        bool inside = JudgeErrors(rows, endS), whole = JudgeCover(rows, endS);
        if (endS is not null && loss is null && flight.PlanS(flight.UntilBootMs) < fleetDownS - LongestGapS)
        {
            Doubt($"is not heard after {flight.PlanS(flight.UntilBootMs):0.0} s, when it had landed and others still flew.");
        }

        Result = new VehicleResult
        {
            Id = planned.Task.Id,
            Outcome = flight.End?.Outcome is { } outcome and not FlightOutcome.None && Enum.IsDefined(outcome) ? Name(outcome) : "unknown",
            GuaranteeHeld = Failures.Count + Doubts.Count == 0,
            Loss = loss,
            Stop = flight.Stop is var (why, fromS) ? new FlightStop(fromS, Name(why), InReserve: loss is null && inside && whole) : null,
            InsideTube = inside,
            IsWhole = whole,
            MaxErrorM = Largest(IsTracked, errorM => errorM.HorizontalLength),
            MaxColumnErrorM = Largest(timeS => !IsTracked(timeS), errorM => errorM.HorizontalLength),
            MaxHeightErrorM = Largest(_ => true, errorM => Math.Abs(errorM.Up)),
            MaxTrackingErrorM =
                Largest(timeS => timeS >= plan.CruiseFromS && timeS <= cruiseUntilS, errorM => errorM.HorizontalLength),
            TouchdownS = flight.End?.Outcome is null or FlightOutcome.Refused ? null : endS,
            Disarmed = endS is not null,
            Truth = rows,
            Estimates = rows,
            Events = [.. flight.Events.Select(each => (TimeS: flight.PlanS(each.BootMs), each.Text))
                .Where(each => each.TimeS <= untilS + 1)],
        };
    }

    public string Source { get; }

    public bool Simulated => _flight.Simulated;

    public VehicleResult Result { get; }

    public List<string> Failures { get; } = [];

    public List<string> Doubts { get; } = [];

    private double TrackUntilS => _vehicle.Stop?.TrackUntilS ?? _planned.Plan.TrackUntilS;

    private static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private bool IsTracked(double timeS) => timeS >= _planned.Plan.TrackFromS && timeS <= TrackUntilS;

    private void Fail(string text) => Failures.Add($"Vehicle {_planned.Task.Id} {text}");

    private void Doubt(string text) => Doubts.Add($"Vehicle {_planned.Task.Id} {text}");

    private IEnumerable<(double TimeS, Ned PositionM)> Followed() => _flight.Positions
        .Select(position => (TimeS: _flight.PlanS(position.BootMs), position.PositionM))
        .Where(row => row.TimeS >= _planned.Plan.FleetStartS - FollowedS && row.TimeS <= _planned.Plan.ArriveS + FollowedS);

    /// <summary>Heights count from the pad, as they do onboard. A log that begins in the air can show only their changes.</summary>
    private double GroundDownM()
    {
        MulticopterPlan plan = _planned.Plan;
        var waiting = Followed().TakeWhile(row => _planned.Table.Profile.Wanders && row.TimeS <= plan.DepartS - LiftLeadS);
        var (timeS, positionM) = waiting.LastOrDefault(Followed().FirstOrDefault());
        return positionM.Down + plan.PositionAtM(timeS).Up;
    }

    // The estimate goes on sinking after touchdown, and the vehicle cannot.
    private IEnumerable<TimedPosition> InPlanFrame()
    {
        var (scenario, local) = (new ScenarioFrame(_planned.Plan.Origin), new AutopilotFrame(_flight.Origin));
        return Followed().Select(row => new TimedPosition(
            row.TimeS, scenario.ToEnu(local.ToGeo(row.PositionM)) with { Up = Math.Max(0, _groundDownM - row.PositionM.Down) }));
    }

    private void JudgeEnding(GuaranteeLoss? loss)
    {
        if (_flight.Stop is var (cause, fromS) && _flight.End?.Outcome != FlightOutcome.Refused)
        {
            Fail($"gave up its plan for a planned stop at {fromS:0.0} s ({Name(cause)}).");
        }

        if (loss is not null)
        {
            Fail($"lost its guarantee at {loss.TimeS:0.0} s ({loss.Cause}).");
        }

        string? ending = _flight.End switch
        {
            null or (_, FlightOutcome.Arrived, true) => null,
            (_, FlightOutcome.Arrived, false) => loss is null ? "arrived, but its service gave no guarantee." : null,
            (_, FlightOutcome.Refused, _) when _flight.Stop is var (why, _) => $"did not take off ({Name(why)}).",
            (_, FlightOutcome.Refused, _) => "did not take off.",
            (_, FlightOutcome.LandedEarly, _) when _flight.Stop is not null && loss is null => null,
            (_, FlightOutcome.LandedEarly, _) => "gave up its plan and landed.",
            (_, FlightOutcome.HandedOver, _) => "was handed over to its pilot or to a failsafe.",
            _ => "did not fly its plan to the end.",
        };
        if (ending is not null)
        {
            Fail(ending);
        }
    }

    /// <summary>The tube also holds the navigation and clock errors, so an estimate that is only just inside it shows nothing.</summary>
    private bool JudgeErrors(TimedPosition[] rows, double? endS)
    {
        var (vehicle, profile) = (_vehicle, _planned.Table.Profile);
        if (rows.Where(vehicle.IsOutside).Take(1).ToArray() is [var outside])
        {
            Fail($"left its tube at {outside.TimeS:0.0} s, by its own estimate.");
            return false;
        }

        double LimitM(double timeS) => IsTracked(timeS) ? _planned.Table.BoundM : vehicle.Tube.ColumnRadiusM - profile.NavigationErrorM;
        bool IsNear(TimedPosition row) => vehicle.ErrorM(row) is var errorM
            && (IsOffLevel(row.TimeS, errorM.Up, endS) || errorM.HorizontalLength > LimitM(row.TimeS));
        if (rows.Where(IsNear).Take(1).ToArray() is [var near])
        {
            Doubt($"came so near the wall of its tube at {near.TimeS:0.0} s that its true position may have been outside.");
        }

        return true;
    }

    /// <summary>A wandering estimate rises and sinks while the vehicle stands, and can meet the ground early.</summary>
    private bool IsOffLevel(double timeS, double errorM, double? endS)
    {
        var (plan, profile) = (_planned.Plan, _planned.Table.Profile);
        if (profile.Wanders && (timeS < plan.DepartS || timeS >= endS))
        {
            return false;
        }

        double padOffsetM = _flight.Origin.AmslM - _groundDownM - plan.Origin.AmslM;
        double spareM = profile.Wanders && timeS > TrackUntilS ? Math.Max(0, profile.NavigationErrorM - padOffsetM) : 0;
        return errorM < -profile.VerticalErrorM || errorM > profile.VerticalErrorM + spareM;
    }

    private bool JudgeCover(TimedPosition[] rows, double? endS)
    {
        double[] timesS = [_planned.Plan.DepartS, .. rows.Select(row => row.TimeS).Where(timeS => timeS > _planned.Plan.DepartS)];
        timesS = endS > timesS[^1] ? [.. timesS, endS.Value] : timesS;
        (double FromS, double UntilS)[] gaps = [.. timesS.Zip(timesS.Skip(1)).Where(pair => pair.Second - pair.First > LongestGapS)];
        string?[] doubts =
        [
            rows.Length == 0 ? "has no position in its log."
            : rows[0].TimeS > _planned.Plan.DepartS ? $"has a log that begins at {rows[0].TimeS:0.0} s, after its departure."
            : gaps is [var (fromS, untilS), ..] ? $"has no position in its log from {fromS:0.0} s to {untilS:0.0} s"
                + (gaps.Length > 1 ? $", and {gaps.Length - 1} more such {(gaps.Length == 2 ? "gap" : "gaps")}." : ".")
            : null,
            endS is null ? $"has a log that ends at {_flight.PlanS(_flight.UntilBootMs):0.0} s, before its flight does." : null,
        ];
        Array.ForEach([.. doubts.OfType<string>()], Doubt);
        return doubts is [null, null];
    }
}
