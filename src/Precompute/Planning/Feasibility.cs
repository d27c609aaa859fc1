using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning.Multicopters;
using SafePath.Precompute.Planning.Obstacles;
using SafePath.Precompute.Planning.Routes;

namespace SafePath.Precompute.Planning;

/// <summary>Refuses what would be impossible even for vehicles with no tubes, before any table is computed.</summary>
internal static class Feasibility
{
    public static void Require(Scenario scenario, CancellationToken cancellation)
    {
        if (scenario.Vehicles.Count == 0)
        {
            throw new InputException("The scenario has no vehicles, so there is nothing to plan. " +
                "Add one to \"vehicles\", or give the scenario and a mission to \"safepath import\".");
        }

        List<MulticopterTask> multicopters = [.. scenario.Vehicles.OfType<MulticopterTask>()];
        if (multicopters.Find(task => task.Method != PlanningMethod.Tracking) is { } wrong)
        {
            throw new InputException($"Vehicle {wrong.Id} is a multicopter, which cannot be planned by \"{wrong.Method.Name()}\". " +
                "Plan the fleet by tracking, or give each multicopter \"method\": \"tracking\" in the scenario.");
        }

        TrajectoriesCsv.RequireRoom(scenario);
        var site = new Site(scenario, [.. multicopters.Select(task => new Flyer(task, new Tube(Traffic.SpareM, Traffic.SpareM, 0)))]);
        foreach (var (index, flyer) in site.Flyers.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            Enu spotM = Regions.Samples(site.LandingRegion(index), flyer.PadM)[0];
            if (flyer.Route is { } route)
            {
                new RoutePlanner(flyer, route, cancellation).RequireFlyable(site.Barriers);
            }
            else
            {
                RequireTime(flyer.Task, SequentialPlanner.LateS(flyer, flyer.Straight(spotM, flyer.DeadlineS)));
            }
        }

        foreach (UnicycleTask task in scenario.Vehicles.OfType<UnicycleTask>())
        {
            RequirePlaces(task, Barrier.AtLevel(site.Barriers, task.CruiseHeightM));
            double fastestMps = (task.Method == PlanningMethod.Tracking ? task.Profile.Plan : task.Profile.Limits).MaxSpeedMps;
            double flightS = Math.Max(0, (task.GoalM - task.StartM).HorizontalLength - task.GoalRadiusM) / fastestMps;
            RequireTime(task, (task.DepartAfterS ?? double.NegativeInfinity) + flightS - task.ArriveByS);
        }
    }

    private static void RequirePlaces(UnicycleTask task, IReadOnlyList<Barrier> barriers)
    {
        foreach (Barrier barrier in barriers)
        {
            string place = $"{(barrier.KeepIn ? "beyond" : "in")} {barrier.Name}";
            if (barrier.ClearanceM(task.StartM, enoughM: 0) < 0)
            {
                throw Site.Refuse(task, $"its start is {place}. Move its start.");
            }

            if (barrier.ClearanceM(task.GoalM, enoughM: 0) < -task.GoalRadiusM)
            {
                throw Site.Refuse(task, $"all of its goal is {place}. Move the goal or enlarge it.");
            }
        }
    }

    private static void RequireTime(VehicleTask task, double lateS)
    {
        if (lateS > 0)
        {
            throw Site.Refuse(task, $"its departAfterS of {task.DepartAfterS} is at least {Site.AtLeast(lateS)} s too late " +
                $"to arrive by {task.ArriveByS}, even in a straight line to the edge of its goal. " +
                "Lower departAfterS or raise arriveByS.");
        }
    }
}
