using SafePath.Core.Frames;
using SafePath.Sitl.Physics;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Faults;

/// <summary>Brings about a <see cref="SensorFault"/>.</summary>
/// <param name="atS">Plan time.</param>
internal sealed class SensorFaults(SensorFault fault, double atS)
{
    private const double SwitchBackS = 3;

    private static readonly Enu OffM = new(24, 18);

    private int _switches;

    public int Imus => fault == SensorFault.EstimatorSwitch ? 2 : 1;

    /// <summary>Call before each step.</summary>
    public void Strike(LockstepPx4 px4, double planS)
    {
        double sinceS = planS - atS;
        bool wrong = fault == SensorFault.WrongFixes || (fault == SensorFault.WildFix && sinceS < GpsFeed.PeriodUs / 1e6);
        px4.Gps.FaultM = wrong && sinceS >= 0 ? OffM : default;
        if (fault == SensorFault.EstimatorSwitch && _switches < 2 && sinceS >= _switches * SwitchBackS)
        {
            px4.Process.Run("ekf2", "select_instance", _switches++ == 0 ? "1" : "0");
        }
    }
}
