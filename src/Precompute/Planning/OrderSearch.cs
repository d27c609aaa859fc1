using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.Precompute.Planning;

/// <summary>
/// Looks for a priority order in which a fleet can be planned, and is quick. It puts first whichever vehicle was refused or held up most,
/// and tries a shuffle beside each such order. Every order costs a whole planning, so it tries only a few.
/// </summary>
/// <param name="plan">Plans one order, and tells its progress.</param>
internal sealed class OrderSearch(Scenario scenario, Func<Scenario, Action<string>?, FleetPlan> plan, Action<string>? progress)
{
    /// <summary>A fleet that takes no more than this share longer than its flights need is quick enough.</summary>
    private const double SmallLoss = 0.05;

    /// <summary>A new order is taken only if it saves this share of the time.</summary>
    private const double LeastGain = 0.005;

    private const int RoundsForTime = 4;
    private const int RoundsForAny = 12;

    private readonly HashSet<string> _tried = [];
    private readonly Random _random = new(1);

    /// <exception cref="RefusalException">No order was found. The message is about the scenario's own.</exception>
    public FleetPlan Run()
    {
        VehicleTask[] order = [.. scenario.Vehicles];
        IsNew(order);
        Trial given = Try(order, progress), best = given, last = given;
        for (int round = 0, idle = 0; round < RoundsForAny && idle < RoundsForTime && !IsQuick(best.Fleet); round++)
        {
            VehicleTask[] shuffled = [.. best.Order];
            _random.Shuffle(shuffled);
            VehicleTask[] other = round == 0 ? [.. order.OrderByDescending(LeastFlightS)] : shuffled;
            VehicleTask[][] orders = [.. ((VehicleTask[][])[[.. last.Order.OrderBy(task => task.Id != last.WorstId)], other]).Where(IsNew)];
            progress?.Invoke($"Trying other orders (round {round + 1})");
            Task<Trial>[] running = [.. orders.Select(next => Task.Run(() => Try(next, null)))];
            Trial[] trials = Task.WhenAll(running).GetAwaiter().GetResult();
            idle += best.Fleet is null ? 0 : 1;
            best = trials.Aggregate(best, (kept, trial) => trial.DurationS < (1 - LeastGain) * kept.DurationS ? trial : kept);
            last = trials.Contains(best) ? best : trials.FirstOrDefault(last);
        }

        return best.Fleet ?? throw new RefusalException(
            _tried.Count > 1 ? $"{given.Refusal!.Message} {_tried.Count - 1} other order(s) were refused too." : given.Refusal!.Message);
    }

    private static double LeastFlightS(VehicleTask task)
    {
        var placesM = ((task as MulticopterTask)?.Route ?? []).Select(point => point.PositionM).Prepend(task.StartM).Append(task.GoalM);
        double speedMps = task is MulticopterTask multicopter
            ? multicopter.Profile.Plan.SpeedMps
            : ((UnicycleTask)task).Profile.Plan.MaxSpeedMps;
        return placesM.Zip(placesM.Skip(1), (fromM, toM) => (toM - fromM).HorizontalLength).Sum() / speedMps;
    }

    /// <summary>From the first departure to the last deadline, or to the last arrival of a vehicle that has none.</summary>
    private static double DurationS(IEnumerable<(double FromS, double UntilS)> flights) =>
        flights.Max(flight => flight.UntilS) - flights.Min(flight => flight.FromS);

    private static (double FromS, double UntilS) Flown(PlannedVehicle vehicle) =>
        (vehicle.Plan.DepartS, double.IsFinite(vehicle.Task.ArriveByS) ? vehicle.Task.ArriveByS : vehicle.Plan.ArriveS);

    /// <summary>About when it would fly with the sky to itself.</summary>
    private static (double FromS, double UntilS) Alone(PlannedVehicle vehicle)
    {
        var (task, plan) = (vehicle.Task, vehicle.Plan);
        double flightS = plan.ArriveS - plan.DepartS, slackS = 0;
        if (vehicle is PlannedMulticopter { Task.Profile: var profile, Plan: var flight })
        {
            double rampS = (profile.Plan.SpeedMps / profile.Plan.AccelMps2) + (profile.Plan.AccelMps2 / profile.Plan.JerkMps3);
            double detourS = flight.CruiseUntilS - flight.CruiseFromS - LeastFlightS(task) - rampS;
            flightS -= flight.WaypointTimesS.Count > 0 ? 0 : Math.Max(0, detourS);
            slackS = GroundRules.ArrivalSlackS(profile);
        }

        double earliestS = task.DepartAfterS ?? 0;
        return double.IsFinite(task.ArriveByS) ? (task.ArriveByS - slackS - flightS, task.ArriveByS) : (earliestS, earliestS + flightS);
    }

    private static bool IsQuick(FleetPlan? fleet) =>
        fleet is not null && DurationS(fleet.Vehicles.Select(Flown)) <= (1 + SmallLoss) * DurationS(fleet.Vehicles.Select(Alone));

    private bool IsNew(VehicleTask[] order) => _tried.Add(string.Join(' ', order.Select(task => task.Id)));

    private Trial Try(VehicleTask[] order, Action<string>? told)
    {
        try
        {
            FleetPlan fleet = plan(scenario with { Vehicles = order }, told);

            // The vehicle that matters is the one that begins or ends the fleet's flight.
            PlannedVehicle[] ends =
                [fleet.Vehicles.MinBy(vehicle => Flown(vehicle).FromS)!, fleet.Vehicles.MaxBy(vehicle => Flown(vehicle).UntilS)!];
            PlannedVehicle worst = ends.MaxBy(vehicle => DurationS([Flown(vehicle), Alone(vehicle)]) - DurationS([Alone(vehicle)]))!;
            return new Trial(order, fleet, null, worst.Task.Id, DurationS(fleet.Vehicles.Select(Flown)));
        }
        catch (RefusalException refusal)
        {
            return new Trial(order, null, refusal, refusal.VehicleId, double.PositiveInfinity);
        }
    }

    private sealed record Trial(VehicleTask[] Order, FleetPlan? Fleet, RefusalException? Refusal, int? WorstId, double DurationS);
}
