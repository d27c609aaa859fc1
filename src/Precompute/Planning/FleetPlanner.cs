using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning.Multicopters;

namespace SafePath.Precompute.Planning;

/// <summary>Sequential planning by robust trajectory tracking.</summary>
public static class FleetPlanner
{
    /// <summary>The memory that the history of one reachable set may take.</summary>
    private const long MostBytes = 1_000_000_000;

    /// <summary>Plans each vehicle in priority order, to leave as late as it can and still land on time.</summary>
    /// <param name="tableFor">Called once for each distinct profile, and not at all if the scenario is plainly impossible.</param>
    /// <exception cref="InputException">The scenario has no vehicles.</exception>
    /// <exception cref="RefusalException">Some vehicle has no plan. The message names it and what blocks it.</exception>
    public static FleetPlan Plan(
        Scenario scenario,
        Func<VehicleProfile, TrackingTable> tableFor,
        Action<string>? progress = null,
        CancellationToken cancellation = default) => Plan(scenario, tableFor, MostBytes, progress, cancellation);

    internal static FleetPlan Plan(
        Scenario scenario,
        Func<VehicleProfile, TrackingTable> tableFor,
        long mostBytes,
        Action<string>? progress,
        CancellationToken cancellation)
    {
        RequirePossible(scenario, cancellation);
        var tables = scenario.Vehicles.Select(task => task.Profile).Distinct().ToDictionary(profile => profile, tableFor);
        List<Flyer> flyers = [.. scenario.Vehicles.Cast<MulticopterTask>().Select(task => new Flyer(task, Tube.For(task.Profile, tables[task.Profile].BoundM)))];
        var planner = new SequentialPlanner(new Site(scenario, flyers), mostBytes, cancellation);
        var cruises = new List<Cruise>();
        foreach (Flyer flyer in flyers)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke($"Planning vehicle {flyer.Task.Id} ({cruises.Count + 1} of {flyers.Count})");
            cruises.Add(planner.PlanNext());
        }

        double fleetStartS = flyers.Zip(cruises, (flyer, cruise) => flyer.Occupy(cruise).Path.StartS).Min();
        PlannedMulticopter AsStored(Flyer flyer, Cruise cruise)
        {
            var table = (MulticopterTable)tables[flyer.Task.Profile];
            byte[] file = FlightPlanFile.Encode(flyer.Plan(cruise, scenario.Origin, table.Id, fleetStartS));
            return new PlannedMulticopter(flyer.Task, table, (MulticopterPlan)FlightPlanFile.Decode(file, $"the plan of vehicle {flyer.Task.Id}"));
        }

        progress?.Invoke("Checking the plans");
        return RequireSafe(new FleetPlan(scenario, [.. flyers.Zip(cruises, AsStored)]));
    }

    /// <summary>The checker shares no code with the search, so a fault in the search ends here and not in the air.</summary>
    private static FleetPlan RequireSafe(FleetPlan fleet) => PlanChecker.Check(fleet) is { Passed: false } result
        ? throw new RefusalException($"The plans that were found fail their check, so none is given. {string.Join(" ", result.Violations)}")
        : fleet;

    /// <summary>Refuses what would be impossible even for vehicles with no tubes, before any table is computed.</summary>
    private static void RequirePossible(Scenario scenario, CancellationToken cancellation)
    {
        if (scenario.Vehicles.Count == 0)
        {
            throw new InputException("The scenario has no vehicles, so there is nothing to plan. Add one to \"vehicles\".");
        }

        var site = new Site(scenario, [.. scenario.Vehicles.Cast<MulticopterTask>().Select(task => new Flyer(task, new Tube(Traffic.SpareM, Traffic.SpareM, 0)))]);
        foreach (var (index, flyer) in site.Flyers.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            double lateS = SequentialPlanner.LateS(
                flyer, flyer.Straight(Regions.Samples(site.LandingRegion(index), flyer.PadM)[0], flyer.DeadlineS));
            if (lateS > 0)
            {
                throw Site.Refuse(flyer, $"its departAfterS of {flyer.Task.DepartAfterS} is at least {Site.AtLeast(lateS)} s too late " +
                    $"to arrive by {flyer.Task.ArriveByS}, even in a straight line to the edge of its goal. " +
                    "Lower departAfterS or raise arriveByS.");
            }
        }
    }
}
