using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>The top of the page: the answer, and what kind of evidence it rests on.</summary>
internal static class VerdictSection
{
    private const int ShownFindings = 8;

    public static string Headline(ReportedFleet fleet) => fleet.Result switch
    {
        null => "Planned and checked, not flown",
        { Logs: not null } result => LogVerdictSection.Headline(result),
        { Fault.RespondedAsRequired: false } => "Fail: the service did not respond to the fault as required",
        { Passed: false, Fault: not null } => "The fault broke the promise, and the service responded as required",
        { Passed: false } => "Fail",
        _ when Lost(fleet).Length > 0 => "Pass, but the guarantee was lost",
        _ when Stopped(fleet).Length > 0 => "Pass, with a planned stop",
        _ when !fleet.Vehicles.Any(fleet.HadGuarantee) => "Pass, with no guarantee",
        _ when !fleet.Vehicles.All(fleet.HadGuarantee) => "Pass, but not every vehicle had a guarantee",
        _ => "Pass",
    };

    public static Html Of(ReportedFleet fleet)
    {
        string count = fleet.Vehicles.Length == 1 ? "1 vehicle" : $"{fleet.Vehicles.Length} vehicles";
        bool promised = fleet.Vehicles.All(fleet.HadGuarantee);
        if (fleet.Result is not { } result)
        {
            return Html.Of($"""
                <header class="verdict {(promised ? "plan" : "warn")}"><p class="product">SafePath plan</p><h1>{Headline(fleet)}</h1>
                <p>A plan for {count}. {Checked(fleet)} {StopSection.Summary(fleet)}</p>{Methods(fleet)}</header>
                """);
        }

        if (result.Logs is { } logs)
        {
            return LogVerdictSection.Of(fleet, result, logs);
        }

        ReportedVehicle[] lost = Lost(fleet);
        string tone = !result.Passed ? (result.Fault is { RespondedAsRequired: true } ? "warn" : "fail")
            : lost.Length > 0 || !promised ? "warn" : "pass";
        return Html.Of($"""
            <header class="verdict {tone}"><p class="product">SafePath simulated flight</p><h1>{Headline(fleet)}</h1>
            {Findings(result.Failures)}{LostGuarantee(lost)}{Stops(fleet)}
            <p>{count} on {Simulator(result.Autopilot)} Judged on the simulator's true positions. No real aircraft flew.</p>
            {Methods(fleet)}{Fault(result)}</header>
            """);
    }

    public static Html Findings(IReadOnlyList<string> findings) => findings.Count switch
    {
        0 => Html.Empty,
        <= ShownFindings => List(findings),
        _ => Html.Of($"""
            {List(findings.Take(ShownFindings))}
            <details><summary>{findings.Count - ShownFindings} more</summary>{List(findings.Skip(ShownFindings))}</details>
            """),
    };

    public static Html Stops(ReportedFleet fleet) => Stopped(fleet) is [_, ..] stopped
        ? Html.Of($"""
            <p><strong>Stopped inside the reserve: {ReportedFleet.Named(stopped)}.</strong>
            The onboard service kept its guarantee through the planned stop. Only a fail-safe plan keeps the others clear of a reserve.</p>
            """)
        : Html.Empty;

    private static ReportedVehicle[] Stopped(ReportedFleet fleet) =>
        Array.FindAll(fleet.Vehicles, vehicle => vehicle.Result?.Stop is { InReserve: true });

    private static ReportedVehicle[] Lost(ReportedFleet fleet) =>
        [.. fleet.Vehicles.Except(Stopped(fleet)).Where(each => fleet.HadGuarantee(each) && each.Result is { GuaranteeHeld: false })];

    private static string Checked(ReportedFleet fleet)
    {
        string[] kinds =
            [.. fleet.Vehicles.Select(each => each.Tracks ? "tubes" : each.Plan is FeedbackPlan ? "sets" : "paths").Distinct()];
        string all = kinds.Length == 1 ? kinds[0] : $"{string.Join(", ", kinds[..^1])} and {kinds[^1]}";
        return $"Its {all} are apart, inside the area and clear of keep-out zones.";
    }

    private static Html Methods(ReportedFleet fleet)
    {
        IGrouping<PlanningMethod, ReportedVehicle>[] groups =
            [.. fleet.Vehicles.GroupBy(each => each.Plan.Method).OrderBy(each => each.Key)];
        string Who(IEnumerable<ReportedVehicle> group) => groups.Length > 1 ? $" ({ReportedFleet.Named([.. group])})" : string.Empty;
        var assumptions = Html.Of($"""only while <a href="#assumptions">the assumptions</a> hold""");
        var study = Html.Of($"It stays in its set {assumptions}. This method is for study on the ground, and never goes onboard.");
        return Html.Join(groups.Select(group => group.Key switch
        {
            PlanningMethod.Tracking when fleet.Result is { AutopilotSteered: true } => Html.Of($"""
                <p><strong>No guarantee{Who(group)}.</strong> The autopilot's own loop flew in place of the tracking table,
                so the tubes are shown only for comparison.</p>
                """),
            PlanningMethod.Tracking => Html.Of($"<p><strong>Tracking{Who(group)}.</strong> A vehicle stays in its tube {assumptions}.</p>"),
            PlanningMethod.Basic => Html.Of($"""
                <p><strong>Basic{Who(group)}.</strong> A vehicle is assumed to fly its path exactly. This promises nothing under any
                disturbance, neither for it nor for those that it meets, and never goes onboard.</p>
                """),
            PlanningMethod.Centralized =>
                Html.Of($"<p><strong>Centralized{Who(group)}.</strong> A vehicle always obeys its law. {study}</p>"),
            _ => Html.Of($"""
                <p><strong>Least restrictive{Who(group)}.</strong> A vehicle steers as it likes wherever its law leaves it free. {study}</p>
                """),
        }));
    }

    private static Html Simulator(string autopilot) => autopilot switch
    {
        "built-in" => Html.Of($"<strong>the built-in simulator</strong>, not PX4."),
        "px4" => Html.Of($"<strong>real PX4 SITL</strong>."),
        _ => Html.Of($"the autopilot <strong>{autopilot}</strong>."),
    };

    private static Html Fault(FleetResult result) => result.Fault is not { } fault ? Html.Empty : Html.Of($"""
        <p><strong>Injected into vehicle {fault.VehicleId}:</strong> {string.Join("; ", fault.Faults)}.
        {result.Vehicles.First(vehicle => vehicle.Id == fault.VehicleId).Loss}</p>
        {List(fault.Duties.Where(duty => duty.Met).Select(duty => $"Met: {duty}.")).If(fault.Duties.Any(duty => duty.Met))}
        """);

    public static Html List(IEnumerable<string> texts) =>
        Html.Of($"<ul>{Html.Join(texts.Select(text => Html.Of($"<li>{text}</li>")))}</ul>");

    private static Html LostGuarantee(ReportedVehicle[] lost) => lost.Length == 0
        ? Html.Empty
        : Html.Of($"""
            <p class="lost"><strong>Guarantee lost on {ReportedFleet.Named(lost)}.</strong>
            {Html.Of($"The onboard service could not vouch for the whole flight. See <a href=\"#events\">the events</a>.")
                .If(lost.Any(vehicle => vehicle.Tracks))}
            {Html.Of($"A vehicle under a feedback law left its set or missed its goal.").If(lost.Any(vehicle => !vehicle.Tracks))}</p>
            """);
}
