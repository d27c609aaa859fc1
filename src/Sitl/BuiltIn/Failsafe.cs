using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>Chooses what PX4 flies in place of the intended mode when setpoints, the position or the battery fail.</summary>
internal sealed class Failsafe(SimulatedClock clock, Parameters parameters, Estimator estimate, Battery battery, Sticks sticks)
{
    /// <summary>From the mildest to the gravest, which wins. None stands for stopping the motors.</summary>
    private static readonly Px4Mode[] Ranked = [Px4Mode.Position, Px4Mode.Hold, Px4Mode.Return, Px4Mode.Land, Px4Mode.None];

    private long? _batterySinceUs;
    private bool _overruled;

    /// <summary>A mode command or the sticks cancel the battery's action for as long as it lasts.</summary>
    public void Overrule() => _overruled = _batterySinceUs is not null;

    /// <summary>Null if the intended mode may be flown, and <see cref="Px4Mode.None"/> to stop the motors.</summary>
    public Px4Mode? Choose(bool armed, Px4Mode intended, bool offboardAlive)
    {
        var forBattery = ForBattery(armed, intended);
        var forSetpoints = armed && intended == Px4Mode.Offboard && !offboardAlive ? ForLostSetpoints() : (Px4Mode?)null;
        var action = Rank(forBattery) > Rank(forSetpoints) ? forBattery : forSetpoints;
        return !armed || estimate.HasPosition ? action : (action ?? intended) switch
        {
            Px4Mode.Position => Px4Mode.Altitude,

            // PX4 calls this Descend, and shows it as Land.
            Px4Mode.Hold or Px4Mode.Return or Px4Mode.Land => Px4Mode.Land,
            _ => action,
        };
    }

    private static int Rank(Px4Mode? action) => action is { } mode ? Array.IndexOf(Ranked, mode) : -1;

    // The two parameters number their actions differently.
    private Px4Mode ForLostSetpoints() => (parameters.OffboardLossAction.Value, parameters.StickLossAction.Value) switch
    {
        ( <= 2, _) when sticks.ArePresent => Px4Mode.Position,
        (5, _) or ( <= 2, 1) => Px4Mode.Hold,
        (3, _) or ( <= 2, 2) => Px4Mode.Return,
        (4, _) or ( <= 2, 3) => Px4Mode.Land,
        _ => Px4Mode.None,
    };

    private Px4Mode? ForBattery(bool armed, Px4Mode intended)
    {
        Px4Mode? action = !armed || !battery.IsCritical ? null : parameters.LowBatteryAction.Value switch
        {
            0 => null,
            2 => Px4Mode.Land,
            3 when battery.IsEmergency => Px4Mode.Land,
            _ => intended is Px4Mode.Land or Px4Mode.Return ? null : Px4Mode.Return,
        };
        _batterySinceUs = action is null ? null : _batterySinceUs ?? clock.BootUs;
        _overruled &= action is not null;
        return _batterySinceUs is not { } sinceUs || _overruled ? null
            : clock.SecondsSince(sinceUs) < parameters.FailsafeHoldS.Value ? Px4Mode.Hold
            : action;
    }
}
