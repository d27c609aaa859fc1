using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Signing;
using SafePath.Core.Tracking;
using SafePath.Onboard.Storage;

namespace SafePath.Sitl.Live;

/// <summary>
/// The plans that a live fleet really holds, which the operator may have made anew since the simulator was started. A plan does not
/// carry its scenario, so the area, the zones and the separation stay those that the simulator was given.
/// </summary>
internal static class UploadedPlans
{
    /// <summary>What a vehicle has stored, or else the plan that the simulator was given for it.</summary>
    public static PlannedMulticopter Read(IFileStore? store, PlannedMulticopter given, TrustedKeys keys)
    {
        const string Source = "the vehicle's store";
        byte[]? Content(string name, Purpose purpose) =>
            store?.Read(name) is { } file ? SignedFile.Verify(file, purpose, keys, Source).Content : null;

        return Content(MissionInbox.PlanName, Purpose.Plan) is { } content
            && !content.AsSpan().SequenceEqual(FlightPlanFile.Encode(given.Plan))
            && FlightPlanFile.Decode(content, Source) is MulticopterPlan plan
            && Content(MissionInbox.TableName(plan.TableId), Purpose.Table) is { } tableContent
            && TrackingTable.Decode(tableContent, Source) is MulticopterTable table
                ? new PlannedMulticopter(TaskOf(plan, table, given.Task), table, plan)
                : given;
    }

    /// <summary>Why these plans cannot be judged together in the given scenario; null if they can.</summary>
    public static string? Misfit(Scenario given, IReadOnlyList<PlannedMulticopter> held)
    {
        if (held.DistinctBy(vehicle => (vehicle.Plan.Origin, vehicle.Plan.FleetStartS)).Count() > 1)
        {
            return "the vehicles' plans differ in their origin or their first departure";
        }

        return held[0].Plan.Origin with { AmslM = given.Origin.AmslM } != given.Origin
            ? "its plans have another origin than the scenario that the simulator was given"
            : null;
    }

    public static FleetPlan Fleet(Scenario given, IReadOnlyList<PlannedMulticopter> held) =>
        new(given with { Origin = held[0].Plan.Origin, Vehicles = [.. held.Select(vehicle => vehicle.Task)] }, held);

    /// <summary>The task as far as the plan shows it. The given goal and deadline stand if the plan still promises them.</summary>
    private static MulticopterTask TaskOf(MulticopterPlan plan, MulticopterTable table, MulticopterTask given)
    {
        Enu landingM = plan.PositionAtM(plan.ArriveS);
        bool sameGoal = (landingM - given.GoalM).HorizontalLength + plan.Tube.ColumnRadiusM <= given.GoalRadiusM;
        RoutePoint[] route = [.. plan.WaypointTimesS.Select(timeS => new RoutePoint(plan.PositionAtM(timeS)))];
        return given with
        {
            Profile = table.Profile,
            ProfileName = table.Profile == given.Profile ? given.ProfileName : "uploaded",
            StartM = plan.PositionAtM(plan.DepartS),
            GoalM = sameGoal ? given.GoalM : landingM,
            GoalRadiusM = sameGoal ? given.GoalRadiusM : plan.Tube.ColumnRadiusM,
            ArriveByS = plan.ArriveS <= given.ArriveByS ? given.ArriveByS : double.PositiveInfinity,
            DepartAfterS = null,
            Route = route,
            CruiseHeightM = route.Select(point => point.PositionM.Up).Append(plan.PositionAtM(plan.CruiseFromS).Up).Max(),
        };
    }
}
