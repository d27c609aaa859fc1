namespace SafePath.Ground.Reports;

/// <summary>The table with a row for each vehicle.</summary>
internal static class VehicleSection
{
    private static readonly string[] PlanColumns =
    [
        "Vehicle", "Profile", "Departs, s", "Lands, s", "Deadline, s", "Cruise height, m",
        "Bound, m", "Tube radius, m", "Column radius, m", "Half-height, m",
    ];

    private static readonly string[] FlightColumns =
    [
        "Vehicle", "Outcome", "Guarantee", "Tube", "True error / tube, m", "Near ground / column, m", "Height error / limit, m",
        "Estimate in cruise / bound, m", "Touchdown / deadline, s", "Disarmed",
    ];

    private static readonly Html Missing = Html.Of($"<td>–</td>");

    public static Html Of(ReportedVehicle[] vehicles, bool flown) => Html.Of($"""
        <section><h2>Vehicles</h2><div class="scroll" tabindex="0"><table class="figures">
        <thead><tr>{Html.Join((flown ? FlightColumns : PlanColumns).Select(name => Html.Of($"<th>{name}</th>")))}</tr></thead>
        <tbody>{Html.Join(vehicles.Select(vehicle =>
            Html.Of($"<tr><th>{vehicle.Badge}</th>{(flown ? Flown(vehicle) : Planned(vehicle))}</tr>")))}</tbody>
        </table></div>
        <p class="note">Times are plan time.{(flown ? " Errors are the largest of the flight, measured from the plan." : "")}</p></section>
        """);

    private static Html Planned(ReportedVehicle vehicle)
    {
        var (task, table, plan) = (vehicle.Planned.Task, vehicle.Planned.Table, vehicle.Plan);
        return Html.Of($"""
            <td class="name">{task.ProfileName}</td><td>{plan.DepartS:0.0}</td><td>{plan.ArriveS:0.0}</td><td>{task.ArriveByS:0.0}</td>
            <td>{task.CruiseHeightM:0.0}</td><td>{table?.BoundM:0.00}</td><td>{vehicle.Tube.RadiusM:0.00}</td>
            <td>{vehicle.Tube.ColumnRadiusM:0.00}</td><td>{vehicle.Tube.HalfHeightM:0.00}</td>
            """);
    }

    private static Html Flown(ReportedVehicle vehicle)
    {
        if (vehicle.Result is not { } result)
        {
            return Html.Of($"""<td class="bad name" colspan="{FlightColumns.Length - 1}">no result</td>""");
        }

        // With no samples a largest error of zero would read as a perfect flight.
        var (task, table, plan) = (vehicle.Planned.Task, vehicle.Planned.Table, vehicle.Plan);
        bool seen = !vehicle.Truth.IsEmpty;
        return Html.Join(
        [
            Word(result.Outcome, result.Outcome == "arrived"),
            Word(result.GuaranteeHeld ? "held" : "lost", result.GuaranteeHeld),
            seen ? Word(result.InsideTube ? "inside" : "left", result.InsideTube) : Word("no track", good: false),
            seen ? Against(result.MaxErrorM, vehicle.Tube.RadiusM) : Missing,
            seen ? Against(result.MaxColumnErrorM, vehicle.Tube.ColumnRadiusM) : Missing,
            seen ? Against(result.MaxHeightErrorM, vehicle.Tube.HalfHeightM) : Missing,
            vehicle.Estimates.IsEmpty || table is null ? Missing : Against(result.MaxTrackingErrorM, table.BoundM),
            result.TouchdownS is { } touchdownS ? Against(touchdownS, task.ArriveByS) : Word("none", good: false),
            Word(result.Disarmed ? "yes" : "no", result.Disarmed),
        ]);
    }

    private static Html Word(string text, bool good) => good ? Html.Of($"<td>{text}</td>") : Html.Of($"""<td class="bad">{text}</td>""");

    private static Html Against(double value, double limit) => value <= limit
        ? Html.Of($"<td>{value:0.00} <small>/ {limit:0.00}</small></td>")
        : Html.Of($"""<td class="bad">{value:0.00} <small>&gt; {limit:0.00}</small></td>""");
}
