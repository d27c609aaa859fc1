namespace SafePath.Sitl.BuiltIn;

/// <summary>PX4 SITL's battery: full while disarmed, and then running down to a floor.</summary>
internal sealed class Battery(Parameters parameters)
{
    private const double Dt = SimulatedClock.CycleS;

    /// <summary>PX4 judges the charge from a filtered voltage.</summary>
    private const double FilterS = 1;

    private double _charge = 1;

    /// <summary>The share that PX4 believes is left.</summary>
    public double Remaining { get; private set; } = 1;

    public bool IsCritical => Remaining < parameters.BatteryCritical.Value;

    public bool IsEmergency => Remaining < parameters.BatteryEmergency.Value;

    public void Update(bool armed)
    {
        var floor = parameters.BatteryFloorPercent.Value / 100;
        _charge = armed ? Math.Max(floor, _charge - (Dt / Math.Max(1, parameters.BatteryDrainS.Value))) : 1;
        Remaining += Dt / FilterS * (_charge - Remaining);
    }
}
