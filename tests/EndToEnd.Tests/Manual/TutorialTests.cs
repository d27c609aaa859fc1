using System.Globalization;
using System.Text.RegularExpressions;

namespace SafePath.EndToEnd.Tests.Manual;

[Collection(nameof(Alone))]
public partial class TutorialTests
{
    [Fact]
    public void Each_command_prints_what_the_page_shows()
    {
        using var tutorial = new Tutorial();

        Assert.Equal(["import", "plan", "sitl"], Tutorial.Steps.Select(step => step.Command.Split(' ')[1]).Distinct());
        foreach (var (command, shown) in Tutorial.Steps)
        {
            Ran ran = Tutorial.Run(command);

            Assert.True(Agree(shown, ran.Output), $"{command} printed:\n{ran.Output}\n{ran.Error}");
            Assert.Equal(shown.StartsWith("FAIL", StringComparison.Ordinal) ? 1 : 0, ran.ExitCode);
        }

        Assert.Contains("Pass", File.ReadAllText(tutorial.Folder["flight/report.html"]));
    }

    [Fact]
    public void The_alias_names_the_program_that_the_build_makes()
    {
        var built = new DirectoryInfo(AppContext.BaseDirectory);
        string program = Path.GetFileName(typeof(Cli.Program).Assembly.Location);

        Assert.Equal(
            $"dotnet build -c Release tools/Cli\nalias safepath=\"dotnet '$PWD/tools/Cli/bin/Release/{built.Name}/{program}'\"",
            Tutorial.Blocks[0].Text);
        Assert.True(File.Exists(Path.Combine(Repository.Root, "tools", "Cli", "bin", built.Parent.Name, built.Name, program)));
    }

    [Theory]
    [InlineData("1  arrived  0.74 m  held", true)]
    [InlineData("1 arrived 0.76 m held", false)]
    [InlineData("1 arrived -0.73 m held", false)]
    [InlineData("2 arrived 0.73 m held", false)]
    [InlineData("1 arrived 0.73 m NOT HELD", false)]
    [InlineData("1 arrived 0.73 m held\nDEFECT", false)]
    [InlineData("", false)]
    public void Only_the_spacing_and_a_last_digit_may_differ(string printed, bool agrees) =>
        Assert.Equal(agrees, Agree("1 arrived 0.73 m held", printed));

    /// <summary>Another platform may round sines differently, so a figure may be off by one in its last digit.</summary>
    private static bool Agree(string shown, string printed) =>
        Words(shown).SequenceEqual(Words(printed))
        && Figure().Matches(shown).Zip(Figure().Matches(printed)).All(pair =>
            Math.Abs(Value(pair.First) - Value(pair.Second)) < 1.5 * Math.Pow(10, -pair.First.Groups[1].Length));

    private static string[] Words(string text) => Figure().Replace(text, "#").Split((char[])null, StringSplitOptions.RemoveEmptyEntries);

    private static double Value(Match figure) => double.Parse(figure.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"-?\d+\.(\d+)")]
    private static partial Regex Figure();
}
