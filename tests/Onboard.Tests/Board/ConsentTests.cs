using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Identification;
using SafePath.Onboard.Logging;
using SafePath.Onboard.Storage;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Onboard.Tests.Board;

/// <summary>What the board's readings do to a flight on the built-in autopilot.</summary>
public class ConsentTests
{
    private static readonly BoardState Good = new(BoardParts.All, Consent: true, TemperatureC: 50, UnderVoltageS: 0);

    [Fact]
    public void Each_bad_or_unknown_reading_refuses_the_start_and_reaches_the_ground_with_its_value_limit_and_remedy()
    {
        (BoardState Board, Check Check, Blocker Blocker, string Text)[] cases =
        [
            (Good with { Consent = false }, Check.Consent, Blocker.NoConsent, "consent: fail (measured 0, limit 1). Close"),
            (Good with { Consent = null }, Check.Consent, Blocker.NoConsent, "consent: unknown"),
            (Good with { TemperatureC = 76 }, Check.Temperature, Blocker.TooHot, "(measured 76 C, limit at most 75 C). Shade"),
            (Good with { TemperatureC = null }, Check.Temperature, Blocker.TooHot, "temperature: unknown"),
            (Good with { UnderVoltageS = 2 }, Check.UnderVoltage, Blocker.UnderVoltage, "(measured 2 s, limit at most 0 s). Give"),
        ];
        Assert.All(cases, each =>
        {
            Rig rig = With(each.Board).Start().Run(4);

            Assert.Equal((each.Blocker, Signal.Blocked), (rig.Status.StartRefusal, rig.Service.Signal));
            Assert.Contains(each.Text, rig[each.Check].ToString());
            Assert.Empty(rig.Setpoints);
        });
    }

    [Theory]
    [InlineData(8, false)]
    [InlineData(6, null)]
    [InlineData(1.4, false)]
    public void Consent_withdrawn_for_a_moment_before_take_off_stands_the_vehicle_down_for_good(double leadS, bool? consent)
    {
        Rig rig = With(Good).Start().RunUntil(Rig.Plan.DepartS - leadS);
        Assert.Equal((Signal.Starting, leadS < 2), (rig.Service.Signal, rig.Autopilot.Armed));

        rig.Service.Board = Good with { Consent = consent };
        rig.Run(0.15).Service.Board = Good;
        rig.RunUntil(Rig.Plan.DepartS + 5);

        Assert.Equal((FlightOutcome.Refused, false, true), (rig.Status.Outcome, rig.Autopilot.Armed, rig.Autopilot.OnGround));
        Assert.Contains(rig.Texts, text => text.Text == "Start refused: no consent from the switch");
    }

    [Fact]
    public void From_take_off_on_the_board_changes_no_setpoint_and_a_dead_LED_only_warns()
    {
        Rig[] rigs = [With(Good).Start(), With(Good with { IndicatorFailing = true }).Start()];
        Array.ForEach(rigs, rig => rig.RunUntil(Rig.Plan.DepartS - 1));
        rigs[1].Service.Board = new BoardState(BoardParts.All, Consent: false, TemperatureC: 90, UnderVoltageS: 60, IndicatorFailing: true);
        Array.ForEach(rigs, rig => rig.RunUntil(Story.MidCruiseS));

        Assert.Equal(rigs[0].Setpoints, rigs[1].Setpoints);
        Assert.Equal((true, Signal.Flying), (rigs[1].Status.GuaranteeHeld, rigs[1].Service.Signal));
        Assert.Equal([false, true], rigs.Select(rig => rig.Status.Warnings.HasFlag(Warnings.IndicatorFailing)));

        rigs[1].Switch(Px4Mode.Hold);
        Assert.Equal(Signal.Alarm, rigs[1].Run(0.5).Service.Signal);
    }

    [Fact]
    public void Parts_that_are_not_fitted_are_not_listed()
    {
        Rig rig = With(new BoardState(BoardParts.ConsentSwitch, Consent: true)).Run(10);

        Assert.Equal([Check.Consent], rig.Ground.Checks.Select(result => result.Check).Intersect(Flight.Checks.BoardRules.All));
        Assert.Equal((Blocker.None, Signal.Ready), (rig.Status.Blocker, rig.Service.Signal));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_identification_pattern_goes_by_the_switch_as_it_was_at_arming(bool consent)
    {
        var flight = new IdentificationSortie(new PatternLimits(), (_, _) => { });
        AutopilotState landed = new Story().Autopilot with { ChosenMode = default, ConfirmedAt = TimeSpan.Zero };
        flight.Step(
            new Observation(default, landed, new StateSample(new BootTime(1), default, default, 0), Board: Good with { Consent = consent }));

        var hover = new Observation(
            TimeSpan.Zero,
            landed with { Armed = true, Landed = false },
            new StateSample(new BootTime(2), new Ned(0, 0, -20), default, 0),
            Board: Good with { Consent = !consent });

        Assert.Equal(consent, flight.Step(hover).Setpoint is not null);
    }

    [Fact]
    public void A_log_replays_the_boards_readings_and_the_stopping_of_streams()
    {
        using var folder = new TempFolder();
        var autopilot = new SimulatedAutopilot(new AutopilotSettings(1, new GeoPoint(47, 8, 400), default), seed: 1);
        var log = new FlightLog(new FolderLogStore(folder.Root));
        var settings = new CompanionSettings(Controller.Table, Pattern: new PatternLimits()) { OwnsLink = true };
        List<string> said = [];
        var endpoint = new MavlinkEndpoint(autopilot.CompanionLink, Address.Companion(1));
        var service = new RecordedCompanion(endpoint, new MemoryStore(), settings, (_, text) => said.Add(text), log, 0);
        foreach (BoardState board in (BoardState[])[Good, Good with { Consent = null }, Good with { TemperatureC = 99 }, default])
        {
            service.Board = board;
            for (int step = 0; step < 1.5 / SimulatedClock.StepS; step++)
            {
                autopilot.Step(default);
                service.Poll(autopilot.Elapsed);
                log.Flush();
            }
        }

        using FileStream file = File.OpenRead(Assert.Single(Directory.GetFiles(folder.Root)));
        Assert.True(Replay.Run(file, "log").Matches);
        Assert.Contains("Identify waiting: no consent from the switch", said);
        Assert.Contains("Identify waiting: the computer is hot or unread", said);
    }

    private static Rig With(BoardState board) => new() { Service = { Board = board } };
}
