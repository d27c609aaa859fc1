using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;
using SafePath.Onboard.Flight.Multicopters;

namespace SafePath.Onboard.Flight.Monitoring;

/// <summary>
/// Watches the error against the set, the ground column and the height limit. It judges where the vehicle could be by the next step,
/// and not only where it was last seen, so the guarantee is given up before the tube can be left.
/// </summary>
internal sealed class TubeWatch(Guarantee guarantee, MulticopterMission mission, Controller controller)
{
    /// <summary>The longest wait until the next step can report.</summary>
    private const double ReportS = 0.02;

    private const double GravityMps2 = 9.81;
    private const double WarningShare = 0.75;
    private const double DisturbanceWarningShare = 0.9;

    /// <summary>A gust's height error is over within this time, and under this many times the limit.</summary>
    private const double LastingS = 3;
    private const double LargeShare = 2;

    private readonly PushEstimator _push = new(mission.Table);
    private (Enu ErrorM, Enu ErrorMps, TimeSpan At, bool Tracking)? _last;
    private double _offLevelS;
    private double _meanStepS = mission.Table.Profile.ControlPeriodS;

    public Margins Margins { get; private set; }

    /// <summary>The commands already sent keep the error within the bound for this long after a state inside the set.</summary>
    private double CoveredS => mission.Table.Profile.DelayS + mission.Table.MaxStepS;

    public void Observe(in Observation seen, Guidance guidance, double stepS, FlightPhase phase)
    {
        bool tracking = phase == FlightPhase.Tracking;
        Foresee(stepS);

        // The estimate goes on sinking after touchdown, and the vehicle cannot.
        double sunkM = Math.Min(0, guidance.PositionM.Up);
        Enu errorM = guidance.ErrorM - new Enu(0, 0, sunkM + EarlyGroundM(seen, guidance, phase));
        Enu errorMps = sunkM < 0 ? guidance.ErrorMps.Horizontal : guidance.ErrorMps;
        _last = (errorM, errorMps, seen.Now - TimeSpan.FromSeconds(seen.Sample?.AgeS ?? 0), tracking);
        Margins = new Margins(null, LimitM(tracking) - errorM.HorizontalLength, errorM.Up, null, null);
        guarantee.WarnIf(errorM.HorizontalLength > WarningShare * LimitM(tracking), Warnings.NearBoundary, seen.Now);
        guarantee.WarnIf(Math.Abs(errorM.Up) > WarningShare * mission.Table.Profile.VerticalErrorM, Warnings.Height, seen.Now);
        WatchHeight(errorM.Up, stepS);

        // One long step is judged by what can have happened in it. Many mean that the law is not the one verified.
        _meanStepS = double.Lerp(_meanStepS, stepS, 0.05);
        if (tracking && _meanStepS > mission.Table.MaxStepS)
        {
            guarantee.Lose(Cause.LongStep, stepS);
        }
    }

    /// <summary>For each command of the law, once the vehicle's acceleration is the law's own.</summary>
    public void WatchLaw(TimeSpan now, Guidance guidance, in TrackingCommand command, bool tracking)
    {
        _push.Observe(guidance.Time.Seconds, guidance.ErrorMps, command.ActingMps2);
        Margins = Margins with { SetM = command.MarginM, DisturbanceShare = _push.Share };
        guarantee.WarnIf(tracking && command.MarginM < mission.Table.NearMarginM, Warnings.NearBoundary, now);
        guarantee.WarnIf(_push.Share > DisturbanceWarningShare, Warnings.Disturbance, now);
        if (_push.Share > 1)
        {
            guarantee.Lose(Cause.Disturbance, 100 * _push.Share);
        }

        double errorM = guidance.ErrorM.HorizontalLength;
        if (tracking && (command.Membership != SetMembership.Inside || errorM > mission.Table.BoundM))
        {
            guarantee.Lose(command.Membership == SetMembership.OffTable ? Cause.LeftTable : Cause.LeftSet, errorM);
        }
    }

    /// <summary>For every step, with or without a new estimate.</summary>
    public void WatchAge(TimeSpan now)
    {
        if (_last is { } last)
        {
            double ageS = (now - last.At).TotalSeconds;
            Margins = Margins with { StateAgeS = ageS };
            guarantee.WarnIf(ageS > CoveredS, Warnings.OldState, now);
            Foresee(ageS + ReportS);
        }
    }

    /// <summary>
    /// How much of a height above the plan is no fault. A wandering estimate meets the ground early, and stays up while the plan
    /// sinks on. Until the autopilot detects the landing, only as much is excused as the tube would hold if it were still in the air.
    /// </summary>
    private double EarlyGroundM(in Observation seen, Guidance guidance, FlightPhase phase)
    {
        if (phase != FlightPhase.Landing || !mission.Table.Profile.Wanders)
        {
            return 0;
        }

        double aboveM = Math.Max(0, guidance.ErrorM.Up);
        return seen.Autopilot.Landed == true ? aboveM : Math.Min(aboveM, guidance.SpareAboveM);
    }

    /// <summary>A vehicle that cannot hold its height must not cruise on.</summary>
    private void WatchHeight(double errorM, double stepS)
    {
        double limitM = mission.Table.Profile.VerticalErrorM;
        _offLevelS = Math.Abs(errorM) > limitM ? _offLevelS + stepS : 0;
        LoseIf(Math.Abs(errorM) > LargeShare * limitM || _offLevelS >= LastingS, Cause.HeightLost, errorM);
    }

    private double LimitM(bool tracking) =>
        !tracking ? mission.Plan.Tube.ColumnRadiusM - mission.Table.Profile.NavigationErrorM
        : controller == Controller.Table ? mission.Table.BoundM
        : double.PositiveInfinity;

    private void Foresee(double afterS)
    {
        if (_last is not var (errorM, errorMps, _, tracking))
        {
            return;
        }

        Enu reachedM = errorM + (afterS * errorMps);
        double perMps2 = afterS * afterS / 2;
        double slippedM = mission.Table.Profile.PositionRateErrorMps * afterS;
        bool aside = reachedM.HorizontalLength + slippedM + (mission.Table.SwerveMps2 * perMps2) > LimitM(tracking);
        bool offLevel = Math.Abs(reachedM.Up) + (GravityMps2 * perMps2) > mission.Table.Profile.VerticalErrorM;
        if (afterS > CoveredS)
        {
            LoseIf(aside || offLevel, Cause.LongStep, afterS);
        }
        else
        {
            LoseIf(aside && !tracking, Cause.LeftColumn, errorM.HorizontalLength);
            LoseIf(offLevel, Cause.HeightError, errorM.Up);
        }
    }

    private void LoseIf(bool holds, Cause cause, double value)
    {
        if (holds)
        {
            guarantee.Lose(cause, value);
        }
    }
}
