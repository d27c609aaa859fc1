using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>How the flight was made, what the vehicles said, and what the guarantee assumes.</summary>
internal static class FactSections
{
    private const int MostEvents = 5000;

    public static Html Flight(FleetResult result, Scale scale)
    {
        Html[] conditions = [.. result.Conditions.Select(fact => Html.Of($"<tr><th>{fact.Name}</th><td>{fact.Value}</td></tr>"))];
        Html[] events =
        [
            .. result.Vehicles.SelectMany(vehicle => vehicle.Events.Select(each => (each.TimeS, vehicle.Id, each.Text)))
                .OrderBy(each => each.TimeS)
                .Take(MostEvents)
                .Select(each => Html.Of(
                    $"""<tr><td class="number">{scale.Time(each.TimeS)}</td><td class="number">{each.Id}</td><td>{each.Text}</td></tr>""")),
        ];
        var head = Html.Of($"""<th class="number">Time, s</th><th class="number">Vehicle</th><th>What the vehicle announced</th>""");
        int more = result.Vehicles.Sum(vehicle => vehicle.Events.Count) - events.Length;
        return Html.Of($"""
            <section><h2>Conditions</h2>{Table(Html.Empty, conditions)}</section>
            <section id="events"><h2>Events</h2>{Table(head, events)}{Html.Of($"<p>{more} more are left out.</p>").If(more > 0)}</section>
            """);
    }

    public static Html Assumptions(ReportedFleet fleet)
    {
        IEnumerable<Html> tables = fleet.Vehicles.GroupBy(vehicle => vehicle.IsMulticopter).Select(model => Profiles(model, fleet.Scale));
        var multicopters = Html.Of($"""
            A multicopter's height, and its position in its ground column, are held by the autopilot:
            their limits are stated, not computed.
            """);
        var unicycles = Html.Of($"""
            A unicycle changes its speed and turn rate at once, flies level, knows its state exactly,
            and exists only from its departure to its arrival.
            """);
        GeoPoint origin = fleet.Scenario.Origin;
        var place = Html.Of($"""
            <p class="note">Positions are east and north of latitude {origin.LatDeg:0.0######}°, longitude {origin.LonDeg:0.0######}°.
            The ground is taken as level, {origin.AmslM:0.#} m above sea level.</p>
            """);
        bool promised = fleet.Vehicles.Any(fleet.HadGuarantee);
        return Html.Of($"""
            <section id="assumptions"><h2>Assumptions</h2>
            <p>{(promised ? "The guarantee holds only while all of these are true." : "The plans were made with these.")}
            {multicopters.If(fleet.HasMulticopters)} {unicycles.If(fleet.HasUnicycles)}</p>
            {Html.Join(tables)}{place.If(fleet.HasMulticopters || origin != default)}</section>
            """);
    }

    /// <summary>A column for each profile and method, and only the rows that one of them has.</summary>
    private static Html Profiles(IEnumerable<ReportedVehicle> vehicles, Scale scale)
    {
        (string Name, Html? Value)[][] columns = [.. vehicles
            .GroupBy(vehicle => (vehicle.Planned.Task.ProfileName, vehicle.Plan.Method, vehicle.Planned.Table?.Id))
            .Select(group => ProfileFacts.Of([.. group], scale))];
        return Table(Html.Empty, [.. columns[0].Index()
            .Where(row => columns.Any(column => column[row.Index].Value is not null))
            .Select(row => Html.Of($"""
                <tr><th>{row.Item.Name}</th>
                {Html.Join(columns.Select(column => Html.Of($"<td>{column[row.Index].Value ?? new Html("–")}</td>")))}</tr>
                """))]);
    }

    private static Html Table(Html head, Html[] rows) => rows.Length == 0
        ? Html.Of($"<p>None.</p>")
        : Html.Of($"""
            <div class="scroll" tabindex="0"><table class="facts">{(head == Html.Empty ? head : Html.Of($"<thead><tr>{head}</tr></thead>"))}
            <tbody>{Html.Join(rows)}</tbody></table></div>
            """);
}
