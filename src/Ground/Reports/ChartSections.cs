using static SafePath.Ground.Reports.Html;

namespace SafePath.Ground.Reports;

/// <summary>The frames and captions of the charts that the page's script draws.</summary>
internal static class ChartSections
{
    public static Html ClosestApproach(ReportedFleet fleet)
    {
        var (flown, scale, separationM) = (fleet.Flown, fleet.Scale, fleet.Scenario.SeparationM);
        ReportedVehicle[] unseen = Array.FindAll(fleet.Vehicles, vehicle => flown && !vehicle.HasWholeTrack);
        if (fleet.Spacing.Closest is not { } closest)
        {
            string why = fleet.Vehicles.Length == 1 ? "There is only one vehicle."
                : fleet.FromLogs ? $"Not shown: the logs hold no whole track of {ReportedFleet.Named(unseen)}."
                : flown ? "No distance between two vehicles was measured."
                : "No two of the planned flights are under way at the same time.";
            return Of($"<section><h2>Closest approach</h2><p>{why}</p></section>");
        }

        string between = fleet.HasSets ? "between the sets" : fleet.HasTubes ? "between the tubes" : "between the paths";
        string track = fleet.FromLogs ? "whole track" : "track";
        Html note = flown
            ? Of($"The {fleet.Measured} curve leaves out the vehicles with no {track}: {ReportedFleet.Ids(unseen)}.").If(unseen.Length > 0)
            : Of($"It is sampled; <code>safepath check</code> gives the figure that counts, {between}.");
        string distance = scale.Length(scale.RoundedDown(closest.DistanceM));
        string verb = fleet.FromLogs ? "came, by their own estimates,"
            : flown ? "came"
            : fleet.HasSets ? "come, if undisturbed,"
            : "are planned to come";
        return Of($"""
            <section><h2>Closest approach</h2>
            <p>Vehicles {closest.FirstId} and {closest.SecondId} {verb} within
            <strong class="{(closest.DistanceM >= separationM ? "" : "bad")}">{distance} m</strong>
            at {scale.Time(closest.TimeS)} s. The separation is {separationM:0.######} m.
            <button id="show-closest">Show on the map</button></p>
            <svg id="spacing" class="chart" role="img" aria-label="Distance between the nearest two vehicles over time"></svg>
            <p class="legend">{Key("solid", flown ? fleet.Measured : "between tubes").If(flown || fleet.Spacing.Tubes.Count > 0)}
            {Key("dashed", flown ? "planned" : "between planned positions")}{Key("limit", "separation")}</p>
            <p class="note">The distance between whichever two vehicles are nearest, in three dimensions.
            {Of($"A unicycle counts only while it flies.").If(fleet.HasUnicycles)} {note}</p></section>
            """);
    }

    public static Html Errors(ReportedFleet fleet)
    {
        var columns = Of($"""
            A multicopter's tube steps out to the column near the ground, where the autopilot's own loop flies
            and the table's bound does not apply.
            """);
        var some = Of($"""
            These are the {fleet.Charted.Length} of {fleet.Vehicles.Length} vehicles that left their tubes or sets, or came nearest to it.
            """);
        bool stops = fleet.Vehicles.Any(vehicle => vehicle.Stop is not null);
        var figures = fleet.Charted.OrderBy(vehicle => !vehicle.IsMulticopter).Select(vehicle => ErrorFigures(vehicle, fleet.FromLogs));
        return Of($"""
            <section><h2>{(fleet.HasTubes ? "Error against bound" : "Distance from the plan")}</h2>
            <p class="note">Distance from the plan over plan time{Of($", or from a planned stop once that begins").If(stops)}.
            {columns.If(fleet.HasMulticopters)}
            {some.If(fleet.Charted.Length < fleet.Vehicles.Length)}</p>
            <p class="legend">{Key("solid", "error")}{Key("limit", "limit").If(fleet.HasTubes)}</p>
            <div class="errors">{Join(figures)}</div></section>
            """);
    }

    private static Html ErrorFigures(ReportedVehicle vehicle, bool fromLogs)
    {
        Html Figure(string kind, string caption, Track track) => Of($"""
            <figure><figcaption>{vehicle.Badge} {caption}</figcaption>{(track.IsEmpty
                ? Of($"<p class=\"empty\">Nothing was recorded.</p>")
                : Of($"<svg id=\"{kind}-{vehicle.Id}\" class=\"chart\" role=\"img\" aria-label=\"{caption}\"></svg>"))}</figure>
            """);
        var (seen, height) = fromLogs ? ("Estimate", "Estimated height") : ("Truth", "True height");
        string first = vehicle.Tracks ? $"{seen} against the tube radius" : "Truth from the undisturbed flight; no limit";
        return Join(
        [
            Figure("true", first, vehicle.Truth),
            Figure("estimate", "Estimate against the table's bound", vehicle.Estimates).If(vehicle.IsMulticopter),
            Figure("height", $"{height} against the half-height", vehicle.Truth).If(vehicle.IsMulticopter),
        ]);
    }
}
