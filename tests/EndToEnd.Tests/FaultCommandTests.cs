using System.Text.Json;

namespace SafePath.EndToEnd.Tests;

public sealed class FaultCommandTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_answer_keeps_its_verdict_and_adds_the_fault_the_loss_and_the_response()
    {
        Ran ran = Fly("--fault", "gps-loss", "--json");
        JsonElement fault = ran.Json.GetProperty("fault"), injected = fault.GetProperty("injected")[0], hit = ran.Vehicles[0];

        Assert.Equal((1, "fail", true), (ran.ExitCode, ran.Text("verdict"), fault.GetProperty("respondedAsRequired").GetBoolean()));
        Assert.Equal(("gps-loss", "cruise"), (injected.GetProperty("name").GetString(), injected.GetProperty("phase").GetString()));
        Assert.Equal("landed-early", hit.GetProperty("outcome").GetString());
        Assert.Equal("gps-lost", hit.GetProperty("guaranteeLostCause").GetString());
        Assert.InRange(hit.GetProperty("guaranteeLostS").GetDouble() - injected.GetProperty("atS").GetDouble(), 0, 0.5);
        Assert.Equal(3, ran.Json.GetProperty("outcomes").GetProperty("arrived").GetInt32());
    }

    [Fact]
    public void A_stop_of_any_vehicle_at_any_instant_is_answered_with_its_margin()
    {
        string[] fault = ["--fault", "abort", "--fault-vehicle", "2", "--fault-at", "-40"];

        Ran ran = Fly([.. fault, "--json"]);

        JsonElement answer = ran.Json.GetProperty("fault"), stop = ran.Vehicles[1].GetProperty("stop");
        JsonElement judged = answer.GetProperty("stops").EnumerateArray().Single();
        Assert.Equal((true, true), (answer.GetProperty("failSafe").GetBoolean(), stop.GetProperty("inReserve").GetBoolean()));
        Assert.InRange(stop.GetProperty("fromS").GetDouble(), -40, -39.4);
        Assert.Equal(("planned", 2), (judged.GetProperty("kind").GetString(), judged.GetProperty("vehicle").GetInt32()));
        Assert.True(judged.GetProperty("minMarginM").GetDouble() > 0);
        Assert.Empty(answer.GetProperty("separationLosses").EnumerateArray());
        Assert.Contains("Planned stops: 1 of 1 inside the reserve.", Fly(fault).Output);
    }

    [Theory]
    [InlineData("--fault-vehicle", "7", "Its ids are 1, 2, 3, 4.")]
    [InlineData("--fault-at", "40", "s of plan time")]
    [InlineData("--fault-at", "soon", "must be a number")]
    public void A_wrong_vehicle_or_instant_is_bad_input(string option, string value, string why)
    {
        Ran ran = Fly("--fault", "abort", option, value);

        Assert.Equal(2, ran.ExitCode);
        Assert.Contains(why, ran.Error);
    }

    [Fact]
    public void One_random_run_is_flown_unless_more_are_asked_for() => Assert.Equal(1, Fly("--fault", "random", "--json").Number("runs"));

    [Fact]
    public void An_unknown_fault_is_bad_input_and_the_known_ones_are_listed()
    {
        Ran ran = Fly("--fault", "gps");

        Assert.Equal(2, ran.ExitCode);
        Assert.Contains("gps-loss", ran.Error);
    }

    private Ran Fly(params string[] more) => Ran.Safepath(["sitl", demo.Plans, "-o", _folder.Root, .. more]);
}
