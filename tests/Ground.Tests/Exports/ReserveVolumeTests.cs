using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Ground.Tests.Exports;

public class ReserveVolumeTests
{
    [Fact]
    public void The_off_nominal_volumes_hold_every_reserve_until_the_whole_fleet_is_down()
    {
        for (int seed = 0; seed < 9; seed++)
        {
            FleetPlan fleet = Wanderers.Fleet(seed);
            var volumes = new ExportedVolumes(fleet, "off_nominal_volumes");
            var vehicle = (PlannedMulticopter)fleet.Vehicles[0];
            double lastS = fleet.Vehicles.Max(each => each.Plan.ArriveS), clockS = vehicle.Task.Profile.ClockErrorS;

            Assert.Empty(
                from reserve in Wanderers.Reserves(vehicle, 400)
                from step in Enumerable.Range(0, 11)
                let timeS = double.Lerp(reserve.FromS - clockS, Math.Max(lastS, reserve.SunkS(0)), step / 10.0)
                let halfM = reserve.TopAtM(timeS) / 2
                from endM in new[] { reserve.FromM, reserve.ToM }
                where !volumes.Holds(1, timeS, endM with { Up = halfM }, reserve.RadiusM, halfM)
                select (seed, reserve.FromS, timeS));
            Assert.All(volumes.ByVehicle[1], prism => Assert.True(prism.FromS < prism.UntilS && prism.LowM < prism.HighM));
            Assert.All([2, 3, 4], unicycle => Assert.Empty(volumes.ByVehicle[unicycle]));
        }
    }

    [Fact]
    public void They_are_hardly_wider_than_the_reserve_and_leave_the_sky_once_it_has_sunk()
    {
        var (fleet, vehicle) = Cruise(1000);
        var volumes = new ExportedVolumes(fleet, "off_nominal_volumes");
        Reserve reserve = Wanderers.Reserves(vehicle, 2).ElementAt(1);

        Assert.True(volumes.Holds(1, reserve.FromS, reserve.FromM with { Up = reserve.TopM }, reserve.RadiusM));
        Assert.False(volumes.Holds(1, reserve.FromS, reserve.FromM, reserve.RadiusM + 0.03));
        Assert.False(volumes.Holds(1, reserve.FromS, reserve.FromM with { Up = reserve.TopM + 0.03 }));
        Assert.False(volumes.Holds(1, reserve.FromS - 20, reserve.FromM));
        Assert.False(volumes.Holds(1, reserve.SunkS(0) + 20, reserve.FromM with { Up = 5 }));
    }

    [Fact]
    public void Both_lists_of_a_flight_of_hours_together_stay_within_the_standards_count_of_vertices()
    {
        FleetPlan fleet = Cruise(20_000).Fleet;

        int Vertices(string key) => new ExportedVolumes(fleet, key).ByVehicle[1].Sum(each => each.CornersM.Length);

        Assert.InRange(Vertices("volumes") + Vertices("off_nominal_volumes"), 9000, 10_000);
    }

    /// <summary>At 30 m and 1 m/s.</summary>
    private static (FleetPlan Fleet, PlannedMulticopter Vehicle) Cruise(double durationS)
    {
        FleetPlan fleet = Wanderers.RoundTrip(0);
        var vehicle = (PlannedMulticopter)fleet.Vehicles[0];
        Knot[] knots = [new(0, default), new(1, new Enu(0.6, 0.8)), new(2, default), new(durationS, default)];
        vehicle = vehicle with { Plan = vehicle.Plan with { Trajectory = new Trajectory(new Enu(0, 0, 30), knots) } };
        return (fleet with { Vehicles = [vehicle] }, vehicle);
    }
}
