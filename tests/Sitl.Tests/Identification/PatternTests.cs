using SafePath.Core.Frames;
using SafePath.Ground.Logs;
using SafePath.Mavlink;
using SafePath.Onboard.Identification;
using SafePath.Onboard.Logging;
using SafePath.Precompute.Identification;
using SafePath.Sitl.Tests.BuiltIn;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.Identification;

public class PatternTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(0.2, 0.1, 0.3, 0)]
    [InlineData(0.2, 0.1, 0.3, 6)]
    [InlineData(0.35, 0.15, 0.1, 5)]
    [InlineData(0.12, 0.06, 0.7, 2)]
    public void The_pattern_ends_in_Hold_and_its_log_replays_and_gives_the_vehicles_profile(
        double lagS, double delayS, double drag, double wind)
    {
        var flight = new PilotedFlight(settings: Bench.Default with { LagS = lagS, DelayS = delayS, DragPerS = drag });
        flight.WindMps = wind * new Enu(0.8, -0.6);

        flight.Hover().SelectOffboard().Run(70);

        Assert.Equal(("Identify done: going to Hold", Px4Mode.Hold), (flight.Texts[^1], flight.Sim.Mode));
        AssertWithin(new PatternLimits(), flight);
        Assert.True(Replay.Run(new MemoryStream(flight.Log.ToArray()), "log") is { Matches: true, SetpointsMatched: > 3000 });
        IdentifiedProfile fit = Identifier.Fit(LoggedFlight.Read(new MemoryStream(flight.Log.ToArray()), "log", null).Stretches, "log");
        output.WriteLine($"{fit}");
        Assert.InRange((fit.Profile.LagS + fit.Profile.DelayS) / (lagS + delayS), 0.8, 1.05);
        Assert.Equal(drag, fit.Profile.DragPerS, 0.03 + (0.1 * drag));
    }

    [Fact]
    public void Any_limits_are_kept_by_quick_and_slow_vehicles_in_gusts_whether_or_not_the_pattern_is_finished()
    {
        var random = new Random(1);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double Edgy(double low, double high) => Math.Clamp(Between((2 * low) - high, (2 * high) - low), low, high);
        int finished = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            var limits = new PatternLimits(Edgy(10, 30), Edgy(4, 15), Edgy(2, 8), DurationS: 30);
            var vehicle = Bench.Default with { LagS = Edgy(0.1, 0.4), DelayS = Edgy(0.05, 0.15), DragPerS = Between(0.05, 0.5) };
            PilotedFlight flight = new PilotedFlight(limits, vehicle, seed).Hover().SelectOffboard();
            for (int gust = 0; gust < 10; gust++)
            {
                flight.WindMps = new Enu(Between(0, 5), Between(-3, 3));
                flight.Run(4);
            }

            AssertWithin(limits, flight);
            Assert.Equal(Px4Mode.Hold, flight.Sim.Mode);
            finished += flight.Texts[^1].StartsWith("Identify done", StringComparison.Ordinal) ? 1 : 0;
        }

        Assert.InRange(finished, 25, 30);
    }

    [Fact]
    public void Wind_that_the_steps_cannot_match_breaks_the_pattern_off_inside_its_radius()
    {
        var limits = new PatternLimits(AccelMps2: 2);
        PilotedFlight flight = new PilotedFlight(limits).Hover().SelectOffboard();
        flight.WindMps = new Enu(10, 0);

        flight.Run(30);

        Assert.Equal(("Identify broken off: near the radius", Px4Mode.Hold), (flight.Texts[^1], flight.Sim.Mode));
        AssertWithin(limits, flight);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_take_over_stops_everything_at_once_and_for_good(bool bySticks)
    {
        var flight = new PilotedFlight { Sticks = new ManualControl(TargetSystem: 3) };
        double atS = flight.Hover().SelectOffboard().Run(5).NowS;
        flight.Sticks = flight.Sticks.Value with { Roll = (short)(bySticks ? 600 : 0) };
        _ = bySticks ? flight : flight.Command(Commands.SetMode(Px4Mode.Hold));

        flight.Run(3).SelectOffboard().Run(3);

        Assert.InRange(flight.Setpoints[^1].TimeS - atS, -0.03, 0.1);
        Assert.Empty(flight.Orders);
        Assert.Equal(bySticks ? Px4Mode.Position : Px4Mode.Hold, flight.Sim.Mode);
    }

    [Fact]
    public void Nothing_follows_a_stall_so_the_failsafe_keeps_the_vehicle()
    {
        PilotedFlight flight = new PilotedFlight().Hover().SelectOffboard().Run(5);
        int sent = flight.Setpoints.Count;
        flight.Stalled = true;
        flight.Run(1.5).Stalled = false;

        flight.Run(5);

        Assert.Equal((sent, 0), (flight.Setpoints.Count, flight.Orders.Count));
        Assert.NotEqual(Px4Mode.Offboard, flight.Sim.Mode);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_estimate_that_stops_or_jumps_ends_in_braking_and_Hold(bool stops)
    {
        PilotedFlight flight = new PilotedFlight().Hover().SelectOffboard().Run(5);
        if (stops)
        {
            flight.StopOdometry();
        }

        flight.Sim.JumpEstimate(new Enu(stops ? 0 : 3, 0), counted: false);

        flight.Run(0.6);

        Assert.Equal(("Identify stopped: the estimate failed", Px4Mode.Hold), (flight.Texts[^1], flight.Sim.Mode));
        Assert.Equal(Bench.VelocityOnly, flight.Setpoints[^1].Setpoint.Ignore & ~SetpointFields.Yaw);
    }

    [Fact]
    public void Lost_GPS_ends_the_pattern()
    {
        PilotedFlight flight = new PilotedFlight().Hover().SelectOffboard().Run(5);
        flight.Sim.SetParameter("SIM_GPS_USED", 0);

        flight.Run(3);

        Assert.Equal("Identify stopped: no healthy GPS estimate", flight.Texts[^1]);
        Assert.InRange(flight.NowS - flight.Setpoints[^1].TimeS, 1.9, 3);
    }

    [Fact]
    public void A_vehicle_that_is_not_hovering_goes_to_Hold_with_no_step_flown()
    {
        PilotedFlight flight = new PilotedFlight().Hover();
        flight.Sim.SetParameter("MPC_Z_VEL_MAX_DN", 2);
        flight.Sim.SetParameter("MPC_Z_V_AUTO_DN", 2);

        flight.Command(Commands.SetMode(Px4Mode.Return)).Run(2).SelectOffboard().Run(2);

        Assert.Equal(("Identify broken off: not in a hover", Px4Mode.Hold), (flight.Texts[^1], flight.Sim.Mode));
        Assert.All(flight.Setpoints, sent => Assert.True(sent.Setpoint.Ignore.HasFlag(SetpointFields.Acceleration)));
    }

    [Fact]
    public void It_is_not_offered_too_low_with_unsafe_parameters_after_a_restart_in_the_air_or_during_an_Offboard_failsafe()
    {
        PilotedFlight restarted = new PilotedFlight().Hover();
        restarted.StartService();
        restarted.Setpoints.Clear();
        PilotedFlight[] flights =
            [new PilotedFlight().Hover(9), new PilotedFlight(overrides: 1).Hover(), new PilotedFlight(onLoss: 7).Hover(), restarted];

        Assert.All(flights, flight => Assert.Equal(Px4Mode.Hold, flight.Run(3).SelectOffboard().Run(2).Sim.Mode));
        Assert.All([.. flights, new PilotedFlight().Hover(thenHold: false).Run(5)], flight => Assert.Empty(flight.Setpoints));
    }

    private void AssertWithin(PatternLimits limits, PilotedFlight flight)
    {
        double radiusM = flight.Track.Max(truth => (truth.PositionM - flight.Track[0].PositionM).HorizontalLength);
        double speedMps = flight.Track.Max(truth => truth.VelocityMps.HorizontalLength);
        output.WriteLine($"{radiusM:0.0} of {limits.RadiusM:0.0} m, {speedMps:0.0} of {limits.SpeedMps:0.0} m/s: {flight.Texts[^1]}");
        Assert.InRange(radiusM, 0, limits.RadiusM);
        Assert.InRange(speedMps, 0, limits.SpeedMps);
        Assert.True(flight.Track.Min(truth => truth.PositionM.Up) > limits.LeastHeightM);
        Assert.InRange(flight.Setpoints.Max(sent => double.Hypot(sent.Setpoint.NorthMps2, sent.Setpoint.EastMps2)), 1, limits.AccelMps2);
        Assert.All(flight.Orders, order => Assert.Equal((MavCommand.SetMode, 4, 3), (order.Command, order.Param2, order.Param3)));
    }
}
