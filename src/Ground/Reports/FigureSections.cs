namespace SafePath.Ground.Reports;

/// <summary>The frames, controls and captions of what the page's script draws.</summary>
internal static class FigureSections
{
    public static Html Map(ReportedVehicle[] vehicles, bool flown) => Html.Of($"""
        <section><h2>Map</h2>
        <div class="controls">
        <label>Show <select id="view">
        <option value="plans">the plans</option><option value="area">the area</option>
        <option value="all">everything</option></select></label>
        <label>Highlight <select id="highlight"><option value="">none</option>
        {Html.Join(vehicles.Select(vehicle => Html.Of($"<option>{vehicle.Id}</option>")))}</select></label>
        <span><button id="zoom-in" aria-label="Zoom in">+</button> <button id="zoom-out" aria-label="Zoom out">−</button></span>
        </div>
        <svg id="map" role="img" aria-label="The area, keep-out zones, tubes and tracks from above"></svg>
        <div class="controls">
        <button id="play">Play</button><input id="time" type="range" step="any" aria-label="Plan time"><output id="clock"
            for="time"></output>
        <select id="pace" aria-label="Playback speed">
        <option value="1">1×</option><option value="4" selected>4×</option><option value="16">16×</option></select>
        </div>
        <p class="legend">{Key("pad", "pad")}{Key("goal", "goal")}{Key("tube", "tube")}{Key("dashed", "planned track")}
        {(flown ? Key("solid", "true track") : Html.Empty)}{Key("zone", "keep-out zone")}{Key("area", "area")}</p>
        <p class="note">Each label gives the vehicle and its {(flown ? "true" : "planned")} height.
        The ring is its tube at that moment: the wider column on and near the ground.</p>
        </section>
        """);

    public static Html ClosestApproach(ReportedVehicle[] vehicles, Spacing spacing, double separationM, bool flown)
    {
        if (spacing.Closest is not { } closest)
        {
            string why = vehicles.Length == 1 ? "There is only one vehicle." : "No distance between two vehicles was measured.";
            return Html.Of($"<section><h2>Closest approach</h2><p>{why}</p></section>");
        }

        int[] unseen = [.. vehicles.Where(vehicle => flown && vehicle.Truth.IsEmpty).Select(vehicle => vehicle.Id)];
        Html note = !flown ? Html.Of($" Sampled every {spacing.StepS:0.00} s; <code>safepath check</code> gives the exact figure.")
            : unseen.Length > 0 ? Html.Of($" The true curve leaves out the vehicles with no track: {string.Join(", ", unseen)}.")
            : Html.Empty;
        return Html.Of($"""
            <section><h2>Closest approach</h2>
            <p>Vehicles {closest.FirstId} and {closest.SecondId} {(flown ? "came" : "are planned to come")} within
            <strong class="{(closest.DistanceM >= separationM ? "" : "bad")}">{closest.DistanceM:0.00} m</strong> at {closest.TimeS:0.0} s.
            The separation is {separationM:0.##} m. <button id="show-closest">Show on the map</button></p>
            <svg id="spacing" class="chart" role="img" aria-label="Distance between the nearest two vehicles over time"></svg>
            <p class="legend">{Key("solid", flown ? "true" : "between tubes")}
            {Key("dashed", flown ? "planned" : "between planned positions")}{Key("limit", "separation")}</p>
            <p class="note">The distance between whichever two vehicles are nearest, in three dimensions.{note}</p></section>
            """);
    }

    public static Html Errors(ReportedVehicle[] vehicles) => Html.Of($"""
        <section><h2>Error against bound</h2>
        <p class="note">Distance from the plan over plan time. The tube steps out to the column near the ground,
        where the autopilot's own loop flies and the table's bound does not apply.</p>
        <p class="legend">{Key("solid", "error")}{Key("limit", "limit")}</p>
        {Html.Join(vehicles.Select(ErrorRow))}</section>
        """);

    private static Html ErrorRow(ReportedVehicle vehicle)
    {
        Html Figure(string kind, string caption, Track track) => Html.Of($"""
            <figure><figcaption>{vehicle.Badge} {caption}</figcaption>{(track.IsEmpty
                ? Html.Of($"<p class=\"empty\">Nothing was recorded.</p>")
                : Html.Of($"<svg id=\"{kind}-{vehicle.Id}\" class=\"chart\" role=\"img\" aria-label=\"{caption}\"></svg>"))}</figure>
            """);
        Html[] figures =
        [
            Figure("true", "Truth against the tube radius", vehicle.Truth),
            Figure("estimate", "Estimate against the table's bound", vehicle.Estimates),
            Figure("height", "True height against the half-height", vehicle.Truth),
        ];
        return Html.Of($"""<div class="errors">{Html.Join(figures)}</div>""");
    }

    private static Html Key(string kind, string text) => Html.Of($"""<span><i class="key-{kind}"></i>{text}</span> """);
}
