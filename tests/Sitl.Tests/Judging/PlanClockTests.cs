using SafePath.Core.Protocol;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Tests.Judging;

public class PlanClockTests
{
    [Fact]
    public void The_error_is_the_largest_of_any_status_of_the_flight_and_each_tie_holds_until_the_next()
    {
        var clock = new PlanClock();
        void Hear(double planS, double saidS, long startUs = 1) =>
            clock.Follow(default(VehicleStatus) with { FleetStartUnixUs = startUs, PlanMinusBootS = saidS }, planS, -100);

        Hear(-5, 0, startUs: 0);
        Assert.Null(clock.MaxErrorS);
        Hear(0, -99.99);
        Hear(10, -100.25);
        Hear(20, -100);

        Assert.Equal(0.25, clock.MaxErrorS.Value, 1e-9);
        Assert.Equal([-9.99, 5.01, 14.75, 25], new double[] { 90, 105, 115, 125 }.Select(bootS => Math.Round(clock.PlanS(bootS), 6)));
    }
}
