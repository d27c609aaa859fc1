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
