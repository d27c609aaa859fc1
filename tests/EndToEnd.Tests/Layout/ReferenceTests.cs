using System.Xml.Linq;

namespace SafePath.EndToEnd.Tests.Layout;

/// <summary>Holds the projects to the layout in docs/develop/architecture.md.</summary>
public class ReferenceTests
{
    /// <summary>All that each project may reach, directly or through others.</summary>
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["Core"] = [],
        ["Mavlink"] = [],
        ["Onboard"] = ["Core", "Mavlink"],
        ["Checking"] = ["Core"],
        ["Importing"] = ["Core"],
        ["Precompute"] = ["Core", "Checking", "Importing"],
        ["Ground"] = ["Core", "Mavlink", "Onboard", "Checking"],
        ["Sitl"] = ["Core", "Mavlink", "Onboard", "Checking", "Ground"],
    };

    private static string Sources => Path.Combine(Repository.Root, "src");

    [Fact]
    public void No_project_reaches_one_that_the_layout_forbids() => Assert.Empty(Breaches(Sources));

    [Theory]
    [InlineData("""<ProjectReference Include="..\Precompute\Precompute.csproj" />""", "Checking reaches Precompute")]
    [InlineData("""<Reference Include="SafePath.Precompute" />""", "Checking reaches SafePath.Precompute")]
    [InlineData("""<Compile Include="../Precompute/Planning/*.cs" />""", "Checking reaches ../Precompute/Planning/*.cs")]
    public void A_reference_or_a_linked_file_that_it_forbids_is_named(string item, string breach)
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["Checking"]);
        Directory.CreateDirectory(folder["Extra"]);
        File.WriteAllText(folder["Checking/Checking.csproj"], $"<Project><ItemGroup>{item}</ItemGroup></Project>");
        File.WriteAllText(folder["Extra/Extra.csproj"], "<Project />");

        Assert.Equal([breach, "Extra has no place in the layout"], Breaches(folder.Root));
    }

    [Fact]
    public void What_a_project_may_reach_includes_all_that_those_may_reach() => Assert.All(
        Allowed, project => Assert.Empty(project.Value.SelectMany(below => Allowed[below]).Except(project.Value)));

    private static IEnumerable<string> Breaches(string sources) =>
        Directory.GetDirectories(sources).SelectMany(folder => Directory.GetFiles(folder, "*.csproj")).Order().SelectMany(path =>
            Allowed.TryGetValue(Name(path), out string[] allowed)
                ? Reached(path).Except(allowed).Select(other => $"{Name(path)} reaches {other}")
                : [$"{Name(path)} has no place in the layout"]);

    private static IEnumerable<string> Reached(string project) =>
        from item in XDocument.Load(project).Descendants()
        let included = item.Attribute("Include")?.Value
        where included is not null && item.Name.LocalName is "ProjectReference" or "Reference" or "Compile"
        select item.Name.LocalName == "ProjectReference" ? Name(included) : included;

    private static string Name(string path) => Path.GetFileNameWithoutExtension(path.Replace('\\', '/'));
}
