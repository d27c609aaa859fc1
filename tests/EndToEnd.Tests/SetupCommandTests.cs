namespace SafePath.EndToEnd.Tests;

public sealed class SetupCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Default_parameters_are_listed_and_written_only_with_apply_once_the_old_ones_are_saved()
    {
        Assert.Equal(0, Ran.Safepath("plan", Repository.Example("hop.scenario.json"), "-o", _folder["plans"], "--show", "none").ExitCode);
        using Running sitl = Running.LiveSitl(_folder["plans"], _folder, "--default-parameters");
        string[] setup = ["setup", "--vehicle", "1", "--wait", "60", .. sitl.Command("status").SkipWhile(word => word != "--link").Take(2)];
        File.WriteAllText(_folder["file"], "");

        Ran unsaved = Ran.Safepath([.. setup, "--apply", "--backup", _folder["file"]]), listed = Ran.Safepath(setup);
        Ran applied = Ran.Safepath([.. setup, "--apply", "--backup", _folder["old"], "--json"]);

        Assert.Equal((2, 1, 0), (unsaved.ExitCode, listed.ExitCode, applied.ExitCode));
        Assert.Contains("Vehicle 1 (PX4 1.17.0) has parameters that preflight would refuse", listed.Output);
        Assert.Contains("COM_RC_OVERRIDE is 1; set it to 3.", listed.Output);
        Assert.Contains("1\t1\tCOM_RC_OVERRIDE\t1\t6", File.ReadAllLines(applied.Vehicles[0].GetProperty("backup").GetString()));
        sitl.Insist("upload");
        sitl.Insist("status");
    }

    [Fact]
    public void With_no_autopilot_on_the_link_that_is_the_answer()
    {
        Ran ran = Ran.Safepath("setup", "--wait", "1", "--link", $"udpin://127.0.0.1:{Running.FreeUdpPort()}");

        Assert.Equal(1, ran.ExitCode);
        Assert.Contains("No autopilot is heard", ran.Error);
    }
}
