using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Protocol;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight.Multicopters;

namespace SafePath.Onboard.Flight.Checks;

/// <summary>What must be true to accept a start, and again before the change of mode and before arming.</summary>
/// <param name="Sample">The latest estimate, if it is fresh.</param>
/// <param name="Tie">Null until the autopilot has a UTC.</param>
internal readonly record struct Preflight(Mission? Mission, AutopilotState Autopilot, StateSample? Sample, ClockTie? Tie, BoardState Board)
{
    /// <summary>The monitor's time-outs count on a link at least this prompt, whatever delay the table allows.</summary>
    public const double LongestLatencyS = 0.05;

    private const double RoundingM = 1e-4;

    private const double LeastBatteryPercent = 50;

    /// <summary>Those that the autopilot's adapter makes.</summary>
    public static readonly Check[] OfParameters =
    [
        Check.OffboardLossTime, Check.OffboardLossAction, Check.StickOverride, Check.StickLossAction, Check.GroundLossAction,
        Check.LowBatteryAction, Check.TiltLimit, Check.SpeedLimit, Check.ClimbLimit, Check.DescentLimit, Check.Parameters, Check.Firmware,
    ];

    public ReadOnlySpan<Check> Checks => (Autopilot.Model ?? MulticopterModel.Instance).Checks(Board.Fitted);

    private MulticopterProfile? Profile => Mission?.Table.Profile as MulticopterProfile;

    private Blocker WrongType => Autopilot.Model switch
    {
        null => Blocker.NotPx4Multicopter,
        var model when Mission is not null && Mission.Model != model => model.WrongModel,
        _ => Blocker.None,
    };

    public Blocker FirstBlocker()
    {
        // No wait cures this one, so it is named ahead of those that a wait may.
        if (Autopilot is { Heard: true, Model: not null } && Make(Check.Firmware).State == CheckState.Fail)
        {
            return Blocker.Firmware;
        }

        foreach (Check check in Checks)
        {
            if (Make(check).State != CheckState.Pass)
            {
                return check == Check.VehicleType ? WrongType : CheckInfo.Of(check).Blocker;
            }
        }

        return Blocker.None;
    }

    public CheckResult Make(Check check) => check switch
    {
        Check.Autopilot => CheckResult.Holds(check, Autopilot.Heard),
        Check.VehicleType => CheckResult.Holds(check, Autopilot.Heard ? WrongType == Blocker.None : null),
        Check.Disarmed => CheckResult.Holds(check, Autopilot.Heard ? !Autopilot.Armed : null),

        // Only a whole plan for this vehicle, with its own table and within that table's limits, is ever loaded.
        Check.Plan => CheckResult.Holds(check, Mission is not null),
        Check.Estimator => CheckResult.Holds(check, Autopilot.EstimatorReady),
        Check.Utc => CheckResult.Holds(check, Tie is not null),
        Check.State => CheckResult.Holds(check, Sample is not null),
        Check.StatePeriod => CheckResult.AtMost(check, Autopilot.StatePeriodS, 1.2 * Profile?.ControlPeriodS),
        Check.Origin => CheckResult.Holds(check, Autopilot.Origin is not null),
        Check.Pad => CheckResult.AtMost(check, OffPadM()?.HorizontalLength, Mission?.PadToleranceM),

        Check.Altitude => Altitude(RoundingM + Mission?.AltitudeToleranceM),
        Check.Landed => CheckResult.Holds(check, Autopilot.Landed),
        Check.GpsFix => CheckResult.Holds(check, Autopilot.HasFix),
        Check.HorizontalAccuracy or Check.VerticalAccuracy or Check.ReceiverAccuracy or Check.ReceiverHeightAccuracy =>
            NavigationRules.Make(check, Autopilot, NavigationRules.ShareBeforeFlight * Profile?.NavigationErrorM, Tie?.Source),
        Check.Latency => CheckResult.AtMost(check, Autopilot.LatencyS, Profile is { } its ? Math.Min(its.DelayS, LongestLatencyS) : null),
        Check.ModePeriod => CheckResult.AtMost(check, Autopilot.ModeReports?.PeriodS, Autopilot.ModeReports?.LongestS),
        Check.Clock => CheckResult.AtMost(check, Tie?.UncertaintyS(Autopilot), Profile?.ClockErrorS),
        Check.Battery => CheckResult.AtLeast(check, Autopilot.BatteryPercent, LeastBatteryPercent),
        Check.Temperature or Check.UnderVoltage or Check.Consent => BoardRules.Make(check, Board),
        Check.PositionGain => CheckResult.AtLeast(check, Autopilot.Parameters?.StiffnessPerS2, LeastStiffnessPerS2()),
        _ => Autopilot.Parameters?.Make(check, Profile) ?? CheckResult.Holds(check, null),
    };

    private CheckResult Altitude(double? toleranceM) => CheckResult.Within(Check.Altitude, OffPadM()?.Up, -toleranceM, toleranceM);

    /// <summary>With no wind trim the autopilot gives way until its spring balances the push, and the column must hold that.</summary>
    private double? LeastStiffnessPerS2()
    {
        if (Mission is not MulticopterMission { Plan.Tube: var tube, Table: var table } || Make(Check.Pad) is not { Value: { } offM } pad)
        {
            return null;
        }

        // A vehicle that is off its pad is that check's to refuse.
        double roomM = tube.ColumnRadiusM - table.Profile.NavigationErrorM - Math.Min(offM, pad.Most ?? offM);
        return Tube.PushMps2(table.Profile) / (roomM + RoundingM);
    }

    private Enu? OffPadM()
    {
        if (Mission is not { Plan: var plan } || Autopilot.Origin is not { } origin || Sample is not { PositionM: var positionM })
        {
            return null;
        }

        return Mission.Locate(origin, positionM) - plan.PositionAtM(plan.DepartS);
    }
}
