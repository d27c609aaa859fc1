using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Ground.Reports;
using static SafePath.Ground.Tests.Reports.Flights;
using static SafePath.Ground.Tests.Reports.Page;

namespace SafePath.Ground.Tests.Reports;

public class ReportTests
{
    private static readonly FleetPlan Pair = Abreast(2);
    private static readonly FleetResult Good = Result(Flown(1), Flown(2));

    [Fact]
    public void A_plan_says_that_it_was_not_flown()
    {
        string page = Report.ForPlan(Pair);

        Assert.Contains("<h1>Planned and checked, not flown</h1>", Verdict(page));
        Assert.DoesNotContain("Error against bound", page);
        Assert.Equal(20, (double)Data(page)["closest"]["distanceM"], 1e-9);
        Assert.Equal([12, 15], Rows(Data(page)["tubeSpacing"][0]).Select(row => row[1]).Distinct());
    }

    [Theory]
    [InlineData("built-in", "the built-in simulator</strong>, not PX4")]
    [InlineData("px4", "real PX4 SITL")]
    public void The_verdict_names_the_simulator(string autopilot, string expected)
    {
        string verdict = Verdict(Report.ForFlight(Pair, Good with { Autopilot = autopilot }));

        Assert.Contains("<h1>Pass</h1>", verdict);
        Assert.Contains(expected, verdict);
        Assert.DoesNotContain("lost", verdict);
    }

    [Fact]
    public void The_verdict_lists_every_failure()
    {
        string[] failures = [.. Enumerable.Range(1, 20).Select(i => $"Failure {i}.")];
        string verdict = Verdict(Report.ForFlight(Pair, Good with { Failures = failures }));

        Assert.Contains("<h1>Fail</h1>", verdict);
        Assert.All(failures, failure => Assert.Contains($"<li>{failure}</li>", verdict));
    }

    [Fact]
    public void A_lost_guarantee_is_in_the_headline_of_a_pass()
    {
        string verdict = Verdict(Report.ForFlight(Pair, Result(Flown(1), Flown(2) with { GuaranteeHeld = false })));

        Assert.Contains("<h1>Pass, but the guarantee was lost</h1>", verdict);
        Assert.Contains("Guarantee lost on vehicle 2.", verdict);
    }

    [Fact]
    public void A_flight_by_the_autopilots_own_loop_had_no_guarantee_to_lose()
    {
        string page = Report.ForFlight(Abreast(1), Result(Flown(1) with { GuaranteeHeld = false }) with { AutopilotSteered = true });

        Assert.Contains("<h1>Pass, with no guarantee</h1>", page);
        Assert.DoesNotMatch("lost|held<|stays in its tube|guarantee holds", Words(page));
    }

    [Fact]
    public void A_figure_over_its_limit_is_marked()
    {
        string page = Report.ForFlight(Pair, Result(Flown(1), Flown(2) with { MaxErrorM = 2.51 }));

        Assert.Contains("<td>0.57 <small>/ 2.50</small></td>", page);
        Assert.Contains("<td class=\"bad\">2.51 <small>&gt; 2.50</small></td>", page);
    }

    [Fact]
    public void Text_from_users_stays_text()
    {
        const string Text = "</script><!--<img src=x onerror='alert(1)'> \"&amp; {0} Zürich \u2028";
        FleetPlan fleet = new(
            Pair.Scenario with { KeepOut = [new KeepOutZone(Text, Pair.Scenario.AreaM)] },
            [.. Pair.Vehicles.Cast<PlannedMulticopter>()
                .Select(vehicle => vehicle with { Task = vehicle.Task with { ProfileName = Text } })]);
        FleetResult result = Result(Flown(1) with { Outcome = Text, Events = [(1, Text)] }, Flown(2)) with
        {
            Autopilot = Text,
            Conditions = [(Text, Text)],
            Failures = [Text],
        };

        foreach (var (page, places) in new[] { (Report.ForPlan(fleet), 5), (Report.ForFlight(fleet, result), 9) })
        {
            Assert.DoesNotContain("<img", page);
            Assert.DoesNotContain("<!--", page);
            Assert.Equal(2, page.Split("</script").Length - 1);
            Assert.Equal(places, WebUtility.HtmlDecode(page).Split(Text).Length - 1);
            Assert.Equal(Text, (string)Data(page)["zones"][0]["name"]);
        }
    }

    [Fact]
    public void The_page_loads_nothing_and_may_run_only_its_own_script()
    {
        string page = Report.ForFlight(Pair, Good);
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Between(page, "<script>", "</script>"))));

        Assert.Contains($"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{hash}'", page);
        Assert.DoesNotMatch("https?:|src=|url\\(|@import|href=\"[^#]", page);
    }

    [Fact]
    public void One_vehicle_has_no_closest_approach()
    {
        string page = Report.ForFlight(Abreast(1), Result(Flown(1)));

        Assert.Contains("There is only one vehicle.", page);
        Assert.Null(Data(page)["closest"]);
    }

    [Fact]
    public void A_vehicle_with_no_track_is_not_shown_as_a_perfect_flight()
    {
        string page = Report.ForFlight(Abreast(3), Result(Flown(1), Flown(2) with { Truth = [], Estimates = [], MaxErrorM = 0 }));
        string[] rows = Between(page, "<tbody>", "</tbody>").Split("<tr>");

        Assert.Contains("no track", rows[2]);
        Assert.DoesNotContain("inside", rows[2]);
        Assert.DoesNotContain("/ 2.50", rows[2]);
        Assert.Contains("no result", rows[3]);
        Assert.Empty(Rows(Data(page)["trueSpacing"]));
    }

    [Fact]
    public void Samples_that_are_not_numbers_do_not_stop_the_report()
    {
        VehicleResult broken = Flown(1, timeS => new Enu(timeS > 30 ? double.NaN : 0, 0)) with { MaxErrorM = double.NaN };
        string page = Report.ForFlight(Pair, Result(broken, Flown(2)) with { Closest = new ClosestApproach(double.NaN, 31, 1, 2) });

        Assert.Contains("<td class=\"bad\">NaN", page);
        Assert.Equal(30, Rows(Data(page)["vehicles"][0]["truth"])[^1][0]);
    }

    [Fact]
    public void Thinning_keeps_a_peak_of_one_sample()
    {
        VehicleResult spiked = Flown(1, timeS => timeS == 31.14 ? new Enu(3000, 4000, -7) : new Enu(0.1, 0));
        JsonNode vehicle = Data(Report.ForFlight(Abreast(1), Result(spiked)))["vehicles"][0];

        Assert.Equal([31.14, 5000], Rows(vehicle["trueError"]).MaxBy(row => row[1]));
        Assert.Equal([31.14, 2500], Rows(vehicle["estimateError"]).MaxBy(row => row[1]));
        Assert.Equal([31.14, 7], Rows(vehicle["heightError"]).MaxBy(row => row[1]));
        Assert.Equal(4020, Rows(vehicle["truth"]).Max(row => row[2]));
    }

    [Fact]
    public void A_drawn_track_is_within_centimetres_of_the_truth_at_every_time()
    {
        double[][] rows = Rows(Data(Report.ForFlight(Pair, Good))["vehicles"][1]["truth"]);

        Assert.InRange(rows.Length, 2, 300);
        Assert.All(Good.Vehicles[1].Truth, truth =>
        {
            int next = Math.Max(1, Array.FindIndex(rows, row => row[0] >= truth.TimeS));
            double share = (truth.TimeS - rows[next - 1][0]) / (rows[next][0] - rows[next - 1][0]);
            double At(int axis) => double.Lerp(rows[next - 1][axis], rows[next][axis], share);
            Assert.InRange((new Enu(At(1), At(2), At(3)) - truth.PositionM).Length, 0, 0.04);
        });
    }

    [Fact]
    public void Fifty_vehicles_fit_in_a_megabyte()
    {
        string page = Report.ForFlight(Abreast(50), Result([.. Enumerable.Range(1, 50).Select(id => Flown(id))]));

        Assert.Equal(50, Data(page)["vehicles"].AsArray().Count);
        Assert.InRange(Encoding.UTF8.GetByteCount(page), 0, 1 << 20);
    }
}
