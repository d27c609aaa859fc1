using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;
using SafePath.Ground.Tests.Reports;
using SafePath.Ground.WebConsole;

namespace SafePath.Ground.Tests.WebConsole;

public class FleetWordsTests
{
    private readonly FleetWords _words = new(Flights.Abreast(2), isFailSafe: true);

    [Fact]
    public void Whatever_else_is_so_nothing_is_green_that_is_silent_or_flies_without_a_fresh_guarantee()
    {
        var random = new Random(5);
        T Any<T>()
            where T : struct, Enum => random.GetItems(Enum.GetValues<T>(), 1)[0];
        int greens = 0;
        for (int round = 0; round < 5000; round++)
        {
            VehicleSnapshot[] fleet = [.. Enumerable.Range(1, 2).Select(id => Vehicle(id, Any<FlightPhase>(), Any<GuaranteeState>()) with
            {
                IsHeard = random.Next(4) > 0,
                HoldsPlan = random.Next(8) > 0,
            })];
            ConsoleState state = Shown(fleet);
            bool[] sound = Array.ConvertAll(fleet, vehicle => vehicle.IsHeard
                && (vehicle.Status.Value.Phase <= FlightPhase.Arming || vehicle is { Guarantee: GuaranteeState.Held, HoldsPlan: true }));

            Assert.All(state.Vehicles.Zip(sound), pair => Assert.True(pair.First.Tone != Tone.Good || pair.Second));
            Assert.True(state.Headline.Tone != Tone.Good || sound.All(each => each));
            Assert.True(!state.CanStart || fleet.All(vehicle => vehicle is { IsHeard: true, Status.Phase: FlightPhase.Idle }));
            Assert.All(state.Vehicles.Where((_, index) => !fleet[index].IsHeard), card => Assert.DoesNotContain(card.Figures, IsMargin));
            greens += state.Headline.Tone == Tone.Good ? 1 : 0;
        }

        Assert.InRange(greens, 50, 1000);
    }

    [Fact]
    public void A_flight_shows_the_time_left_and_margins_that_are_never_rounded_in_its_favour()
    {
        ConsoleState state = Shown(Vehicle(1, FlightPhase.Tracking), Vehicle(2, FlightPhase.Tracking));

        Assert.Equal(new Headline(Tone.Good, "Flying", "The last lands in 40 s"), state.Headline);
        Assert.Equal([new("Room left", "0.9 m"), new("Disturbance", "51 %"), new Figure("Battery", "80 %")], state.Vehicles[0].Figures);
        Assert.Equal(20, state.Vehicles[0].TubeS);
        Assert.False(state.AllOnGround);
    }

    [Fact]
    public void An_unconfirmed_abort_outranks_everything_and_an_old_position_is_marked()
    {
        VehicleSnapshot lost = Vehicle(2, FlightPhase.Countdown);
        lost = lost with { IsHeard = false, Position = lost.Position with { AgeS = 9 } };
        var abort = new OperationSnapshot(OperationKind.Abort, OperationState.Running, "1 of 2", ["Vehicle 2 may fly."], [2]);

        ConsoleState state = _words.Of(new FleetSnapshot(default, [Vehicle(1, FlightPhase.Idle), lost], abort, []));

        Assert.Equal(new Headline(Tone.Bad, "Stop NOT confirmed", "Take over vehicle 2"), state.Headline);
        Assert.Equal([new Banner(Tone.Bad, "Vehicle 2 may fly.")], state.Alerts);
        Assert.Equal([true, false], state.Vehicles.Select(card => card.PositionFresh));
        Assert.False(state.AllOnGround);
    }

    [Fact]
    public void A_vehicle_that_has_given_up_shows_no_tube_and_no_margins_and_the_rest_are_said_not_to_give_way()
    {
        ConsoleState state = Shown(Vehicle(1, FlightPhase.Tracking), Vehicle(2, FlightPhase.Aborting, GuaranteeState.Lost));

        Assert.Equal(new Headline(Tone.Bad, "Vehicle 2 without guarantee", "The rest will not give way"), state.Headline);
        Assert.Null(state.Vehicles[1].TubeS);
        Assert.DoesNotContain(state.Vehicles[1].Figures, IsMargin);
    }

    [Theory]
    [InlineData(true, false, "Inside its reserve, which the rest keep clear of")]
    [InlineData(false, true, "Inside its reserve, but the plan is not fail-safe. The rest will not give way")]
    public void A_stop_inside_its_reserve_is_an_alarm_only_if_the_plan_is_not_fail_safe(bool isFailSafe, bool isAlarm, string detail)
    {
        var seen = new FleetSnapshot(default, [Vehicle(1, FlightPhase.Tracking), Stopping(2, fromS: 20)], null, []);

        ConsoleState state = new FleetWords(Flights.Abreast(2), isFailSafe).Of(seen);

        Assert.Equal(new Headline(isAlarm ? Tone.Bad : Tone.Warn, "Vehicle 2 stopping", detail), state.Headline);
        Assert.True(state.Vehicles[1] is { Tone: Tone.Warn, State: "Stopping", Detail: "Inside its reserve", TubeS: null });
        Assert.Contains(state.Vehicles[1].Figures, IsMargin);
    }

    [Fact]
    public void Stops_that_begin_far_apart_or_whose_word_is_late_are_not_shown_as_covered()
    {
        ConsoleState late = Shown(Vehicle(1, FlightPhase.Tracking), Stopping(2, fromS: 20) with { Stop = StopState.Unknown });

        Assert.Equal(Tone.Warn, Shown(Stopping(1, fromS: 20), Stopping(2, fromS: 22.9)).Headline.Tone);
        Assert.Equal(Tone.Bad, Shown(Stopping(1, fromS: 20), Stopping(2, fromS: 23.1)).Headline.Tone);
        Assert.Equal((Tone.Stale, Tone.Stale), (late.Headline.Tone, late.Vehicles[1].Tone));
        Assert.DoesNotContain(late.Vehicles[1].Figures, IsMargin);
    }

    private static VehicleSnapshot Stopping(int id, double fromS)
    {
        VehicleSnapshot vehicle = Vehicle(id, FlightPhase.Aborting, GuaranteeState.Lost);
        return vehicle with
        {
            Stop = StopState.Stopping,
            Status = vehicle.Status.Value with { Stop = new StopStatus(Cause.LowBattery, fromS, InReserve: true) },
        };
    }

    private static bool IsMargin(Figure figure) => figure.Name != "Battery";

    private static VehicleSnapshot Vehicle(int id, FlightPhase phase, GuaranteeState guarantee = GuaranteeState.Held) => new(
        id,
        IsPlanned: true,
        IsHeard: true,
        new VehicleStatus { Phase = phase, Margins = new Margins(null, 0.99, null, 0.501, null) },
        StatusAgeS: 0.1,
        RoundTripS: 0.1,
        guarantee,
        HoldsPlan: true,
        Reasons: [],
        Checks: [],
        new AutopilotSnapshot(phase > FlightPhase.Countdown, default, 80, 0.5),
        new LivePosition(default, 10, new Enu(1, 2, 10), default, null, PlanS: 20, AgeS: 0.25),
        Upload: null,
        Alerts: [],
        Messages: []);

    private ConsoleState Shown(params VehicleSnapshot[] fleet) => _words.Of(new FleetSnapshot(default, fleet, null, []));
}
