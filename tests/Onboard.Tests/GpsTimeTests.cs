using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots.Px4;
using SafePath.Onboard.Flight;
using SafePath.Sitl;

namespace SafePath.Onboard.Tests;

public class GpsTimeTests
{
    private const long HourUs = 3_600_000_000;

    [Theory]
    [InlineData(BuiltInFirmware.Px4V117)]
    [InlineData(BuiltInFirmware.Px4V118)]
    public void Plan_time_is_as_near_the_truth_as_the_check_claims(BuiltInFirmware firmware)
    {
        for (int seed = 1; seed <= 10; seed++)
        {
            Rig rig = new Rig(seed, firmware: firmware).Start().Run(1);
            double claimedS = rig[Check.Clock].Value.Value;

            Assert.InRange(claimedS, 0, 0.04);
            Assert.InRange(Math.Abs(ErrorS(rig)), 0, claimedS);
            Assert.InRange(Math.Abs(ErrorS(rig.RunUntil(Story.MidCruiseS))), 0, claimedS);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(8)]
    [InlineData(10)]
    [InlineData(20)]
    public void At_any_rate_of_fixes_and_across_the_full_hour_the_time_is_within_its_stated_resolution(int fixHz)
    {
        var random = new Random(fixHz);
        for (int trial = 0; trial < 20; trial++)
        {
            long unixMinusBootUs = (500_000 * HourUs) - random.Next(102_000_000, 118_000_000), periodUs = 1_000_000 / fixHz;
            long ownClockUs = unixMinusBootUs + random.Next(-5_000_000, 5_000_000);
            var clock = new GpsClock();
            for (long bootUs = 100_000_000; bootUs < 120_000_000; bootUs += (long)(1e6 * GpsClock.LocationPeriodS))
            {
                long fixUs = (unixMinusBootUs + bootUs - 110_000) / periodUs * periodUs;
                var now = TimeSpan.FromMicroseconds(bootUs);
                clock.Take(new OpenDroneIdLocation(fixUs % HourUs / 1000 / 1000f), hasFix: true, now, new ClockOffset());

                GpsTime? time = clock.Read(now, ownClockUs, delayS: 0.11);
                Assert.True(time is not null || bootUs < 101_100_000);
                Assert.InRange(Math.Abs(time?.UnixMinusBootUs - unixMinusBootUs ?? 0) / 1e6, 0, time?.ResolutionS ?? 0);
            }
        }
    }

    [Theory]
    [InlineData(50e-6)]
    [InlineData(-50e-6)]
    public void The_tie_keeps_up_with_a_crystals_drift_for_two_hours(double drift)
    {
        const long FirstUs = 500_000 * HourUs;
        var clock = new PlanClock(new ClockTie(FirstUs, ClockSource.Gps), default, default);
        for (double bootS = 0; bootS < 7200; bootS += 0.02)
        {
            var autopilot = new AutopilotState { GpsTime = new GpsTime(FirstUs + (long)(1e6 * drift * bootS)), LatencyS = 0 };
            clock.FollowGps(new BootTime(bootS), autopilot);
            Assert.True(clock.Tie.UncertaintyS(autopilot) < 0.001);
        }

        Assert.Equal(7200 * (1 + drift), clock.At(new BootTime(7200)).Seconds, 1e-4);
    }

    [Fact]
    public void A_step_in_GPS_time_costs_the_guarantee_and_moves_the_plan_by_under_a_millisecond_in_five_seconds()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        double beforeS = rig.Status.PlanMinusBootS;
        rig.Down.Change<OpenDroneIdLocation>(location => new(location.InHourS + 20));

        Assert.Equal(Cause.ClockError, rig.Run(5).Status.Cause);
        Assert.InRange(rig.Status.PlanMinusBootS - beforeS, 0.0004, 0.0006);
    }

    [Fact]
    public void An_autopilot_whose_own_clock_shows_another_hour_takes_no_start()
    {
        var rig = new Rig();
        rig.Down.Change<SystemTime>(time => time with { TimeUnixUs = time.TimeUnixUs - HourUs });

        Assert.Equal(Blocker.TooFarAhead, rig.Start().Status.StartRefusal);
    }

    private static double ErrorS(Rig rig) => rig.Autopilot.BootTime.TotalSeconds + rig.Status.PlanMinusBootS - rig.PlanS;
}
