using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>PX4's rules for modes, arming and the pilot's take-over.</summary>
internal sealed class Commander(
    SimulatedClock clock,
    Parameters parameters,
    Estimator estimate,
    Battery battery,
    Sticks sticks,
    FlightControl control,
    Navigator navigator)
{
    private const long CheckPeriodUs = 100_000;
    private const double InvalidSetpointGraceS = 0.2;
    private const int IgnoreSticks = 4;

    private readonly Failsafe _failsafe = new(clock, parameters, estimate, battery, sticks);
    private Px4Mode _modeAfterDisarm = Px4Mode.Hold;
    private long _nextCheckUs;
    private long? _heardUs;
    private bool _offboardAlive;
    private Setpoint _offboard = Setpoint.Brake;
    private long _flyableUs;
    private bool _latestIsFlyable;
    private long _idleSinceUs;
    private bool _hasFlown;

    public bool Armed { get; private set; }

    public Px4Mode Mode { get; private set; } = Px4Mode.Hold;

    /// <summary>A failsafe leaves this alone, which is why PX4 goes back to Offboard by itself.</summary>
    public Px4Mode IntendedMode { get; private set; } = Px4Mode.Hold;

    public bool InFailsafe { get; private set; }

    public bool CanArm => IntendedMode is not (Px4Mode.Land or Px4Mode.Return) && CanFly(IntendedMode) && !battery.IsCritical;

    public void Receive(in ManualControl message)
    {
        var bit = Mode == Px4Mode.Offboard ? 2 : 1;
        var overrides = parameters.StickOverride is { } modes ? ((int)modes.Value & bit) != 0 : parameters.StickOverrideSpeed?.Value >= 0;
        if (parameters.StickInput.Value != IgnoreSticks && sticks.Receive(message) && Armed && overrides)
        {
            Intend(Px4Mode.Position);
        }
    }

    public void Receive(in SetPositionTargetLocalNed message)
    {
        if (parameters.AcceptSetpoints.Value == 0 || !Setpoint.TryAccept(message, out var flyable))
        {
            return;
        }

        _heardUs = clock.BootUs;
        if (Mode == Px4Mode.Offboard)
        {
            _latestIsFlyable = flyable.HasValue;
            if (flyable is { } setpoint)
            {
                (_offboard, _flyableUs) = (setpoint, clock.BootUs);
            }
        }
    }

    public MavResult SetMode(Px4Mode mode)
    {
        var modelled = mode is Px4Mode.Hold or Px4Mode.Offboard or Px4Mode.Land or Px4Mode.Return or Px4Mode.Position;
        if (!modelled || (Armed && !CanFly(mode)))
        {
            return MavResult.TemporarilyRejected;
        }

        Intend(mode);
        return MavResult.Accepted;
    }

    public MavResult Arm()
    {
        if (!Armed && CanArm)
        {
            (Armed, _hasFlown, _idleSinceUs) = (true, false, clock.BootUs);
            navigator.SetHome();
            navigator.Enter(Mode);
        }

        return Armed ? MavResult.Accepted : MavResult.TemporarilyRejected;
    }

    public MavResult Disarm(bool force)
    {
        if (Armed && (control.Landed || force))
        {
            (Armed, IntendedMode, InFailsafe) = (false, _modeAfterDisarm, false);
            Enter(IntendedMode);
        }

        return Armed ? MavResult.TemporarilyRejected : MavResult.Accepted;
    }

    public void Update()
    {
        if (clock.BootUs >= _nextCheckUs)
        {
            _nextCheckUs = clock.BootUs - (clock.BootUs % CheckPeriodUs) + CheckPeriodUs;
            _offboardAlive = _heardUs is { } heardUs && clock.SecondsSince(heardUs) < parameters.OffboardLossS.Value
                && estimate.HasPosition;
            CheckFailsafes();
            CheckIdle();
        }

        if (Mode != Px4Mode.Offboard)
        {
            control.Update(Armed, navigator.Update(control.Landed));
        }
        else if (_latestIsFlyable || clock.SecondsSince(_flyableUs) < InvalidSetpointGraceS)
        {
            control.Update(Armed, _offboard);
        }
        else
        {
            control.Update(Armed, Setpoint.Brake);
        }
    }

    private bool CanFly(Px4Mode mode) => mode switch
    {
        Px4Mode.Offboard => _offboardAlive,
        Px4Mode.Position => sticks.ArePresent && estimate.HasPosition,
        _ => mode == Px4Mode.Land || estimate.HasPosition,
    };

    private void Intend(Px4Mode mode)
    {
        IntendedMode = mode;
        _modeAfterDisarm = mode is Px4Mode.Land or Px4Mode.Return ? _modeAfterDisarm : mode;
        _failsafe.Overrule();
        CheckFailsafes();
    }

    private void Enter(Px4Mode mode)
    {
        if (mode != Mode)
        {
            (Mode, _offboard) = (mode, Setpoint.Brake);
            navigator.Enter(mode);
        }
    }

    private void CheckFailsafes()
    {
        var action = _failsafe.Choose(Armed, IntendedMode, _offboardAlive);
        InFailsafe = action is not null;
        if (action == Px4Mode.None)
        {
            Disarm(force: true);
        }
        else
        {
            Enter(action ?? IntendedMode);
        }
    }

    private void CheckIdle()
    {
        if (!control.Landed)
        {
            (_hasFlown, _idleSinceUs) = (true, clock.BootUs);
            return;
        }

        var limitS = _hasFlown ? parameters.DisarmAfterLandingS.Value : parameters.DisarmBeforeFlightS.Value;
        if (limitS > 0 && clock.SecondsSince(_idleSinceUs) >= limitS + (_hasFlown ? 0 : parameters.SpoolUpS.Value))
        {
            Disarm(force: false);
        }
    }
}
