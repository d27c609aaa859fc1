using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using SafePath.Core.Frames;
using SafePath.Core.Pictures;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;
using SafePath.Ground.Reports;
using static SafePath.Ground.Tests.Reports.Page;
using static SafePath.Testing.StraightFlights;

namespace SafePath.Ground.Tests.Reports;

public class UnicycleReportTests
{
    [Theory]
    [InlineData(PlanningMethod.Tracking, "stays in its tube only while", "onboard|its set|promises nothing")]
    [InlineData(PlanningMethod.Basic, "promises nothing under any", "[Tt]ube|its set|guarantee holds")]
    [InlineData(PlanningMethod.Centralized, "for study on the ground, and never goes onboard", "[Tt]ube|as it likes")]
    [InlineData(PlanningMethod.LeastRestrictive, "for study on the ground, and never goes onboard", "[Tt]ube|always obeys")]
    public void The_words_and_the_data_follow_the_method(PlanningMethod method, string said, string unsaid)
    {
        FleetPlan fleet = InSquare(1, 0.1, Eastward(1, method, 0), Eastward(2, method, 0.5));
        string page = Report.ForPlan(fleet);
        JsonNode vehicle = Data(page)["vehicles"][1];

        Assert.Contains(said, Verdict(page));
        Assert.DoesNotMatch($"{unsaid}|latitude|[Cc]olumn|autopilot|Lands", Words(page));
        Assert.Equal((method.Name(), 0.0), ((string)vehicle["method"], (double)vehicle["startRad"]));
        Assert.Equal(method == PlanningMethod.Tracking ? 0.025 : 0, (double)vehicle["radiusM"]);
        Assert.Equal(fleet.Vehicles[1].Plan is FeedbackPlan, vehicle["sets"] is not null);
        Assert.Equal(method == PlanningMethod.Tracking, Data(page)["tubeSpacing"].AsArray().Count > 0);
        Assert.Contains(">0.500 m</strong>", page);
    }

    [Fact]
    public void A_mixed_fleet_names_who_has_which_method_and_keeps_names_as_text()
    {
        const string Name = "</script><img src=x> {0} &lt;";
        PlannedUnicycle basic = Eastward(300, PlanningMethod.Basic, 0);
        PlannedVehicle[] vehicles = [.. Flights.Abreast(1).Vehicles, basic with { Task = basic.Task with { ProfileName = Name } }];
        string page = Report.ForPlan(InSquare(200, 5, vehicles));

        Assert.Matches(@"(?s)Tracking \(vehicle 1\).*Basic \(vehicle 300\)", Verdict(page));
        Assert.DoesNotContain("<img", page);
        Assert.Equal(2, WebUtility.HtmlDecode(page).Split(Name).Length - 1);
        Assert.Equal(20, (double)Data(page)["closest"]["distanceM"], 1e-9);
    }

    [Fact]
    public void Unicycles_that_never_fly_together_have_no_closest_approach_however_long_the_wait()
    {
        string page = Report.ForPlan(InSquare(1, 0.1, Eastward(1, PlanningMethod.Basic, 0), Eastward(2, PlanningMethod.Basic, 0, -1e9)));

        Assert.Null(Data(page)["closest"]);
        Assert.Contains("No two of the planned flights", page);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_closest_approach_in_random_traffic_is_that_of_the_closed_form(int seed)
    {
        FleetPlan fleet = City(30, seed);
        static double ClosestM(FlightPlan a, FlightPlan b)
        {
            var (fromS, untilS) = (Math.Max(a.DepartS, b.DepartS), Math.Min(a.ArriveS, b.ArriveS));
            Enu firstM = a.PositionAtM(fromS) - b.PositionAtM(fromS), changeM = a.PositionAtM(untilS) - b.PositionAtM(untilS) - firstM;
            return fromS < untilS ? (firstM + (Math.Clamp(-firstM.Dot(changeM) / changeM.Dot(changeM), 0, 1) * changeM)).Length : 1e9;
        }

        double expectedM = fleet.Vehicles.SelectMany((a, i) => fleet.Vehicles.Take(i).Select(b => ClosestM(a.Plan, b.Plan))).Min();

        Assert.InRange((double)Data(Report.ForPlan(fleet))["closest"]["distanceM"], expectedM - 0.01, expectedM);
    }

    [Fact]
    public void A_thousand_pieces_become_one_outline_that_holds_them_closely()
    {
        PlannedUnicycle vehicle = Eastward(1, PlanningMethod.Centralized, 0);
        Enu[] centresM = [.. Enumerable.Range(0, 1000).Select(i => 0.5 * new Enu(Math.Cos(i / 400.0), Math.Sin(i / 400.0)))];
        MovingOutline[] pieces = [.. centresM.Select(atM => new MovingOutline(Outline.Around(atM, 0.001), Outline.Around(atM, 0.101)))];
        var plan = (FeedbackPlan)vehicle.Plan with { Occupancy = new OccupancySet([new OccupiedSpan(-1, 0, pieces)]) };
        JsonNode json = Data(Report.ForPlan(InSquare(1, 0.1, vehicle with { Plan = plan })))["vehicles"][0];
        JsonArray sets = json["sets"].AsArray();

        Assert.All(new[] { 0, sets.Count / 2, sets.Count - 1 }, stretch =>
        {
            Shape shape = Decode(sets[stretch], (double)json["unitM"]);
            double radiusM = 0.001 + (0.1 * (stretch + 1) / sets.Count);
            Assert.InRange(Assert.Single(shape.RingsM).Length, 8, 300);
            Assert.All(centresM, atM => Assert.InRange(-shape.BeyondM(atM), radiusM, radiusM + 0.015));
        });
    }

    [Theory]
    [InlineData(PlanningMethod.Tracking, 0.025)]
    [InlineData(PlanningMethod.Centralized, 0.0)]
    public void A_flight_is_marked_outside_only_while_it_was(PlanningMethod method, double limitM)
    {
        PlannedUnicycle vehicle = Eastward(1, method, 0);
        VehicleResult result = Flown(vehicle, timeS => timeS is > -0.8 and < -0.6 ? limitM + 0.2 : limitM / 2) with { InsideTube = false };
        string page = Report.ForFlight(InSquare(1, 0.1, vehicle), Flights.Result(result));
        double[] span = Assert.Single(Rows(Data(page)["vehicles"][0]["outside"]));

        Assert.Equal([-0.8, -0.6], span.Select(timeS => Math.Round(timeS, 1)));
        Assert.Contains("<td class=\"bad\">left</td>", page);
        Assert.DoesNotMatch("Disarmed|Touchdown|Height error|Estimate", Words(page));
    }

    [Fact]
    public void A_basic_flight_passes_with_no_guarantee()
    {
        PlannedUnicycle vehicle = Eastward(1, PlanningMethod.Basic, 0);
        string page = Report.ForFlight(InSquare(1, 0.1, vehicle), Flights.Result(Flown(vehicle, _ => 0)));

        Assert.Contains("<h1>Pass, with no guarantee</h1>", page);
        Assert.DoesNotMatch("held<|inside<", Words(page));
    }

    [Theory]
    [InlineData(40, "at its start heading")]
    [InlineData(null, "a point that may move in any direction")]
    public void A_picture_keeps_its_outlines_and_its_caption_says_what_it_is(int? headings, string said)
    {
        Enu[] ringM = [new(-0.5, 0.25), new(0.5, 0.25), new(0, 0.75)];
        string page = Report.ForPlan(
            InSquare(1, 0.1, Eastward(1, PlanningMethod.Basic, 0)), [Picture(1, ringM) with { Headings = headings }]);
        JsonNode json = Data(page)["pictures"][0];

        Assert.Contains(said, page);
        Assert.Contains("cells of 0.025 m", page);
        Assert.All(Decode(json["frames"][0]["set"], (double)json["unitM"]).RingsM[0].Zip(ringM), pair =>
            Assert.InRange((pair.First - pair.Second).Length, 0, 0.001));
    }

    [Fact]
    public void A_picture_too_large_for_the_page_is_left_out_and_named()
    {
        FleetPlan fleet = InSquare(1, 0.1, Eastward(1, PlanningMethod.Basic, 0), Eastward(2, PlanningMethod.Basic, 0.5));
        string page = Report.ForPlan(fleet, [Picture(1, new Enu[600_000]), Picture(2, new Enu[3])]);

        Assert.Equal(2, (int)Assert.Single(Data(page)["pictures"].AsArray())["id"]);
        Assert.Contains("no room for the sets of these vehicles: 1.", page);
    }

    [Fact]
    public void Five_hundred_restless_flights_fit_in_three_megabytes_and_chart_the_worst()
    {
        FleetPlan fleet = City(500, seed: 1);
        VehicleResult[] flown = [.. fleet.Vehicles.Select(vehicle => Flown(vehicle, timeS => 4 * Math.Sin(timeS)))];
        flown[321] = flown[321] with { MaxErrorM = 20 };
        string page = Report.ForFlight(fleet, Flights.Result(flown));

        Assert.InRange(Encoding.UTF8.GetByteCount(page), 0, 3 << 20);
        Assert.Equal(500, Data(page)["vehicles"].AsArray().Count);
        Assert.Equal(12, page.Split("<figure>").Length - 1);
        Assert.Contains("id=\"true-322\"", page);
    }

    private static PlannedUnicycle Eastward(int id, PlanningMethod method, double northM, double arriveByS = 0) =>
        Fly(id, method, Paper, new Enu(-0.7, northM), new Enu(0.7, northM), 0.1, arriveByS);

    private static FleetPlan City(int count, int seed)
    {
        var random = new Random(seed);
        Enu Place() => 5000 * new Enu(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        return InSquare(
            2500, 10, [.. Enumerable.Range(1, count)
                .Select(id => Fly(id, PlanningMethod.Tracking, Courier, Place(), Place(), 20, -5 * id))]);
    }

    private static VehicleResult Flown(PlannedVehicle vehicle, Func<double, double> northM) => new()
    {
        Id = vehicle.Task.Id,
        Outcome = "arrived",
        GuaranteeHeld = true,
        InsideTube = true,
        MaxErrorM = 0.01,
        MaxColumnErrorM = 0,
        MaxHeightErrorM = 0,
        MaxTrackingErrorM = 0,
        TouchdownS = vehicle.Plan.ArriveS,
        Disarmed = true,
        Truth = [.. Enumerable.Range(1, 300)
            .Select(i => double.Lerp(vehicle.Plan.DepartS, ((UnicyclePlan)vehicle.Plan).Path.EndS, i / 300.0))
            .Select(timeS => new TimedPosition(timeS, vehicle.Plan.PositionAtM(timeS) + new Enu(0, northM(timeS))))],
        Estimates = [],
        Events = [],
    };

    private static SetPicture Picture(int id, Enu[] ringM) =>
        new(id, [new SetFrame(0, new Shape([ringM]), new Shape([]))]) { CellM = 0.025, Headings = null, SpeedMps = 1, RadiusM = 0 };

    private static Shape Decode(JsonNode rings, double unitM) => new([.. Rows(rings).Select(steps =>
    {
        Enu atM = default;
        return steps.Chunk(2).Select(step => atM += unitM * new Enu(step[0], step[1])).ToArray();
    })]);
}
