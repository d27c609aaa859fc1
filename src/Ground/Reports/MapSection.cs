using SafePath.Core.Pictures;
using SafePath.Core.Plans;
using SafePath.Precompute.Checking;
using static SafePath.Ground.Reports.Html;

namespace SafePath.Ground.Reports;

/// <summary>The frames, controls and captions of the map and of the backward reachable set beside it.</summary>
internal static class MapSection
{
    public static Html Of(ReportedFleet fleet) => Html.Of($"""
        <section id="maps"><h2>Map</h2>
        <div class="controls player">
        <button id="play">Play</button><input id="time" type="range" aria-label="Plan time"><output id="clock" for="time"></output>
        <select id="pace" aria-label="Playback speed"></select>
        <label>Show <select id="view">
        <option value="plans">the plans</option><option value="area">the area</option>
        <option value="all">everything</option></select></label>
        <span><button id="zoom-in" aria-label="Zoom in">+</button> <button id="zoom-out" aria-label="Zoom out">−</button></span>
        </div>
        <div class="panes">{Flights(fleet)}{Sets(fleet).If(fleet.Pictures.Shown.Count > 0)}</div>
        {Html.Of($"""<div id="stills"></div>""").If(fleet.Pictures.Shown.Count > 0)}
        {Html.Join(fleet.Pictures.Shown.Select(picture => Caption(picture, fleet)))}{LeftOut(fleet.Pictures.LeftOut)}
        </section>
        """);

    private static Html Flights(ReportedFleet fleet) => Html.Of($"""
        <div><div class="controls"><h3>Flights</h3>
        <label>Highlight <select id="highlight"><option value="">none</option>
        {Join(fleet.Vehicles.Select(vehicle => Html.Of($"<option>{vehicle.Id}</option>")))}</select></label></div>
        <svg id="map" class="map" role="img" aria-label="The area, keep-out zones and flights from above"></svg>
        <p class="legend">{Key("pad", "pad").If(fleet.HasMulticopters)}{Key("start", "start").If(fleet.HasUnicycles)}{Key("goal", "goal")}
        {Key("dashed", !fleet.HasSets ? "planned track" : "planned or undisturbed track")}
        {Key("solid", $"{fleet.Measured} track").If(fleet.Flown)}
        {Key("tube", "tube").If(fleet.HasTubes)}{Key("set", "set").If(fleet.HasSets)}{Key("danger", "danger zone")}
        {Key("reserve", "reserve").If(fleet.HasMulticopters)}
        {Key("hazard", "a stop here endangers another").If(fleet.Stops?.Hazards.Any(hazard => hazard.Cause == HazardCause.Stop) ?? false)}
        {Key("zone", "keep-out zone").If(fleet.Scenario.KeepOut.Count > 0)}</p>
        <p class="note">A danger zone has the separation as its radius: no other vehicle at that height may be inside it.
        {Html.Of($"A label gives the vehicle and its {(fleet.Flown ? fleet.Measured : "planned")} height.").If(fleet.HasHeights)}
        {Html.Of($"A small circle is a waypoint.").If(fleet.HasRoutes)}
        {Html.Of($"An arrow is the way that a unicycle moves.").If(fleet.HasUnicycles)}
        {Html.Of($"A filled ring is a tube at that moment.").If(fleet.HasTubes)}
        {Html.Of($"Near the ground it widens to a multicopter's column.").If(fleet.HasMulticopters)}
        {Html.Of($"A reserve is where a multicopter would come down if it had to stop at that moment.").If(fleet.HasMulticopters)}
        {Html.Of($"A set holds every place where its vehicle can be at that moment.").If(fleet.HasSets)}</p></div>
        """);

    private static Html Sets(ReportedFleet fleet) => Html.Of($"""
        <div><div class="controls"><h3>Backward reachable set</h3>
        <label>Vehicle <select id="pictured">
        {Join(fleet.Pictures.Shown.Select(picture => Html.Of($"<option>{picture.VehicleId}</option>")))}</select></label></div>
        <svg id="set" class="map" role="img" aria-label="The chosen vehicle's backward reachable set and its obstacles"></svg>
        <p class="legend">{Key("set", "backward reachable set")}{Key("obstacle", "induced obstacle")}{Key("barrier", "static obstacle")}</p>
        <p class="note">From inside the set, the model named below can still reach the goal on time, clear of every obstacle.
        The set grows as time runs back from the deadline. The vehicles of higher priority induce the moving obstacles.</p></div>
        """);

    private static Html Caption(SetPicture picture, ReportedFleet fleet)
    {
        ReportedVehicle vehicle = fleet.Vehicles.First(each => each.Id == picture.VehicleId);
        var point = Html.Of($"This is the set of <strong>a point that may move in any direction</strong> at {picture.SpeedMps:0.###} m/s");
        Html model = (picture.Headings, vehicle.Plan) switch
        {
            (null, MulticopterPlan) => Html.Of($"""
                {point}, at cruise height. It covers the cruise alone, less the time that the multicopter loses in starting and stopping.
                """),
            (null, _) => Html.Of($"""
                {point}, since a grid with headings would cost too much here. The unicycle also has to turn, so its own set is smaller.
                """),
            (_, var plan) => Html.Of($"This is the unicycle's set <strong>at its start heading</strong>, {Dynamics(plan.Method)}."),
        };
        var tube = Html.Of($"Its tube of {fleet.Scale.Length(picture.RadiusM)} m grows the obstacles and shrinks the goal.");
        return Html.Of($"""
            <p class="note caption" id="caption-{picture.VehicleId}" hidden>{vehicle.Badge} {model} {tube.If(picture.RadiusM > 0)}
            The grid has
            cells of {picture.CellM:0.########} m{Html.Of($" and {picture.Headings} headings").If(picture.Headings is not null)},
            so the outline is approximate, and anything smaller than a cell may be missed.
            The picture was computed after the plan, as an illustration: no guarantee rests on it.</p>
            """);
    }

    private static string Dynamics(PlanningMethod method) => method switch
    {
        PlanningMethod.Tracking => "within the plan's limits and with no disturbance",
        PlanningMethod.Basic => "within its full limits and with no disturbance",
        _ => "within its full limits and against the worst wind and turn error",
    };

    private static Html LeftOut(List<SetPicture> pictures) => Html.Of($"""
        <p class="note">The page has no room for the sets of these vehicles: {string.Join(", ", pictures.Select(each => each.VehicleId))}.
        Give <code>--show</code> fewer.</p>
        """).If(pictures.Count > 0);
}
