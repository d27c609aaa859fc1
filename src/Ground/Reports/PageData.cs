using System.Text.Json.Nodes;
using SafePath.Checking.Plans.Stops;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Ground.Reports;

/// <summary>What the page's script draws, thinned so that a large fleet or a long flight still makes a small file.</summary>
internal sealed class PageData(ReportedFleet fleet)
{
    private const int PlanSteps = 1000, RampSteps = 20;

    /// <summary>The fleet shares these: rows of planned tracks, as many of true tracks, and outlines of occupancy sets.</summary>
    private const int MostRows = 40_000, MostOutlines = 2000;

    private readonly Scale _scale = fleet.Scale;
    private readonly ILookup<int, StopHazard> _hazards =
        (fleet.Stops?.Hazards ?? []).Where(hazard => hazard.Cause == HazardCause.Stop).ToLookup(hazard => hazard.VehicleId);

    private readonly int _rows = Math.Max(20, MostRows / fleet.Vehicles.Length);
    private readonly int _outlines =
        Math.Clamp(MostOutlines / Math.Max(1, fleet.Vehicles.Count(each => each.Plan is FeedbackPlan)), 8, 150);

    /// <summary>The default encoder escapes angle brackets, so no text can close the element that holds this.</summary>
    public string Json() => new JsonObject
    {
        ["flown"] = fleet.Flown,
        ["fromS"] = fleet.Spacing.FromS,
        ["untilS"] = fleet.Spacing.UntilS,
        ["flightS"] = _scale.FlightS,
        ["timeDigits"] = _scale.TimeDigits,
        ["lengthDigits"] = _scale.LengthDigits,
        ["separationM"] = fleet.Scenario.SeparationM,
        ["area"] = Polygon(fleet.Scenario.AreaM),
        ["zones"] = new JsonArray([.. fleet.Scenario.KeepOut.Select(Zone)]),
        ["vehicles"] = new JsonArray([.. fleet.Vehicles.Select(Vehicle)]),
        ["pictures"] = fleet.Pictures.Json(_scale),
        ["plannedSpacing"] = Distances(fleet.Spacing.Planned),
        ["trueSpacing"] = Distances(fleet.Spacing.True),
        ["tubeSpacing"] = Distances(fleet.Spacing.Tubes),
        ["closest"] = fleet.Spacing.Closest is { } closest
            ? new JsonObject
            {
                ["distanceM"] = _scale.RoundedDown(closest.DistanceM),
                ["timeS"] = closest.TimeS,
                ["ids"] = new JsonArray(closest.FirstId, closest.SecondId),
            }
            : null,
    }.ToJsonString();

    private JsonObject Zone(KeepOutZone zone) => new()
    {
        ["name"] = zone.Name,
        ["polygon"] = Polygon(zone.PolygonM),
        ["holes"] = new JsonArray([.. zone.HolesM.Select(Polygon)]),
        ["floorM"] = zone.FloorM,
        ["ceilingM"] = zone.CeilingM,
    };

    private JsonObject Vehicle(ReportedVehicle vehicle)
    {
        var (task, plan) = (vehicle.Planned.Task, vehicle.Plan);

        // A long route has more corners than even steps could follow.
        IEnumerable<double> knotsS = plan is MulticopterPlan { WaypointTimesS.Count: > 0 } route
            ? route.Trajectory.Knots.Select(knot => knot.TimeS)
            : [];
        var planned = new Track(Enumerable.Range(0, PlanSteps + 1)
            .Select(i => double.Lerp(plan.DepartS, vehicle.PathEndS, (double)i / PlanSteps))
            .Concat(knotsS)
            .Select(timeS => new TimedPosition(timeS, plan.PositionAtM(timeS))));
        var json = new JsonObject
        {
            ["id"] = vehicle.Id,
            ["colour"] = vehicle.Colour,
            ["method"] = plan.Method.Name(),
            ["goal"] = new JsonArray(Length(task.GoalM.East), Length(task.GoalM.North), task.GoalRadiusM),
            ["departS"] = Time(plan.DepartS),
            ["arriveS"] = Time(plan.ArriveS),
            ["radiusM"] = vehicle.Tube.RadiusM,
            ["boundM"] = vehicle.Planned.Table?.BoundM,
            ["plan"] = Positions(planned),
            ["truth"] = Positions(vehicle.Truth),
            ["outside"] = new JsonArray([.. Outside(vehicle).Select(span => new JsonArray(Time(span.FromS), Time(span.UntilS)))]),
        };
        if (plan is MulticopterPlan multicopter)
        {
            json["columnM"] = multicopter.Tube.ColumnRadiusM;
            json["halfHeightM"] = multicopter.Tube.HalfHeightM;
            json["trackFromS"] = multicopter.TrackFromS;
            json["trackUntilS"] = multicopter.TrackUntilS;
            json["handBackS"] = Math.Max(multicopter.TrackFromS, vehicle.Stop?.TrackUntilS ?? multicopter.TrackUntilS);
            json["reserve"] = Positions(Reserves((PlannedMulticopter)vehicle.Planned, planned));
            json["hazards"] = Hazards(vehicle.Id);
            json["stop"] = vehicle.Stop is { } stop ? Clock(stop) : null;
        }

        if (task is MulticopterTask { Route: [_, ..] points })
        {
            json["waypoints"] = Polygon([.. points.Select(point => point.PositionM)]);
        }

        if (plan is UnicyclePlan unicycle)
        {
            json["startRad"] = Math.Round(unicycle.Path.Start.AngleRad, 3);
        }

        if (plan is FeedbackPlan { Occupancy: var set })
        {
            double unitM = _scale.ToleranceM / 2;
            json["unitM"] = unitM;
            json["sets"] = new JsonArray([.. OccupancyOutline.Over(set, _outlines).Select(shape => PictureData.Rings(shape, unitM))]);
        }

        if (fleet.Charted.Contains(vehicle))
        {
            JsonArray Errors(Track track, Func<Enu, double> size) =>
                Series([.. track.Rows.Select(row => (row.TimeS, size(vehicle.ErrorM(row))))], buckets: 250);
            json["trueError"] = Errors(vehicle.Truth, errorM => errorM.HorizontalLength);
            json["heightError"] = vehicle.IsMulticopter ? Errors(vehicle.Truth, errorM => Math.Abs(errorM.Up)) : null;
            json["estimateError"] = vehicle.IsMulticopter ? Errors(vehicle.Estimates, errorM => errorM.HorizontalLength) : null;
        }

        return json;
    }

    /// <summary>The far end of each reserve's line, with its radius in place of a height.</summary>
    private static Track Reserves(PlannedMulticopter vehicle, Track planned)
    {
        var reserves = new Reserves(vehicle.Task.Profile, vehicle.Plan.Tube);
        return new Track(
            from row in planned.Rows
            let reserve = reserves.At(row.TimeS, row.PositionM, vehicle.Plan.Trajectory.At(row.TimeS).VelocityMps)
            select new TimedPosition(row.TimeS, reserve.ToM with { Up = reserve.RadiusM }));
    }

    /// <summary>When a stop of this vehicle alone would endanger any other.</summary>
    private JsonArray Hazards(int id)
    {
        var joined = new SpanList();
        foreach (var (fromS, untilS) in _hazards[id].SelectMany(hazard => hazard.Spans).OrderBy(span => span.FromS))
        {
            joined.Add(fromS, untilS);
        }

        return new([.. joined.Spans.Select(span => new JsonArray(Time(span.FromS), Time(span.UntilS)))]);
    }

    /// <summary>Times through a stop's ramp, each with the instant of the plan whose place the vehicle is then over.</summary>
    private JsonArray Clock(PlannedStop stop) => new(
    [
        .. Enumerable.Range(0, RampSteps + 1)
            .Select(step => double.Lerp(stop.FromS, stop.RestS, (double)step / RampSteps))
            .Select(timeS => new JsonArray(Time(timeS), Time(stop.ClockS(timeS)))),
    ]);

    /// <summary>From the samples, since thinned tracks could show a breach that there never was. Near spans are joined.</summary>
    private List<(double FromS, double UntilS)> Outside(ReportedVehicle vehicle)
    {
        var spans = new List<(double FromS, double UntilS)>();
        foreach (TimedPosition row in vehicle.Result is { InsideTube: false } ? vehicle.Truth.Rows.Where(vehicle.IsOutside) : [])
        {
            if (spans.Count > 0 && row.TimeS - spans[^1].UntilS < _scale.FlightS / 100)
            {
                spans[^1] = (spans[^1].FromS, row.TimeS);
            }
            else
            {
                spans.Add((row.TimeS, row.TimeS));
            }
        }

        return spans;
    }

    private JsonArray Polygon(IReadOnlyList<Enu> cornersM) =>
        new([.. cornersM.Select(corner => new JsonArray(Length(corner.East), Length(corner.North)))]);

    private JsonArray Positions(Track track) => new([.. track.Simplified(_scale.ToleranceM, _rows).Select(row =>
        new JsonArray(Time(row.TimeS), Length(row.PositionM.East), Length(row.PositionM.North), Length(row.PositionM.Up)))]);

    private JsonArray Distances(List<List<ClosestApproach>> runs)
    {
        long samples = runs.Sum(run => run.Count);
        return new([.. runs.Select(run =>
            Series([.. run.Select(each => (each.TimeS, each.DistanceM))], buckets: 1 + (int)(500L * run.Count / samples)))]);
    }

    /// <summary>Keeps both ends and each bucket's least and greatest sample, so that thinning never hides a peak.</summary>
    private JsonArray Series((double TimeS, double ValueM)[] samples, int buckets) => new(
    [
        .. samples.Chunk((samples.Length / buckets) + 1)
            .SelectMany(bucket => new[] { bucket.MinBy(sample => sample.ValueM), bucket.MaxBy(sample => sample.ValueM) })
            .Concat(samples.Take(1))
            .Concat(samples.TakeLast(1))
            .Distinct()
            .Order()
            .Select(sample => new JsonArray(Time(sample.TimeS), Length(sample.ValueM))),
    ]);

    private double Time(double timeS) => Scale.Round(timeS, _scale.TimeDigits + 1);

    private double Length(double valueM) => Scale.Round(valueM, _scale.LengthDigits + (_scale.ToleranceM < 0.01 ? 1 : 0));
}
