using SafePath.Core.Frames;
using SafePath.Core.Tracking;

namespace SafePath.Onboard.Flight;

/// <summary>Watches what a multicopter's guarantee rests on.</summary>
internal sealed class GuaranteeMonitor(MulticopterMission mission, Action<FlightEvent> announce) : Guarantee(announce)
{
    private double _lastErrorM;
    private byte? _resets;

    /// <param name="tracking">PX4 realigns its heading soon after take-off, so a reset counts only while the table flies.</param>
    public void WatchEstimator(in Observation seen, bool tracking)
    {
        if (!seen.Autopilot.EstimatorReady && !seen.Autopilot.Landed)
        {
            Lose(EventKind.EstimatorFault);
        }

        if (tracking && seen.Sample?.Resets != _resets)
        {
            Lose(EventKind.EstimatorReset);
        }

        _resets = seen.Sample?.Resets;
    }

    public void WatchHeight(Enu positionM, Enu errorM)
    {
        // The estimate goes on sinking after touchdown, and the vehicle cannot.
        double offM = errorM.Up - Math.Min(0, positionM.Up);
        if (Math.Abs(offM) > mission.Table.Profile.VerticalErrorM)
        {
            Lose(EventKind.HeightError, offM);
        }
    }

    public void WatchColumn(Enu errorM)
    {
        _lastErrorM = errorM.HorizontalLength;
        if (_lastErrorM + mission.Table.Profile.NavigationErrorM > mission.Plan.Tube.ColumnRadiusM)
        {
            Lose(EventKind.LeftColumn, _lastErrorM);
        }
    }

    public void WatchTracking(Enu errorM, SetMembership membership, double stepS, double maxStepS)
    {
        double nowM = errorM.HorizontalLength;
        if (membership != SetMembership.Inside || nowM > mission.Table.BoundM)
        {
            Lose(membership == SetMembership.OffTable ? EventKind.LeftTable : EventKind.LeftSet, nowM);
        }

        // A step longer than the table covers does no harm if it ends inside the set and cannot have passed the bound unseen.
        var profile = mission.Table.Profile;
        double swerveMps2 = 2 * 9.81 * Math.Tan(double.DegreesToRadians(profile.MaxTiltDeg));
        double unseenM = (swerveMps2 * stepS * stepS / 8) + (profile.PositionRateErrorMps * stepS);
        if (stepS > maxStepS && Math.Max(nowM, _lastErrorM) + unseenM > mission.Table.BoundM)
        {
            Lose(EventKind.LongStep, stepS);
        }

        _lastErrorM = nowM;
    }
}
