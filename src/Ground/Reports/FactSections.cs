using SafePath.Core.Plans;
using SafePath.Core.Profiles;

namespace SafePath.Ground.Reports;

/// <summary>How the flight was made, what the vehicles said, and what the guarantee assumes.</summary>
internal static class FactSections
{
    private static readonly (string Name, Func<MulticopterProfile, double> Value)[] Assumed =
    [
        ("Wind from any side, m/s", profile => profile.WindMps),
        ("Tilt available, °", profile => profile.MaxTiltDeg),
        ("Drag, 1/s", profile => profile.DragPerS),
        ("Lag, s", profile => profile.LagS),
        ("Delay, s", profile => profile.DelayS),
        ("Control period, s", profile => profile.ControlPeriodS),
        ("Model error, m/s²", profile => profile.ModelErrorMps2),
        ("Position rate error, m/s", profile => profile.PositionRateErrorMps),
        ("Navigation error, m", profile => profile.NavigationErrorM),
        ("Vertical error, m", profile => profile.VerticalErrorM),
        ("Clock error, s", profile => profile.ClockErrorS),
        ("Planned speed, m/s", profile => profile.Plan.SpeedMps),
        ("Planned acceleration, m/s²", profile => profile.Plan.AccelMps2),
        ("Planned jerk, m/s³", profile => profile.Plan.JerkMps3),
        ("Planned climb, m/s", profile => profile.Plan.ClimbMps),
        ("Planned descent, m/s", profile => profile.Plan.DescentMps),
    ];

    public static Html Flight(FleetResult result)
    {
        Html[] conditions = [.. result.Conditions.Select(fact => Html.Of($"<tr><th>{fact.Name}</th><td>{fact.Value}</td></tr>"))];
        Html[] events =
        [
            .. result.Vehicles.SelectMany(vehicle => vehicle.Events.Select(each => (each.TimeS, vehicle.Id, each.Text)))
                .OrderBy(each => each.TimeS)
                .Select(each => Html.Of(
                    $"""<tr><td class="number">{each.TimeS:0.0}</td><td class="number">{each.Id}</td><td>{each.Text}</td></tr>""")),
        ];
        var head = Html.Of($"""<th class="number">Time, s</th><th class="number">Vehicle</th><th>Announced by the onboard service</th>""");
        return Html.Of($"""
            <section><h2>Conditions</h2>{Table(Html.Empty, conditions)}</section>
            <section id="events"><h2>Events</h2>{Table(head, events)}</section>
            """);
    }

    public static Html Assumptions(FleetPlan fleet)
    {
        PlannedMulticopter[][] groups =
            [.. fleet.Vehicles.OfType<PlannedMulticopter>()
                .GroupBy(vehicle => (vehicle.Task.ProfileName, vehicle.Table.Id)).Select(group => group.ToArray())];
        Html Row(string name, Func<PlannedMulticopter[], Html> cell) =>
            Html.Of($"<tr><th>{name}</th>{Html.Join(groups.Select(group => Html.Of($"<td>{cell(group)}</td>")))}</tr>");
        Html[] rows =
        [
            Row("Profile", group => Html.Of($"<strong>{group[0].Task.ProfileName}</strong>")),
            Row("Vehicles", group => Html.Of($"{string.Join(", ", group.Select(vehicle => vehicle.Task.Id))}")),
            .. Assumed.Select(item => Row(item.Name, group => Html.Of($"{item.Value(group[0].Table.Profile):0.####}"))),
            Row("Bound that follows, m", group => Html.Of($"<strong>{group[0].Table.BoundM:0.00}</strong>")),
            Row("Table", group => Html.Of($"<code>{group[0].Table.Id}</code>")),
        ];
        var origin = fleet.Scenario.Origin;
        return Html.Of($"""
            <section id="assumptions"><h2>Assumptions</h2>
            <p>The guarantee holds only while all of these are true.
            Height, and position under {GroundRules.HandOverHeightM} m, are held by the autopilot:
            their limits are stated, not computed.</p>
            {Table(Html.Empty, rows)}
            <p class="note">Positions are east and north of latitude {origin.LatDeg:0.0######}°, longitude {origin.LonDeg:0.0######}°.
            The ground is taken as level, {origin.AmslM:0.#} m above sea level.</p></section>
            """);
    }

    private static Html Table(Html head, Html[] rows) => rows.Length == 0
        ? Html.Of($"<p>None.</p>")
        : Html.Of($"""
            <div class="scroll" tabindex="0"><table class="facts">{(head == Html.Empty ? head : Html.Of($"<thead><tr>{head}</tr></thead>"))}
            <tbody>{Html.Join(rows)}</tbody></table></div>
            """);
}
