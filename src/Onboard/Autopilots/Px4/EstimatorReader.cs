using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>
/// Tells a lasting fault of the estimator from a passing one. PX4 raises a fault for each rejected GPS sample and each clipped
/// acceleration, and up to release 1.15 the latter also withdraws every valid flag. The estimate rides those out.
/// </summary>
internal sealed class EstimatorReader
{
    /// <summary>Several samples of any usual receiver.</summary>
    private const double LastingS = 1;

    /// <summary>A fault that comes and goes adds up if it is there for more than a third of the time.</summary>
    private const double RecoveryShare = 0.5;

    /// <summary>One report speaks for no longer than this, however long it was in coming.</summary>
    private const double LongestReportS = 0.25;

    private (EstimatorStatus Status, TimeSpan At)? _last;
    private double _faultS;
    private bool _isFaulty;

    public bool? IsReady(TimeSpan now) => now - _last?.At <= Reports.Timeout ? !_isFaulty : null;

    public Accuracy? Accuracy(TimeSpan now) => _last is var (status, at) && now - at <= Reports.Timeout
        ? new Accuracy(status.HorizontalAccuracyM, status.VerticalAccuracyM)
        : null;

    public void Read(in EstimatorStatus status, TimeSpan now)
    {
        bool healthy = Reports.IsHealthy(status);
        if (_last is { At: var before })
        {
            double stepS = (now - before).TotalSeconds;
            _faultS = Math.Clamp(_faultS + (healthy ? -RecoveryShare * stepS : Math.Min(stepS, LongestReportS)), 0, LastingS);
        }
        else
        {
            _faultS = healthy ? 0 : LastingS;
        }

        _isFaulty = _faultS >= LastingS || (_isFaulty && _faultS > 0);
        _last = (status, now);
    }
}
