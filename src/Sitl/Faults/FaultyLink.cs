using SafePath.Mavlink;

namespace SafePath.Sitl.Faults;

/// <summary>
/// Stands between an autopilot and its onboard service, on either back end. It brings about the faults that are a matter of frames,
/// and shows every frame to a witness. For one thread at a time.
/// </summary>
internal sealed class FaultyLink(ILink toAutopilot, byte systemId, FaultScript script) : ILink
{
    private const long HourUs = 3_600_000_000;

    /// <summary>As a socket does, it drops what the service leaves unread beyond this.</summary>
    private const int Capacity = 16384;

    /// <summary>How much faster than real time a backlog is worked off.</summary>
    private const double TrickleSpeed = 3;

    private readonly Address _autopilot = Address.Autopilot(systemId);
    private readonly MavlinkEndpoint _fromAutopilot = new(toAutopilot, default);
    private readonly FrameParser _fromService = new();
    private readonly StateFaults _states = new(script);
    private readonly Queue<(byte[] Bytes, double DueS, Delivery What)> _waiting = new();
    private readonly Queue<(byte[] Bytes, double DueS)> _delayed = new();
    private readonly byte[] _packed = new byte[Frame.MaxLength];
    private int _waitingBytes;
    private double _strangersAtS = double.NegativeInfinity;

    public FaultScript Script => script;

    public Witness Witness { get; } = new(systemId, script);

    /// <summary>Takes in what the autopilot has sent. Call it also while the service is not reading.</summary>
    public void Pump()
    {
        while (_delayed.TryPeek(out var next) && next.DueS <= script.NowS)
        {
            toAutopilot.Send(_delayed.Dequeue().Bytes);
        }

        while (_fromAutopilot.TryReceive(out Frame frame))
        {
            Witness.FromAutopilot(frame);
            Pass(frame);
        }

        while (_states.TryTake(out Odometry state, out double? trueAtS))
        {
            Enqueue(Pack(state, _autopilot), new Delivery(state.TimeUs, trueAtS));
        }

        if (script.Active(FaultKind.Strangers) is not null && script.NowS >= _strangersAtS)
        {
            _strangersAtS = script.NowS + 0.1;
            SpeakAsStrangers();
        }
    }

    public bool Send(ReadOnlySpan<byte> bytes)
    {
        for (_fromService.Append(bytes); _fromService.TryRead(out Frame frame);)
        {
            bool isLost = script.Active(FaultKind.LinkLoss) is { Form: not FaultForm.FromAutopilot };
            Witness.FromService(frame, isLost);
            if (isLost)
            {
                continue;
            }

            if (script.Active(FaultKind.BadAcks) is { Form: FaultForm.Denied }
                && frame.TryRead(out CommandLong asked) && asked.Command is MavCommand.SetMode or MavCommand.ArmDisarm)
            {
                var (system, component) = frame.Sender;
                Enqueue(Pack(new CommandAck(asked.Command, MavResult.Denied, 0, 0, system, component), _autopilot));
                continue;
            }

            if (DelayedUntilS(FaultForm.ToAutopilot) is { } dueS)
            {
                _delayed.Enqueue((frame.Bytes.ToArray(), dueS));
            }
            else
            {
                toAutopilot.Send(frame.Bytes);
            }
        }

        return true;
    }

    public int Receive(Span<byte> buffer)
    {
        int count = 0;
        while (_waiting.TryPeek(out var next) && next.DueS <= script.NowS && next.Bytes.AsSpan().TryCopyTo(buffer[count..]))
        {
            _waiting.Dequeue();
            (count, _waitingBytes) = (count + next.Bytes.Length, _waitingBytes - next.Bytes.Length);
            Witness.Delivered(next.What);
        }

        return count;
    }

    public bool WaitForData(TimeSpan timeout) => toAutopilot.WaitForData(timeout);

    public void Dispose() => toAutopilot.Dispose();

    private void Pass(Frame frame)
    {
        if (frame.Sender != _autopilot)
        {
            Enqueue(frame, new Delivery(IsStart: Witness.IsStart(frame)));
        }
        else if (frame.TryRead(out Odometry state))
        {
            _states.Add(state);
        }
        else if (frame.TryRead(out SystemTime time) && script.Active(FaultKind.ClockStep) is { Form: var form })
        {
            long steppedUs = (long)time.TimeUnixUs + (form == FaultForm.Backwards ? -HourUs : HourUs);
            Enqueue(Pack(time with { TimeUnixUs = (ulong)steppedUs }, _autopilot));
        }
        else
        {
            FaultForm? acks = frame.MessageId == CommandAck.Info.Id ? script.Active(FaultKind.BadAcks)?.Form : null;
            for (int copies = acks switch { FaultForm.Plain => 0, FaultForm.Doubled => 2, _ => 1 }; copies > 0; copies--)
            {
                Enqueue(frame);
            }
        }
    }

    private void SpeakAsStrangers()
    {
        const MavType Gimbal = (MavType)26;
        const BaseMode Armed = BaseMode.Armed | BaseMode.CustomModeEnabled;
        var other = Address.Autopilot((byte)((systemId % 250) + 1));
        Enqueue(Pack(new Heartbeat(Type: MavType.GroundStation, Autopilot: MavAutopilot.Invalid), new Address(253, 190)));
        Enqueue(Pack(new Heartbeat(Type: Gimbal, Autopilot: MavAutopilot.Generic), new Address(systemId, 154)));
        Enqueue(Pack(new Heartbeat(Px4Mode.Return, MavType.Quadrotor, MavAutopilot.Px4, Armed, MavState.Critical), other));
        Enqueue(Pack(new CurrentMode(Px4Mode.Return, Px4Mode.Return), other));
        Enqueue(Pack(new SysStatus(BatteryPercent: 3), other));
        Enqueue(Pack(new Odometry(1, 500, 500, -50, FrameId: MavFrame.LocalNed, ChildFrameId: MavFrame.LocalNed), other));
    }

    private double? DelayedUntilS(FaultForm way) => script.Active(FaultKind.LinkDelay) is { } fault && fault.Form == way
        ? script.NowS + Math.Min(fault.DelayS, Fault.DelayGrowth * (script.NowS - fault.AtS))
        : null;

    private Frame Pack<T>(in T message, Address sender)
        where T : struct, IMessage<T> => Frame.Pack(_packed, message, sender, sequence: 0);

    private void Enqueue(Frame frame, Delivery what = default)
    {
        if (script.Active(FaultKind.LinkLoss) is { Form: not FaultForm.ToAutopilot }
            || script.Active(FaultKind.ServiceCrash) is not null
            || _waitingBytes + frame.Bytes.Length > Capacity)
        {
            return;
        }

        double dueS = script.Find(FaultKind.LoopStall) is { Form: FaultForm.Trickle } stall && script.NowS >= stall.AtS
            ? stall.UntilS + ((script.NowS - stall.AtS) / TrickleSpeed)
            : double.NegativeInfinity;
        _waiting.Enqueue((frame.Bytes.ToArray(), Math.Max(dueS, DelayedUntilS(FaultForm.FromAutopilot) ?? dueS), what));
        _waitingBytes += frame.Bytes.Length;
    }
}
