using SafePath.Core.Plans;
using SafePath.Core.Profiles;

namespace SafePath.Ground.Reports;

/// <summary>What is assumed of vehicles that share a profile and a method. A value is null where the method has no use for it.</summary>
internal static class ProfileFacts
{
    public static (string Name, Html? Value)[] Of(ReportedVehicle[] group, Scale scale)
    {
        var (task, table, method) = (group[0].Planned.Task, group[0].Planned.Table, group[0].Plan.Method);
        return
        [
            ("Profile", Html.Of($"<strong>{task.ProfileName}</strong>")),
            ("Model and method", Html.Of($"{task.Profile.Model}, {method.Name()}")),
            ("Vehicles", Html.Of($"{ReportedFleet.Ids(group)}")),
            .. (table?.Profile ?? task.Profile) switch
            {
                MulticopterProfile profile => Multicopter(profile),
                var profile => Unicycle((UnicycleProfile)profile, method),
            },
            ("Bound that follows, m", table is null ? null : Html.Of($"<strong>{scale.Length(table.BoundM)}</strong>")),
            ("Table", table is null ? null : Html.Of($"<code>{table.Id}</code>")),
        ];
    }

    private static (string, Html?)[] Multicopter(MulticopterProfile profile) =>
    [
        ("Wind from any side, m/s", Number(profile.WindMps)),
        ("Tilt available, °", Number(profile.MaxTiltDeg)),
        ("Drag, 1/s", Number(profile.DragPerS)),
        ("Lag, s", Number(profile.LagS)),
        ("Delay, s", Number(profile.DelayS)),
        ("Control period, s", Number(profile.ControlPeriodS)),
        ("Model error, m/s²", Number(profile.ModelErrorMps2)),
        ("Position rate error, m/s", Number(profile.PositionRateErrorMps)),
        ("Navigation error, m", Number(profile.NavigationErrorM)),
        ("Vertical error, m", Number(profile.VerticalErrorM)),
        ("Clock error, s", Number(profile.ClockErrorS)),
        ("Planned speed, m/s", Number(profile.Plan.SpeedMps)),
        ("Planned acceleration, m/s²", Number(profile.Plan.AccelMps2)),
        ("Planned jerk, m/s³", Number(profile.Plan.JerkMps3)),
        ("Planned climb, m/s", Number(profile.Plan.ClimbMps)),
        ("Planned descent, m/s", Number(profile.Plan.DescentMps)),
    ];

    private static (string, Html?)[] Unicycle(UnicycleProfile profile, PlanningMethod method)
    {
        Html Disturbance(double value) => method == PlanningMethod.Basic ? Html.Of($"none") : Number(value);
        Html? Tracking(Html value) => method == PlanningMethod.Tracking ? value : null;
        return
        [
            ("Wind from any side, m/s", Disturbance(profile.WindMps)),
            ("Turn rate error, rad/s", Disturbance(profile.TurnErrorRadS)),
            ("Speed, m/s", Speeds(profile.Limits)),
            ("Turn rate, rad/s", Number(profile.Limits.TurnRateRadS)),
            ("Control period, s", Tracking(Number(profile.ControlPeriodS))),
            ("Planned speed, m/s", Tracking(Speeds(profile.Plan))),
            ("Planned turn rate, rad/s", Tracking(Number(profile.Plan.TurnRateRadS))),
        ];
    }

    private static Html Speeds(UnicycleLimits limits) => limits.MinSpeedMps == limits.MaxSpeedMps
        ? Number(limits.MaxSpeedMps)
        : Html.Of($"{Number(limits.MinSpeedMps)} to {Number(limits.MaxSpeedMps)}");

    private static Html Number(double value) => Html.Of($"{value:0.####}");
}
