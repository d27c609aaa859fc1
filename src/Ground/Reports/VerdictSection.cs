namespace SafePath.Ground.Reports;

/// <summary>The top of the page: the answer, and what kind of evidence it rests on.</summary>
internal static class VerdictSection
{
    private const int ShownFailures = 8;

    public static string Headline(FleetResult? result) => result switch
    {
        null => "Planned and checked, not flown",
        { Passed: false } => "Fail",
        _ when result.Vehicles.Any(vehicle => !vehicle.GuaranteeHeld) => "Pass, but the guarantee was lost",
        _ => "Pass",
    };

    public static Html Of(ReportedVehicle[] vehicles, FleetResult? result)
    {
        string fleet = vehicles.Length == 1 ? "1 vehicle" : $"{vehicles.Length} vehicles";
        if (result is null)
        {
            return Html.Of($"""
                <header class="verdict plan"><p class="product">SafePath plan</p><h1>{Headline(result)}</h1>
                <p>A plan for {fleet}. Its tubes are apart, inside the area and clear of keep-out zones.
                A vehicle stays in its tube only while <a href="#assumptions">the assumptions</a> hold.</p></header>
                """);
        }

        int[] lost = [.. result.Vehicles.Where(vehicle => !vehicle.GuaranteeHeld).Select(vehicle => vehicle.Id)];
        string tone = !result.Passed ? "fail" : lost.Length > 0 ? "warn" : "pass";
        return Html.Of($"""
            <header class="verdict {tone}"><p class="product">SafePath simulated flight</p><h1>{Headline(result)}</h1>
            <p>{fleet} on {Simulator(result.Autopilot)} Judged on the simulator's true positions. No real aircraft flew.</p>
            {LostGuarantee(lost)}{Failures(result.Failures)}</header>
            """);
    }

    private static Html Simulator(string autopilot) => autopilot switch
    {
        "built-in" => Html.Of($"<strong>the built-in simulator</strong>, not PX4."),
        "px4" => Html.Of($"<strong>real PX4 SITL</strong>."),
        _ => Html.Of($"the autopilot <strong>{autopilot}</strong>."),
    };

    private static Html LostGuarantee(int[] ids) => ids.Length == 0
        ? Html.Empty
        : Html.Of($"""
            <p class="lost"><strong>Guarantee lost on {(ids.Length == 1 ? "vehicle" : "vehicles")} {string.Join(", ", ids)}.</strong>
            The onboard service could not vouch for the whole flight. See <a href="#events">the events</a>.</p>
            """);

    private static Html Failures(IReadOnlyList<string> failures)
    {
        static Html List(IEnumerable<string> texts) => Html.Of($"<ul>{Html.Join(texts.Select(text => Html.Of($"<li>{text}</li>")))}</ul>");
        return failures.Count switch
        {
            0 => Html.Empty,
            <= ShownFailures => List(failures),
            _ => Html.Of($"""
                {List(failures.Take(ShownFailures))}
                <details><summary>{failures.Count - ShownFailures} more</summary>{List(failures.Skip(ShownFailures))}</details>
                """),
        };
    }
}
