using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>
/// A multicopter under an autopilot that behaves like PX4, in virtual time. It starts on its pad, disarmed, in Hold and ready to fly.
/// The same settings, seed and inputs give the same bytes. For one thread.
/// </summary>
internal sealed class SimulatedAutopilot
{
    private readonly SimulatedClock _clock;
    private readonly Airframe _airframe;
    private readonly Estimator _estimator;
    private readonly FlightControl _control;
    private readonly Parameters _parameters;
    private readonly Navigator _navigator;
    private readonly Battery _battery;
    private readonly Commander _commander;
    private readonly Receiver _receiver;
    private readonly AutopilotPort _companion;
    private readonly AutopilotPort _ground;
    private readonly bool _waitsToBeHeard;

    /// <param name="settings">The vehicle.</param>
    /// <param name="seed">A fleet may share one, since the system id is mixed in.</param>
    public SimulatedAutopilot(AutopilotSettings settings, int seed)
    {
        settings.Validate();
        _waitsToBeHeard = settings.WaitsToBeHeard;
        var noise = new Noise(((ulong)(uint)seed << 8) | settings.SystemId).Split();
        var parameters = _parameters = new Parameters(settings);
        _clock = new SimulatedClock(settings, noise);
        _airframe = new Airframe(settings);
        _estimator = new Estimator(settings, parameters, _airframe, noise.Split());
        _control = new FlightControl(parameters, _estimator, _airframe);
        var navigator = _navigator = new Navigator(settings.Release, parameters, _estimator);
        navigator.SetHome();
        _battery = new Battery(parameters);
        _commander = new Commander(_clock, parameters, _estimator, _battery, new Sticks(_clock), _control, navigator);
        var telemetry = new Telemetry(settings.Release, _clock, _airframe, _estimator, _battery, _commander, _control, navigator);
        _receiver = new Receiver(settings.Release, _clock, parameters, _commander, telemetry);

        (ILink, AutopilotPort) Connect(LinkDelay delay, bool isCompanion)
        {
            var (outer, inner) = DelayedLink.CreatePair(_clock, delay, noise);
            return (outer, new AutopilotPort(inner, Address.Autopilot(settings.SystemId), _clock, telemetry, isCompanion, noise)
            {
                BlanksPositions = isCompanion && !settings.IsRecorded,
            });
        }

        (CompanionLink, _companion) = Connect(settings.CompanionDelay, isCompanion: true);
        (GroundLink, _ground) = Connect(settings.GroundDelay, isCompanion: false);
    }

    public static TimeSpan StepTime => TimeSpan.FromMicroseconds(SimulatedClock.StepUs);

    /// <summary>The companion's end. Like a socket, it holds 16 KiB unread and then drops.</summary>
    public ILink CompanionLink { get; }

    public ILink GroundLink { get; }

    public TimeSpan Elapsed => TimeSpan.FromMicroseconds(_clock.ElapsedUs);

    public TimeSpan BootTime => TimeSpan.FromMicroseconds(_clock.BootUs);

    /// <summary>The autopilot's UTC minus the true one.</summary>
    public TimeSpan ClockError => TimeSpan.FromMicroseconds(_clock.ErrorUs);

    /// <summary>True, in the scenario's frame.</summary>
    public Enu PositionM => _airframe.PositionM;

    public Enu VelocityMps => _airframe.VelocityMps;

    /// <summary>The estimated position minus the true one.</summary>
    public Enu EstimateErrorM => _estimator.ErrorM;

    /// <summary>True contact with the ground.</summary>
    public bool OnGround => _airframe.OnGround;

    /// <summary>What the land detector believes.</summary>
    public bool Landed => _control.Landed;

    public bool Armed => _commander.Armed;

    public Px4Mode Mode => _commander.Mode;

    public void SetParameter(string name, double value) => _parameters.Set(name, value);

    /// <param name="counted">False for a jump that the estimator does not own up to.</param>
    public void JumpEstimate(Enu jumpM, bool counted)
    {
        _estimator.Jump(jumpM, counted);
        _navigator.Shift(counted ? jumpM : default);
    }

    /// <summary>The motors stop, and it is silent for three seconds. Its estimate and parameters are kept.</summary>
    public void Reboot()
    {
        _commander.Disarm(force: true);
        _commander.SetMode(Px4Mode.Hold);
        _clock.Reboot();
        _companion.Reboot();
        _ground.Reboot();
    }

    /// <summary>Advances by <see cref="StepTime"/>.</summary>
    /// <param name="windMps">The velocity of the air: a wind from the west has a positive east.</param>
    public void Step(Enu windMps)
    {
        _airframe.Step(windMps);
        _clock.Step();
        _companion.SendOneForwarded();
        _ground.SendOneForwarded();
        var isCycle = _clock.IsCycle;
        if (isCycle)
        {
            _estimator.Update();
        }

        _receiver.Drain(_companion, _ground);
        _receiver.Drain(_ground, _companion);
        if (isCycle)
        {
            _battery.Update(Armed);
            _commander.Update();
        }

        if (isCycle && !_clock.IsBooting)
        {
            _ground.SendDueStreams();
            if (_companion.HasHeardAnyone || !_waitsToBeHeard)
            {
                _companion.SendDueStreams();
            }
        }
    }
}
