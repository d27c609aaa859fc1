using SafePath.Mavlink;
using SafePath.Onboard.Autopilots.Px4;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Doctor;

/// <summary>
/// Sets up the streams as the service does, and measures them with the service's own monitor. It has no flight core,
/// so nothing in it can arm, choose a mode or write a parameter.
/// </summary>
internal sealed class LinkExam
{
    private static readonly TimeSpan LongestSetUp = TimeSpan.FromSeconds(10);

    /// <summary>The monitor's running means need this long to forget the set-up.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(1.5);

    private const string NoAnswer = "Check what carries our frames to it: on a serial link, the wire from our TX to its RX";

    private readonly MavlinkEndpoint _endpoint;
    private readonly Address _autopilot;
    private readonly Func<TimeSpan> _clock;
    private readonly double _periodS;
    private readonly Px4Adapter _adapter;
    private readonly ForwardingExam _forwarding;
    private AutopilotState _state;
    private (long Bytes, long Frames, long Missed, long States) _count;
    private (TimeSpan First, TimeSpan Last) _statesAt;
    private byte? _sequence;

    public LinkExam(MavlinkEndpoint endpoint, bool isSerial, double controlPeriodS, Func<TimeSpan> clock)
    {
        (_endpoint, _autopilot, _periodS, _clock) = (endpoint, Address.Autopilot(endpoint.Self.System), controlPeriodS, clock);
        _adapter = new Px4Adapter(endpoint, _autopilot, ownsLink: isSerial, (_, _) => { });
        _forwarding = new ForwardingExam(endpoint, _autopilot);
    }

    /// <summary>Only a heartbeat shows that the vehicle is disarmed.</summary>
    private bool MaySend => _state is { Heard: true, Armed: false };

    /// <param name="baud">Null if it does not limit the link.</param>
    public void Run(Chart chart, TimeSpan duration, int? baud, bool isNativeUsb)
    {
        RunFor(LongestSetUp, () => _adapter.HasSetUpStreams && _forwarding.IsDone);
        RunFor(Settling);
        (_count, long skipped) = (default, _endpoint.Received.SkippedBytes);
        double seconds = RunFor(duration);
        if (_state.Armed)
        {
            chart.Add(Finding.Fail("armed", "The vehicle is armed, so the link was left alone", "Land and disarm"));
            return;
        }

        double stateHz = StateHz(seconds), loss = _count.Missed / Math.Max(1.0, _count.Missed + _count.Frames);
        double bytesPerS = (_count.Bytes + _endpoint.Received.SkippedBytes - skipped) / seconds;
        chart.Measure("stateHz", stateHz);
        chart.Measure("framesPerS", _count.Frames / seconds);
        chart.Measure("bytesPerS", bytesPerS);
        chart.Measure("baudShare", 10 * bytesPerS / baud);
        chart.Measure("lossShare", loss);
        chart.Measure("roundTripS", _adapter.Telemetry.RoundTrip?.TotalSeconds);
        chart.Measure("latencyS", _state.LatencyS);
        if (_adapter.Telemetry.RoundTrip is null)
        {
            chart.Add(Finding.Fail("no-answer", "The autopilot is heard but never answers", NoAnswer));
            return;
        }

        chart.Add(Rate(stateHz, baud));
        string traffic = $"{bytesPerS:0} bytes/s arrive{(baud is null ? null : $", {1000 * bytesPerS / baud:0} % of the baud rate")}, "
            + $"and {100 * loss:0.#} % of the frames are lost";
        chart.Add(loss <= 0.01
            ? Finding.Pass("loss", traffic)
            : Finding.Warn("loss", traffic, "Shorten the cable, and lead it away from the motors' wires"));
        chart.Add(Latency());
        chart.Add(_forwarding.Judge(isNativeUsb));
        FirmwareExam.Run(chart, _adapter.Telemetry, _state);
    }

    /// <summary>From the first estimate to the last, as the window's edges fall between two. A longer silence still counts.</summary>
    private double StateHz(double windowS)
    {
        double spanS = Math.Max((_statesAt.Last - _statesAt.First).TotalSeconds, windowS - (2 * _periodS));
        return _count.States > 1 && spanS > 0 ? (_count.States - 1) / spanS : _count.States / windowS;
    }

    private Finding Rate(double stateHz, int? baud)
    {
        string text = $"Estimates come at {stateHz:0.#} Hz, and the control period needs {1 / _periodS:0.#} Hz";
        double needed = Math.Ceiling(LinkBudget.BytesPerS(_periodS) / 1000) * 1000;
        return baud is { } rate && !LinkBudget.Fits(rate, _periodS)
            ? Finding.Fail(
                "baud-too-low",
                $"{text}. That takes about {needed} bytes/s, too much for {rate} baud",
                $"Set the link and PX4's SER_TELn_BAUD to {LinkBudget.EasyBaud(_periodS)} or more, and reboot PX4")
            : 1.2 * stateHz * _periodS >= 1 ? Finding.Pass("state-rate", text)
            : Finding.Fail("state-rate", text, $"Set this link's MAV_n_RATE to {needed} or more and MAV_PROTO_VER to 2, and reboot PX4");
    }

    private Finding Latency()
    {
        const double Longest = Flight.Checks.Preflight.LongestLatencyS;
        string text = $"A round trip takes {_adapter.Telemetry.RoundTrip?.TotalMilliseconds:0.#} ms";
        return _state.LatencyS is not { } latencyS ? new Finding("latency", Verdict.Unknown, $"{text}, and no estimate shows its age")
            : latencyS <= Longest ? Finding.Pass("latency", $"{text}, and the latency is {1e3 * latencyS:0.#} ms")
            : Finding.Fail(
                "latency",
                $"{text}, and the latency of {1e3 * latencyS:0.#} ms is over {1e3 * Longest} ms",
                "Look for what holds frames up: a low baud rate or MAV_n_RATE, a router, or a busy computer");
    }

    /// <summary>Gives the seconds that it took.</summary>
    private double RunFor(TimeSpan duration, Func<bool>? isDone = null)
    {
        TimeSpan from = _clock(), now = from;
        while (now - from < duration && !_state.Armed && isDone?.Invoke() != true)
        {
            _endpoint.Link.WaitForData(Examination.LongestWait);
            for (int count = 0; count < 1000 && _endpoint.TryReceive(out Frame frame); count++)
            {
                Handle(frame, _clock());
            }

            now = _clock();
            _state = _adapter.Observe(now).Autopilot;
            if (MaySend)
            {
                _adapter.Update(now, _state, _periodS);
                _forwarding.Update(now);
            }
        }

        return (now - from).TotalSeconds;
    }

    private void Handle(Frame frame, TimeSpan now)
    {
        // The monitor would answer PX4's own TIMESYNC.
        if (MaySend || frame.MessageId != Timesync.Info.Id)
        {
            _adapter.Handle(frame, now);
        }

        _forwarding.Handle(frame);
        _count.Bytes += frame.Bytes.Length;
        if (frame.Sender == _autopilot)
        {
            // A step backwards is a frame out of order, not 255 lost.
            _count.Missed += (byte)(frame.Sequence - _sequence - 1 ?? 0) is < 128 and var gap ? gap : 0;
            if (frame.MessageId == Odometry.Info.Id)
            {
                _statesAt = (_count.States == 0 ? now : _statesAt.First, now);
                _count.States++;
            }

            (_sequence, _count.Frames) = (frame.Sequence, _count.Frames + 1);
        }
    }
}
