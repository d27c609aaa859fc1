using SafePath.Core.Protocol;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Tests.Board;

public sealed class BoardMonitorTests : IDisposable
{
    private const int Led = 17, Buzzer = 27, Switch = 22;

    private readonly FakeChip _chip = new();
    private readonly FakeSystem _system = new();
    private readonly List<string> _warnings = [];
    private BoardMonitor _board;
    private TimeSpan _now;

    private BoardState State => _board.Exchange(_now, Signal.Ready);

    private Blocker Blocker => BoardRules.FirstBlocker(State);

    public void Dispose()
    {
        _board?.Dispose();
        _system.Dispose();
    }

    [Fact]
    public void With_nothing_configured_nothing_is_opened_and_nothing_blocks()
    {
        _chip.IsMissing = true;
        Open(new BoardOptions());

        Assert.Equal((false, Blocker.None, default), (_board.HasHardware, Blocker, Run(1)));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Only_a_switch_that_stays_closed_gives_consent_and_a_broken_wire_takes_it_at_once()
    {
        Open(new BoardOptions(ConsentPin: Switch, Chip: 4));
        Assert.Equal((null, Blocker.NoConsent), (State.Consent, Blocker));
        for (int bounce = 0; bounce < 10; bounce++)
        {
            _chip.Driven[Switch] = bounce % 4 != 3;
            Assert.False(Run(0.05).Consent);
        }

        Assert.Equal((true, Blocker.None, 4), (Run(0.2).Consent, Blocker, _chip.OpenedAs));

        _chip.Driven.Remove(Switch);
        Assert.Equal((false, Blocker.NoConsent), (Run(0.05).Consent, Blocker));
    }

    [Fact]
    public void A_switch_that_cannot_be_read_or_was_not_read_lately_blocks_and_recovers()
    {
        (_chip.IsMissing, _chip.Driven[Switch]) = (true, true);
        Open(new BoardOptions(ConsentPin: Switch, Chip: 9));
        Assert.Equal((null, Blocker.NoConsent), (Run(12).Consent, Blocker));
        Assert.Equal(["The consent switch on GPIO 22 cannot be used: there is no /dev/gpiochip9."], _warnings);

        _chip.IsMissing = false;
        Assert.True(Run(6).Consent);

        _now += TimeSpan.FromSeconds(0.51);
        Assert.Equal((null, Blocker.NoConsent), (State.Consent, Blocker));

        _chip.Faulty.Add(Switch);
        Assert.Null(Run(0.05).Consent);
    }

    [Fact]
    public void An_LED_that_cannot_be_driven_only_warns_and_the_rest_still_works()
    {
        _chip.Faulty.Add(Led);
        _chip.Driven[Switch] = true;
        Open(new BoardOptions(Led, Buzzer, Switch));

        Assert.Equal((true, Blocker.None), (Run(12).IndicatorFailing, Blocker));
        Assert.Contains("status LED on GPIO 17", Assert.Single(_warnings));
        Assert.Contains('#', Watch(Buzzer, Signal.Alarm));

        _chip.Faulty.Clear();
        Assert.False(Run(6).IndicatorFailing);
    }

    [Fact]
    public void Each_signal_looks_different_only_two_sound_and_all_ends_when_the_loop_or_the_service_does()
    {
        Open(new BoardOptions(Led, Buzzer));
        Signal[] signals = Enum.GetValues<Signal>();

        Assert.Equal(signals.Length, signals.Select(signal => Watch(Led, signal)).Distinct().Count());
        Assert.Equal([Signal.Starting, Signal.Alarm], signals.Where(signal => Watch(Buzzer, signal).Contains('#')));

        _board.Exchange(_now, Signal.Alarm);
        _board.Poll(_now + TimeSpan.FromSeconds(1));
        Assert.Equal((false, false), (_chip.Driven[Led], _chip.Driven[Buzzer]));

        _board.Poll(_now);
        Assert.Equal((true, true), (_chip.Driven[Led], _chip.Driven[Buzzer]));
        _board.Dispose();
        Assert.Equal((false, false, 0), (_chip.Driven[Led], _chip.Driven[Buzzer], _chip.Modes.Count));
    }

    [Theory]
    [InlineData("75000\n", 75, Blocker.None)]
    [InlineData("75001\n", 76, Blocker.TooHot)]
    [InlineData("-12500\n", -12, Blocker.None)]
    [InlineData("300000\n", 127, Blocker.TooHot)]
    [InlineData("-274000\n", null, Blocker.TooHot)]
    [InlineData("48.2\n", null, Blocker.TooHot)]
    [InlineData("", null, Blocker.TooHot)]
    public void A_Pi_is_checked_for_heat_unasked(string text, int? celsius, Blocker blocker)
    {
        _system.AsRaspberryPi(4);
        Open(new BoardOptions());
        Assert.Equal((49, Blocker.None), ((int?)Run(1).TemperatureC, Blocker));

        _system.Write(FakeSystem.Temperature, text);
        Assert.Equal((celsius, blocker), ((int?)Run(1).TemperatureC, Blocker));
    }

    [Fact]
    public void A_sag_of_the_supply_blocks_for_a_minute()
    {
        _system.AsRaspberryPi(5).Write(FakeSystem.Alarm, "1\n");
        Open(new BoardOptions());
        Run(2);
        _system.Write(FakeSystem.Alarm, "0\n");

        Assert.Equal((2, Blocker.UnderVoltage), ((int?)Run(57).UnderVoltageS, Blocker));
        Assert.Equal((0, Blocker.None), ((int?)Run(3).UnderVoltageS, Blocker));
    }

    [Fact]
    public void Sensors_that_are_asked_for_block_until_they_appear_and_can_be_turned_off()
    {
        Open(new BoardOptions(ChecksSensors: true));
        Assert.Equal(new BoardState(BoardParts.Sensors), Run(2));
        Assert.NotEqual(Blocker.None, Blocker);

        _system.AsRaspberryPi(4);
        Assert.Equal(new BoardState(BoardParts.Sensors, null, 49, 0), Run(1));

        Open(new BoardOptions(ChecksSensors: false));
        Assert.False(_board.HasHardware);
    }

    [Fact]
    public void Reading_allocates_nothing()
    {
        _system.AsRaspberryPi(5);
        Open(new BoardOptions(ConsentPin: Switch));
        Run(3);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Run(10);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void An_output_may_not_share_the_switchs_line()
    {
        var errors = new StringWriter();
        string[] line = "check --config none --link serial://none:57600 --system-id 1 --state s --led-pin 22 --consent-pin 22".Split(' ');

        Assert.Equal(2, Program.Run(line, TextWriter.Null, errors));
        Assert.StartsWith("--consent-pin is the same line as --led-pin", errors.ToString());
    }

    private void Open(BoardOptions options)
    {
        _board?.Dispose();
        _board = new BoardMonitor(options, _system.Files, _chip.Open, _warnings.Add);
    }

    private BoardState Run(double seconds)
    {
        for (int i = 0; i < Math.Round(seconds / 0.05); i++)
        {
            _board.Poll(_now += BoardMonitor.Period);
            _ = State;
        }

        return State;
    }

    private string Watch(int pin, Signal signal) => string.Concat(Enumerable.Range(0, 40).Select(_ =>
    {
        _board.Exchange(_now, signal);
        _board.Poll(_now += BoardMonitor.Period);
        return _chip.Driven.GetValueOrDefault(pin) ? '#' : '.';
    }));
}
