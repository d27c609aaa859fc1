using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.Faults;

/// <summary>The faults that come from outside the vehicle or by a simulator's parameter, in the same way on either back end.</summary>
internal sealed class GroundFaults(IMessageSender ground, byte systemId, FaultScript script)
{
    private const short Centred = 500;
    private const double NudgeS = 0.3;

    private static readonly TimeSpan SticksPeriod = TimeSpan.FromMilliseconds(50);

    private readonly ParameterClient _parameters = new(ground, Address.Autopilot(systemId));
    private readonly CommandClient _commands = new(ground, Address.Autopilot(systemId));
    private readonly Queue<(string Name, ParameterValue Value)> _toSet = new();
    private (TimeSpan At, ManualControl Position) _sticks;
    private bool _gpsIsOff;
    private bool _batteryFell;
    private bool _switched;

    public void Handle(Frame frame, TimeSpan now)
    {
        _parameters.Handle(frame);
        _commands.Handle(frame, now);
    }

    public void Update(TimeSpan now)
    {
        SetParameters(now);
        if (script.Find(FaultKind.PilotTakeover) is { } pilot)
        {
            Pilot(pilot, now);
        }
    }

    /// <summary>The air, given what it would be without a fault.</summary>
    public Enu Blow(Enu usualMps) => script.Active(FaultKind.Overwind) switch
    {
        null => usualMps,

        // In whole seconds, since PX4's simulator reads its wind no more often.
        { Form: FaultForm.Rising } wind when script.NowS - wind.AtS < Fault.RiseS =>
            usualMps + (Math.Ceiling(script.NowS - wind.AtS) / Fault.RiseS * (wind.Vector - usualMps)),
        var wind => wind.Vector,
    };

    private void SetParameters(TimeSpan now)
    {
        if (script.Active(FaultKind.GpsLoss) is not null != _gpsIsOff)
        {
            _gpsIsOff = !_gpsIsOff;
            _toSet.Enqueue(("SIM_GPS_USED", ParameterValue.Whole(_gpsIsOff ? 0 : 10)));
        }

        if (!_batteryFell && script.Active(FaultKind.LowBattery) is { } battery)
        {
            _batteryFell = true;
            _toSet.Enqueue(("SIM_BAT_MIN_PCT", ParameterValue.Real(battery.Form == FaultForm.Critical ? 2 : 12)));
            _toSet.Enqueue(("SIM_BAT_DRAIN", ParameterValue.Real(1)));
        }

        _parameters.Update(now);
        if (_parameters.State != RequestState.Pending && _toSet.TryDequeue(out var next))
        {
            _parameters.StartSet(next.Name, next.Value, now);
        }
    }

    // The transmitter is on from the beginning. After a nudge the sticks are centred again, so the vehicle stops and hovers.
    private void Pilot(Fault pilot, TimeSpan now)
    {
        double sinceS = script.NowS - pilot.AtS;
        bool nudging = pilot.Form == FaultForm.Plain && sinceS is >= 0 and < NudgeS;
        var position = new ManualControl(Roll: (short)(nudging ? 600 : 0), Throttle: Centred, TargetSystem: systemId);
        if (position != _sticks.Position || now - _sticks.At >= SticksPeriod)
        {
            _sticks = (now, position);
            ground.Send(position);
        }

        _commands.Update(now);
        if (pilot.Form != FaultForm.Plain && sinceS >= 0 && !_switched)
        {
            _switched = true;
            _commands.Start(Commands.SetMode(pilot.Form == FaultForm.SwitchToHold ? Px4Mode.Hold : Px4Mode.Position), now);
        }
    }
}
