using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Onboard.Flight;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Live;
using SafePath.Sitl.Tests.Faults;

namespace SafePath.Sitl.Tests.Harness;

public class ReadinessTests
{
    [Fact]
    public void A_reason_that_waiting_cannot_clear_is_given_early_with_the_autopilots_name()
    {
        using var backEnd = new BuiltInBackEnd([new BuiltInVehicle(Hop.Settings with { Parameters = [] }, Controller.Table, 1, null)]);
        var flight = new FleetFlight([Hop.Vehicle], backEnd, CancellationToken.None);

        string message = Assert.Throws<RefusalException>(() => flight.Fly(WindKind.Calm, null, 1, null)).Message;

        Assert.Contains("COM_OBL_RC_ACT", message, StringComparison.Ordinal);
        Assert.Contains("Autopilot: built-in simulator", message, StringComparison.Ordinal);
        Assert.InRange(backEnd.Now.TotalSeconds, 15, 25);
    }

    [Fact]
    public void A_result_says_how_it_was_flown_and_how_wrong_the_clock_was()
    {
        using var folder = new TempFolder();

        CampaignResult result = Campaign.Run(Hop.Fleet, new SitlOptions(), folder.Root);

        Assert.Equal((PhysicsKind.BuiltIn, ClockSource.Gps, GpsKind.Rtk), (result.Physics, result.Clock, result.Gps));
        Assert.InRange(result.MaxClockErrorS.Value, 1e-6, Hop.Vehicle.Task.Profile.ClockErrorS);
        Assert.Contains(("Clock", "GPS"), result.Shown.Conditions);
    }

    [Fact]
    public void Uploaded_plans_are_judged_at_another_altitude_but_not_at_another_place_or_from_two_plannings()
    {
        GeoPoint origin = Hop.Plan.Origin;
        string Misfit(params MulticopterPlan[] plans) =>
            UploadedPlans.Misfit(Hop.Fleet.Scenario, [.. plans.Select(plan => Hop.Vehicle with { Plan = plan })]);

        Assert.Null(Misfit(Hop.Plan with { Origin = origin with { AmslM = origin.AmslM + 2 } }));
        Assert.NotNull(Misfit(Hop.Plan with { Origin = origin with { LatDeg = origin.LatDeg + 1e-4 } }));
        Assert.NotNull(Misfit(Hop.Plan, Hop.Plan with { FleetStartS = Hop.Plan.FleetStartS - 1 }));
    }
}
