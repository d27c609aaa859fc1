using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;

namespace SafePath.Ground.Tests.Exports;

/// <summary>Random plans of every kind, wilder than any planner's, at sites that include the antimeridian and the far north.</summary>
internal static class Wanderers
{
    private static readonly GeoPoint[] Sites =
        [new(47.4, 8.5, 490), new(-16.8, 179.9999, 3), new(84.9, -60, 2000), new(-54, -179.9999, -20)];

    public static FleetPlan Fleet(int seed)
    {
        var random = new Random(seed);
        double Within(double size) => size * ((2 * random.NextDouble()) - 1);
        Enu startM = seed % 3 == 2 ? new Enu(Within(40_000), Within(40_000)) : new Enu(Within(5), Within(5));
        PlannedUnicycle Unicycle(int id, PlanningMethod method)
        {
            PlannedUnicycle flight = StraightFlights.Fly(id, method, StraightFlights.Courier, startM, startM + new Enu(Within(300), 90), 8);
            IEnumerable<Leg> legs = Enumerable.Range(0, 12).Select(_ => new Leg(2 + Within(1.9), new Steering(12 + Within(9), Within(2))));
            ArcPath path = flight.Plan is PathPlan ? new ArcPath(Within(20), flight.Task.Start, legs) : flight.Plan.Path;
            return flight with { Plan = flight.Plan with { HeightM = 30, Path = path } };
        }

        PlannedVehicle[] vehicles =
        [
            Multicopter(startM, Within),
            Unicycle(2, PlanningMethod.Tracking),
            Unicycle(3, PlanningMethod.Basic),
            Unicycle(4, PlanningMethod.Centralized),
        ];
        FleetPlan fleet = StraightFlights.InSquare(2000, 5, vehicles);
        return fleet with { Scenario = fleet.Scenario with { Origin = Sites[seed % Sites.Length] } };
    }

    /// <summary>One multicopter, on straight legs whose round numbers bring it back to its pad to the last bit.</summary>
    public static FleetPlan RoundTrip(int seed)
    {
        var random = new Random(seed);
        Enu[] stops =
            [default, .. Enumerable.Range(0, 3 + (seed % 7)).Select(_ => new Enu(random.Next(-4, 5), random.Next(-4, 5))), default];
        IEnumerable<Knot> knots = stops.Zip(stops.Skip(1), (from, to) => 6 * (to - from))
            .SelectMany(accelMps2 => new[] { default, accelMps2, default, -1 * accelMps2 })
            .Append(default)
            .Select((accelMps2, i) => new Knot(i, accelMps2));
        PlannedMulticopter flight = Multicopter(default, _ => 0);
        MulticopterPlan plan = flight.Plan with { Trajectory = new Trajectory(default, knots), TrackFromS = 0, TrackUntilS = 999 };
        FleetPlan fleet = StraightFlights.InSquare(2000, 5, new PlannedMulticopter(flight.Task, null, plan));
        return fleet with { Scenario = fleet.Scenario with { Origin = Sites[0] } };
    }

    /// <summary>The upright cylinders that hold the vehicle at a time, whatever its clock says.</summary>
    public static IEnumerable<(Enu AtM, double RadiusM, double HalfHeightM)> Cylinders(PlannedVehicle vehicle, double timeS)
    {
        FlightPlan plan = vehicle.Plan;
        if (vehicle is PlannedMulticopter { Plan: var flight, Task.Profile.ClockErrorS: var clockS })
        {
            double radiusM = Math.Max(flight.RadiusAtM(timeS - clockS), flight.RadiusAtM(timeS + clockS));
            return
            [
                (plan.PositionAtM(timeS), radiusM, flight.Tube.HalfHeightM),
                .. new[] { timeS - clockS, timeS + clockS }
                    .Select(ownS => (plan.PositionAtM(ownS), flight.RadiusAtM(ownS), flight.Tube.HalfHeightM)),
            ];
        }

        // The made-up set is the disc that the wind can blow the vehicle over.
        double sinceS = timeS - plan.DepartS;
        UnicycleTask task = ((PlannedUnicycle)vehicle).Task;
        return timeS < plan.DepartS || timeS > plan.ArriveS ? []
            : plan is FeedbackPlan ? [(plan.PositionAtM(plan.DepartS) + (25 * sinceS * task.Start.Forward), 6 * sinceS, 0)]
            : [(plan.PositionAtM(timeS), plan.TubeRadiusM, 0)];
    }

    /// <summary>As the planner sizes them, at even steps through the flight. None is for a place underground.</summary>
    public static IEnumerable<Reserve> Reserves(PlannedMulticopter vehicle, int steps)
    {
        var reserves = new Reserves(vehicle.Task.Profile, vehicle.Plan.Tube);
        return from step in Enumerable.Range(0, steps + 1)
               let timeS = double.Lerp(vehicle.Plan.DepartS, vehicle.Plan.ArriveS, (double)step / steps)
               let state = vehicle.Plan.Trajectory.At(timeS)
               where state.PositionM.Up >= 0
               select reserves.At(timeS, state.PositionM, state.VelocityMps);
    }

    private static PlannedMulticopter Multicopter(Enu padM, Func<double, double> within)
    {
        var quad = (MulticopterProfile)ProfileFile.Load(Repository.Example("quad.profile.json"));
        double departS = within(20);
        var trajectory = new Trajectory(padM, Enumerable.Range(0, 20)
            .Select(i => new Knot(departS + (3 * i) + within(1.4), new Enu(within(3), within(3), within(0.5)))));
        var task = new MulticopterTask
        {
            Id = 1,
            ProfileName = "quad",
            Profile = quad with { ClockErrorS = Math.Max(0, within(3)) },
            CruiseHeightM = 10,
            StartM = padM,
            GoalM = trajectory.EndM.Horizontal,
            GoalRadiusM = 9,
            ArriveByS = double.PositiveInfinity,
        };
        return new PlannedMulticopter(task, null, new MulticopterPlan
        {
            VehicleId = 1,
            Origin = default,
            FleetStartS = 0,
            TableId = string.Empty,
            Tube = new Tube(2 + within(1), 5 + within(1), 2 + within(1)),
            Trajectory = trajectory,
            TrackFromS = departS + 8 + within(3),
            CruiseFromS = departS + 15,
            CruiseUntilS = departS + 40,
            TrackUntilS = departS + 50 + within(3),
        });
    }
}
