using SafePath.Mavlink;
using SafePath.Onboard.Tests.Board;

namespace SafePath.Onboard.Tests.Doctor;

/// <summary>What the doctor tells from a port that opens.</summary>
public sealed class LineTests
{
    [LinuxFact]
    public void A_sound_link_is_measured_and_nothing_is_sent_but_requests_for_telemetry()
    {
        using var surgery = new Surgery(waitsToBeHeard: true);
        (surgery.Up.DelayS, surgery.Down.DelayS) = (0.004, 0.004);

        Assert.Empty(surgery.Examine().Failures);

        Assert.Equal((50, 0), (Math.Round(surgery.Measured("stateHz")), surgery.Measured("lossShare")));
        Assert.InRange(surgery.Measured("roundTripS"), 0.010, 0.024);
        Assert.InRange(surgery.Measured("baudShare"), ((50 * 244) + (19 * 71)) / 92_160.0, 0.18);
        uint[] harmless = [Heartbeat.Info.Id, Timesync.Info.Id, ParamRequestRead.Info.Id];
        Assert.All(surgery.Sent, sent =>
            Assert.True(harmless.Contains(sent.Id) || sent.Command is MavCommand.SetMessageInterval or MavCommand.RequestMessage));
        Assert.Matches(@"(?m)^pass +state-rate: Estimates come at 50 Hz", surgery.Print(921_600));
    }

    [LinuxFact]
    public void Silence_noise_text_a_login_and_an_echo_are_told_apart()
    {
        byte[] noise = new byte[200];
        new Random(1).NextBytes(noise);
        (byte[] Babble, int Baud, string Code, string Words)[] cases =
        [
            ([], 921_600, "no-bytes", "cross TX and RX"),
            (noise, 921_600, "garbled", "ground wire"),
            ([.. "\r\nDebian GNU/Linux 12\r\npi login: "u8], 921_600, "login-console", "\"pi login:\""),
            ([.. "\r\nDebian GNU/Linux 12\r\npi login: "u8], 115_200, "login-console", "at 115200 baud"),
            ([.. "NuttShell (NSH)\r\nnsh> "u8], 57_600, "not-mavlink", "NuttShell"),
        ];
        Assert.All(cases, each =>
        {
            using var surgery = new Surgery { Babble = each.Babble, FarBaud = each.Baud };
            surgery.Examine().Finds(each.Code, each.Words);
            Assert.Equal(each.Babble.Length == 0, surgery.Sent.Count > 0);
        });

        using var shorted = new Surgery { Babble = [], Echoes = true };
        shorted.Examine().Finds("echo");
    }

    [LinuxFact]
    public void A_wrong_baud_rate_is_named_with_the_right_one()
    {
        using var surgery = new Surgery { FarBaud = 460_800 };
        surgery.Examine().Finds("wrong-baud", "at 460800 baud, not at 921600");
        Assert.Equal(460_800, surgery.Measured("foundBaud"));
    }

    [LinuxFact]
    public void Another_system_id_is_named_and_so_is_a_link_with_no_autopilot()
    {
        using var surgery = new Surgery(systemId: 7);
        surgery.Examine().Finds("other-system-id", "system id 7", "MAV_SYS_ID");

        surgery.Babble = Frame.Pack(new byte[Frame.MaxLength], new Heartbeat(), Address.GroundStation, 0).Bytes.ToArray();
        surgery.Examine().Finds("no-autopilot", "255/190");
    }

    [LinuxFact]
    public void A_broken_wire_towards_the_autopilot_is_found()
    {
        using var surgery = new Surgery { Up = { IsCut = true } };
        surgery.Examine().Finds("no-answer", "TX");
    }

    [LinuxFact]
    public void A_rate_that_cannot_carry_the_estimates_is_told_from_PX4_holding_them_back()
    {
        foreach (var (baud, code, words) in new[] { (57_600, "baud-too-low", "460800"), (230_400, "state-rate", "MAV_n_RATE to 19000") })
        {
            using var surgery = new Surgery { FarBaud = baud };
            surgery.Up.Change<CommandLong>(asked => asked.Param1 == Odometry.Info.Id ? asked with { Param2 = 30_000 } : asked);
            surgery.Examine(baud).Finds(code, "33.", words);
        }
    }

    [LinuxFact]
    public void Loss_is_counted_and_a_slow_link_fails()
    {
        using var surgery = new Surgery { Up = { DelayS = 0.06 } };
        surgery.Down.Drop<EstimatorStatus>();

        surgery.Examine().Finds("latency");

        Assert.Equal("warn", surgery["loss"].Verdict);
        Assert.Equal(10 / (10 + surgery.Measured("framesPerS")), surgery.Measured("lossShare"), 0.01);
    }

    [LinuxFact]
    public void Forwarding_is_judged_as_far_as_the_parameters_show_it()
    {
        (int[] Forwards, string Code, string Verdict)[] cases =
        [
            ([1, 0], "forwarding-off", "fail"),
            ([1, 1], "forwarding", "pass"),
            ([1, 1, 0], "forwarding-off", "warn"),
            ([1], "forwarding", "unknown"),
            ([], "forwarding", "unknown"),
        ];
        Assert.All(cases, each =>
        {
            using var surgery = new Surgery();
            for (int i = 0; i < 3 && each.Forwards.Length > 0; i++)
            {
                surgery.Parameters[$"MAV_{i}_CONFIG"] = i < each.Forwards.Length ? 101 + i : 0;
                surgery.Parameters[$"MAV_{i}_FORWARD"] = each.Forwards.ElementAtOrDefault(i);
            }

            Assert.Equal(each.Verdict, surgery.Examine(921_600, "--seconds", "1")[each.Code].Verdict);
            Assert.Equal(each.Code != "forwarding", surgery[each.Code].Words.Contains($"MAV_{each.Forwards.Length - 1}_FORWARD is 0"));
        });
    }

    [LinuxFact]
    public void An_armed_vehicle_is_sent_nothing()
    {
        using var surgery = new Surgery();
        surgery.Down.Change<Heartbeat>(heartbeat => heartbeat with { BaseMode = BaseMode.Armed });

        surgery.Examine().Finds("armed");
        Assert.Empty(surgery.Sent);
    }

    [LinuxFact]
    public void The_loops_timing_and_the_board_are_judged_too()
    {
        using var surgery = new Surgery(systemId: 7);
        surgery.System.AsRaspberryPi(4).Write(FakeSystem.Temperature, "81000\n").Write(FakeSystem.Alarm, "1\n");
        surgery.Chip.Faulty.UnionWith([17, 22]);
        surgery.Examine(921_600, "--led-pin", "17", "--consent-pin", "22");
        Assert.Equal(["other-system-id", "temperature", "under-voltage", "consent"], surgery.Failures);

        surgery.Chip.Faulty.Clear();
        foreach (var (lateMs, verdict) in new[] { (1, "pass"), (3, "warn"), (300, "fail") })
        {
            surgery.Oversleep = TimeSpan.FromMilliseconds(lateMs);
            surgery.Examine(921_600, "--consent-pin", "22");
            Assert.Equal((verdict, lateMs / 1e3), (surgery["loop-timing"].Verdict, surgery.Measured("wakeDelayP99S")));
            Assert.Equal(("consent", "pass", "The consent switch is open. "), surgery["consent"]);
        }
    }
}
