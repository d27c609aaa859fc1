using System.Text.Json.Nodes;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.Ground.Reports;

/// <summary>What the page's script draws, thinned so that a large fleet or a long flight still makes a small file.</summary>
internal static class PageData
{
    private const double TrackToleranceM = 0.03;
    private const double PlanStepS = 0.1;
    private const int MaxPlanSteps = 100_000;

    /// <summary>The default encoder escapes angle brackets, so no text can close the element that holds this.</summary>
    public static string Json(Scenario scenario, ReportedVehicle[] vehicles, Spacing spacing) => new JsonObject
    {
        ["fromS"] = spacing.FromS,
        ["untilS"] = spacing.UntilS,
        ["separationM"] = scenario.SeparationM,
        ["area"] = Polygon(scenario.AreaM),
        ["zones"] = new JsonArray(
            [.. scenario.KeepOut.Select(zone => new JsonObject { ["name"] = zone.Name, ["polygon"] = Polygon(zone.PolygonM) })]),
        ["vehicles"] = new JsonArray([.. vehicles.Select(vehicle => Vehicle(vehicle, buckets: vehicles.Length > 12 ? 100 : 250))]),
        ["plannedSpacing"] = Distances(spacing.Planned),
        ["trueSpacing"] = Distances(spacing.True),
        ["tubeSpacing"] = Distances(spacing.Tubes),
        ["closest"] = spacing.Closest is { } closest
            ? new JsonObject
            {
                ["distanceM"] = closest.DistanceM,
                ["timeS"] = closest.TimeS,
                ["ids"] = Row(closest.FirstId, closest.SecondId),
            }
            : null,
    }.ToJsonString();

    private static JsonObject Vehicle(ReportedVehicle vehicle, int buckets)
    {
        var (task, table, plan) = (vehicle.Planned.Task, vehicle.Planned.Table, vehicle.Plan);
        int steps = (int)Math.Clamp(Math.Ceiling((plan.ArriveS - plan.DepartS) / PlanStepS), 1, MaxPlanSteps);
        var planned = new Track(Enumerable.Range(0, steps + 1)
            .Select(i => double.Lerp(plan.DepartS, plan.ArriveS, (double)i / steps))
            .Select(timeS => new TimedPosition(timeS, vehicle.PlannedAtM(timeS))));
        JsonArray Errors(Track track, Func<Enu, double> size) =>
            Series([.. track.Rows.Select(row => (row.TimeS, size(row.PositionM - vehicle.PlannedAtM(row.TimeS))))], buckets);
        return new JsonObject
        {
            ["id"] = vehicle.Id,
            ["colour"] = vehicle.Colour,
            ["goal"] = Row(task.GoalM.East, task.GoalM.North, task.GoalRadiusM),
            ["radiusM"] = vehicle.Tube.RadiusM,
            ["columnM"] = vehicle.Tube.ColumnRadiusM,
            ["halfHeightM"] = vehicle.Tube.HalfHeightM,
            ["boundM"] = table?.BoundM ?? 0,
            ["trackFromS"] = (plan as MulticopterPlan)?.TrackFromS ?? plan.DepartS,
            ["trackUntilS"] = (plan as MulticopterPlan)?.TrackUntilS ?? plan.ArriveS,
            ["plan"] = Positions(planned),
            ["truth"] = Positions(vehicle.Truth),
            ["trueError"] = Errors(vehicle.Truth, errorM => errorM.HorizontalLength),
            ["heightError"] = Errors(vehicle.Truth, errorM => Math.Abs(errorM.Up)),
            ["estimateError"] = Errors(vehicle.Estimates, errorM => errorM.HorizontalLength),
        };
    }

    private static JsonArray Polygon(IReadOnlyList<Enu> cornersM) => new([.. cornersM.Select(corner => Row(corner.East, corner.North))]);

    private static JsonArray Positions(Track track) =>
        new([.. track.Simplified(TrackToleranceM)
            .Select(row => Row(row.TimeS, row.PositionM.East, row.PositionM.North, row.PositionM.Up))]);

    private static JsonArray Distances(ClosestApproach[] approaches) =>
        Series([.. approaches.Select(each => (each.TimeS, each.DistanceM))], 400);

    /// <summary>Keeps both ends and each bucket's least and greatest sample, so that thinning never hides a peak.</summary>
    private static JsonArray Series((double TimeS, double ValueM)[] samples, int buckets) => new(
    [
        .. samples.Chunk((samples.Length / buckets) + 1)
            .SelectMany(bucket => new[] { bucket.MinBy(sample => sample.ValueM), bucket.MaxBy(sample => sample.ValueM) })
            .Concat(samples.Take(1))
            .Concat(samples.TakeLast(1))
            .Distinct()
            .Order()
            .Select(sample => Row(sample.TimeS, sample.ValueM)),
    ]);

    private static JsonArray Row(params double[] values) => new([.. values.Select(value => JsonValue.Create(Math.Round(value, 2) + 0.0))]);
}
