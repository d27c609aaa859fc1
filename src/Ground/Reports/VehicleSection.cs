using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.Ground.Reports;

/// <summary>The table with a row for each vehicle. A column that applies to none of them is left out.</summary>
internal static class VehicleSection
{
    private const string Stopped = "stopped in its reserve";

    private static readonly Html Missing = Html.Of($"<td>–</td>");

    public static Html Of(ReportedFleet fleet)
    {
        (string Name, Html? Cell)[][] rows = [.. fleet.Vehicles.Select(each =>
            fleet.FromLogs ? Logged(fleet, each) : fleet.Flown ? Flown(fleet, each) : Planned(fleet, each))];
        int[] columns = [.. Enumerable.Range(0, rows[0].Length).Where(column => rows.Any(row => row[column].Cell is not null))];
        Html Row(ReportedVehicle vehicle, (string Name, Html? Cell)[] row) =>
            Html.Of($"<tr><th>{vehicle.Badge}</th>{Html.Join(columns.Select(column => row[column].Cell ?? Missing))}</tr>");
        string note = (fleet.Flown, fleet.HasSets) switch
        {
            _ when fleet.FromLogs => "Errors are the largest in the logs, of each vehicle's own estimate against the plan.",
            (true, true) => "Errors are the largest of the flight. For a vehicle with a set they are measured from the undisturbed flight.",
            (true, false) => "Errors are the largest of the flight, measured from the plan.",
            (false, true) => "For a vehicle with a set, the arrival is the latest under any disturbance.",
            _ => string.Empty,
        };
        note += fleet.Vehicles.Any(vehicle => vehicle.Stop is not null) ? " A planned stop takes the plan's place, with its own tube." : "";
        return Html.Of($"""
            <section id="vehicles"><h2>Vehicles</h2><div class="scroll" tabindex="0"><table class="figures">
            <thead><tr><th>Vehicle</th>{Html.Join(columns.Select(column => Html.Of($"<th>{rows[0][column].Name}</th>")))}</tr></thead>
            <tbody>{Html.Join(fleet.Vehicles.Zip(rows, Row))}</tbody>
            </table></div>
            <p class="note">In priority order. Times are plan time. {note}</p></section>
            """);
    }

    private static (string, Html?)[] Planned(ReportedFleet fleet, ReportedVehicle vehicle)
    {
        var (task, plan, scale) = (vehicle.Planned.Task, vehicle.Plan, fleet.Scale);
        IReadOnlyList<RoutePoint> route = (task as MulticopterTask)?.Route ?? [];
        Html? Length(double? valueM, bool applies = true) => applies && valueM is { } shownM ? Word(scale.Length(shownM)) : null;
        return
        [
            ("Profile", Html.Of($"""<td class="name">{task.ProfileName}</td>""")),
            ("Method", fleet.HasUnicycles ? Word(plan.Method.Name()) : null),
            ("Departs, s", Word(scale.Time(plan.DepartS))),
            (fleet.HasUnicycles ? "Arrives, s" : "Lands, s", Word(scale.Time(plan.ArriveS))),
            ("Deadline, s", Word(DeadlineS(task) is { } deadlineS ? scale.Time(deadlineS) : "none")),
            ("Cruise height, m", task switch
            {
                _ when route.Count > 0 => Word(Heights(route, scale)),
                MulticopterTask { HeightRangeM: var (lowM, highM) } => Word(FormattableString.Invariant($"{lowM:0.##} to {highM:0.##}")),
                _ => Length(task.CruiseHeightM, fleet.HasHeights),
            }),
            ("Waypoints", route.Count == 0 ? null : Html.Of($"<td>{route.Count}</td>")),
            ("Bound, m", Length(vehicle.Planned.Table?.BoundM)),
            ("Tube radius, m", Length(vehicle.Tube.RadiusM, vehicle.Tracks)),
            ("Column radius, m", Length(vehicle.Tube.ColumnRadiusM, vehicle.IsMulticopter)),
            ("Half-height, m", Length(vehicle.Tube.HalfHeightM, vehicle.IsMulticopter)),
        ];
    }

    private static (string, Html?)[] Flown(ReportedFleet fleet, ReportedVehicle vehicle)
    {
        var (result, tube, scale) = (vehicle.Result, vehicle.Tube, fleet.Scale);

        // With no samples a largest error of zero would read as a perfect flight.
        VehicleResult? seen = vehicle.Truth.IsEmpty ? null : result, multicopter = vehicle.IsMulticopter ? seen : null;
        Html? Length(double? valueM, double? limitM) => valueM is { } shownM ? Against(shownM, limitM, scale.LengthDigits) : null;
        return
        [
            ("Method", fleet.HasUnicycles ? Word(vehicle.Plan.Method.Name()) : null),
            ("Outcome", Word(result?.Outcome ?? "no result", result?.Outcome == "arrived")),
            ("Guarantee", !fleet.HadGuarantee(vehicle) ? Word("none")
                : result is null ? null
                : result.Stop is { InReserve: true } ? Word(Stopped)
                : Word(result.GuaranteeHeld ? "held" : "lost", result.GuaranteeHeld)),
            (fleet.HasSets ? "Tube or set" : "Tube", seen is null ? Word("no track", good: false)
                : vehicle.Plan.Method == PlanningMethod.Basic ? null
                : Word(seen.InsideTube ? "inside" : "left", seen.InsideTube)),
            (fleet.HasTubes ? "True error / tube, m" : "True error, m", Length(seen?.MaxErrorM, vehicle.Tracks ? tube.RadiusM : null)),
            ("Near ground / column, m", Length(multicopter?.MaxColumnErrorM, tube.ColumnRadiusM)),
            ("Height error / limit, m", Length(multicopter?.MaxHeightErrorM, tube.HalfHeightM)),
            ("Estimate in cruise / bound, m",
                vehicle.IsMulticopter && !vehicle.Estimates.IsEmpty
                    ? Length(result?.MaxTrackingErrorM, vehicle.Planned.Table?.BoundM)
                    : null),
            (fleet.HasUnicycles ? "Arrival / deadline, s" : "Touchdown / deadline, s", result?.TouchdownS is { } arrivalS
                ? Against(arrivalS, DeadlineS(vehicle.Planned.Task), scale.TimeDigits + 1)
                : Word("none", good: false)),
            ("Disarmed", vehicle.IsMulticopter && result is not null ? Word(result.Disarmed ? "yes" : "no", result.Disarmed) : null),
        ];
    }

    private static (string, Html?)[] Logged(ReportedFleet fleet, ReportedVehicle vehicle)
    {
        var (result, tube, scale) = (vehicle.Result, vehicle.Tube, fleet.Scale);
        Html unknown = Word("not shown", good: false);

        // The part of a flight that is missing may hold a larger error, or all of a column's.
        Html? Length(double? valueM, double? limitM) =>
            valueM is { } shownM && (vehicle.HasWholeTrack || shownM > limitM) ? Against(shownM, limitM, scale.LengthDigits) : null;
        return
        [
            ("Outcome", Word(result?.Outcome ?? "no log", result?.Outcome == "arrived")),
            ("Guarantee", result?.Loss is not null ? Word("lost", good: false)
                : result?.Stop is { InReserve: true } ? Word(Stopped)
                : result is { GuaranteeHeld: true } ? Word("held") : unknown),
            ("Estimate in tube", result is { InsideTube: false } ? Word("left", good: false)
                : vehicle.HasWholeTrack ? Word("inside") : unknown),
            ("Error / tube, m", Length(result?.MaxErrorM, tube.RadiusM)),
            ("In cruise / bound, m", Length(result?.MaxTrackingErrorM, vehicle.Planned.Table?.BoundM)),
            ("Near ground / column, m", Length(result?.MaxColumnErrorM, tube.ColumnRadiusM)),
            ("Height error / limit, m", Length(result?.MaxHeightErrorM, tube.HalfHeightM)),
            ("Disarmed at, s", result?.TouchdownS is { } downS ? Word(scale.Time(downS)) : null),
        ];
    }

    private static double? DeadlineS(VehicleTask task) => double.IsFinite(task.ArriveByS) ? task.ArriveByS : null;

    private static string Heights(IReadOnlyList<RoutePoint> route, Scale scale) => string.Join(
        " to ", new[] { route.Min(point => point.PositionM.Up), route.Max(point => point.PositionM.Up) }.Select(scale.Length).Distinct());

    private static Html Word(string text, bool good = true) =>
        good ? Html.Of($"<td>{text}</td>") : Html.Of($"""<td class="bad">{text}</td>""");

    private static Html Against(double value, double? limit, int digits) => limit switch
    {
        null => Word(Scale.Text(value, digits)),
        { } most when value <= most => Html.Of($"<td>{Scale.Text(value, digits)} <small>/ {Scale.Text(most, digits)}</small></td>"),
        { } most => Html.Of($"""<td class="bad">{Scale.Text(value, digits)} <small>&gt; {Scale.Text(most, digits)}</small></td>"""),
    };
}
