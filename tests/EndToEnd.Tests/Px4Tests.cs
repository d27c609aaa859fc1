using Xunit.Abstractions;

namespace SafePath.EndToEnd.Tests;

public class Px4Tests(Demo demo, ITestOutputHelper output) : IClassFixture<Demo>
{
    [Px4Fact]
    public void On_real_PX4_the_crossing_keeps_its_tubes_in_reversing_wind_with_half_the_error_of_PX4s_own_loop()
    {
        Ran table = Fly("table"), autopilot = Fly("autopilot");

        Assert.Equal((0, "pass", "px4"), (table.ExitCode, table.Text("verdict"), table.Text("autopilot")));
        Assert.Equal(("built-in", "gps", "rtk"), (table.Text("physics"), table.Text("clock"), table.Text("gps")));
        Assert.InRange(table.Json.GetProperty("maxClockErrorS").GetDouble(), 0, 0.02);
        Assert.All(table.Vehicles, vehicle => Assert.True(vehicle.GetProperty("guaranteeHeld").GetBoolean()));
        Assert.All(table.Vehicles.Concat(autopilot.Vehicles), vehicle =>
            Assert.Equal(("arrived", true), (vehicle.GetProperty("outcome").GetString(), vehicle.GetProperty("disarmed").GetBoolean())));
        Assert.InRange(TrackingErrorM(table), 0.1, TrackingErrorM(autopilot) / 2);
    }

    private static double TrackingErrorM(Ran ran) => ran.Vehicles.Max(vehicle => vehicle.GetProperty("maxTrackingErrorM").GetDouble());

    private Ran Fly(string controller)
    {
        using var folder = new TempFolder();
        Ran ran = Ran.Safepath(
            "sitl", demo.Plans, "-o", folder.Root, "--px4", Px4FactAttribute.BuildDir,
            "--wind", "reversing", "--controller", controller, "--json");
        output.WriteLine(ran.Output);
        return ran;
    }
}
