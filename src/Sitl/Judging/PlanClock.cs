using SafePath.Core.Protocol;

namespace SafePath.Sitl.Judging;

/// <summary>The plan time by which one service flew, from each of its statuses, against the simulator's true one.</summary>
internal sealed class PlanClock
{
    private readonly List<double> _fromBootS = [];
    private readonly List<double> _planMinusBootS = [];

    /// <summary>Null if the service never took the start.</summary>
    public double? MaxErrorS { get; private set; }

    /// <param name="planS">The true plan time.</param>
    public void Follow(in VehicleStatus status, double planS, double truePlanMinusBootS)
    {
        if (status.FleetStartUnixUs == 0 || (_planMinusBootS is [.., var last] && last == status.PlanMinusBootS))
        {
            return;
        }

        _fromBootS.Add(planS - truePlanMinusBootS);
        _planMinusBootS.Add(status.PlanMinusBootS);
        MaxErrorS = Math.Max(MaxErrorS ?? 0, Math.Abs(status.PlanMinusBootS - truePlanMinusBootS));
    }

    /// <summary>What the service took for the plan time when the autopilot's clock read this.</summary>
    public double PlanS(double bootS)
    {
        int found = _fromBootS.BinarySearch(bootS);
        return _planMinusBootS is [] ? bootS : bootS + _planMinusBootS[Math.Max(0, found < 0 ? ~found - 1 : found)];
    }
}
