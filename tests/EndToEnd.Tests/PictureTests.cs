namespace SafePath.EndToEnd.Tests;

public sealed class PictureTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_demos_plan_shows_the_set_of_every_multicopter()
    {
        string page = File.ReadAllText(Path.Combine(demo.Plans, "report.html"));

        Assert.Equal(4, page.Split("a point that may move in any direction").Length - 1);
    }

    [Fact]
    public void An_unknown_vehicle_to_show_is_bad_input_before_anything_is_planned()
    {
        Ran ran = Ran.Safepath("plan", Repository.Example("paper.scenario.json"), "-o", _folder["plans"], "--show", "1", "--show", "9");

        Assert.Equal(2, ran.ExitCode);
        Assert.StartsWith("--show is \"9\"", ran.Error);
        Assert.False(Directory.Exists(_folder["plans"]));
    }
}
