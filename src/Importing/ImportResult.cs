using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Scenarios;

namespace SafePath.Precompute.Importing;

/// <summary>An imported scenario, which is known to read back from its file.</summary>
public sealed class ImportResult
{
    private readonly string _text;
    private readonly IReadOnlyList<string> _inputs;

    internal ImportResult(Scenario scenario, IReadOnlyList<string> inputs)
    {
        const string Source = "The imported scenario";
        (_text, _inputs) = (ScenarioFile.Format(scenario, scenario.Schemas), inputs);
        Scenario = _text.Length <= InputFile.MaxBytes
            ? ScenarioFile.Parse(_text, Source)
            : throw new InputException($"{Source} would be larger than {InputFile.MaxBytes >> 20} MiB, the limit. Import fewer files.");
    }

    public Scenario Scenario { get; }

    /// <summary>The missions' navigation items that have a position, each counted once, and the waypoints of a scenario added to.</summary>
    public int Waypoints { get; internal init; }

    /// <summary>The inclusion fences and keep-in shapes that the area was made from.</summary>
    public int KeepIn { get; internal init; }

    /// <summary>What is not flown, or not as the files have it, and what was assumed.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Replaces nothing but an earlier scenario, and no file that was imported.</summary>
    public void Save(string path)
    {
        if (File.Exists(path) && new FileInfo(Target(path)).Length > 0)
        {
            if (_inputs.FirstOrDefault(input => Target(input) == Target(path)) is { } lost)
            {
                throw new InputException($"{lost}: the output would replace this input. Name another file.");
            }
        }

        ScenarioFile.RequireReplaceable(path);
        AtomicFile.WriteText(path, _text);
    }

    /// <summary>The path with every link in it followed, a folder's too.</summary>
    private static string Target(string path)
    {
        var file = new FileInfo(path);
        string full = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file.FullName;
        return Path.GetDirectoryName(full) is { } folder ? Path.Join(Target(folder), Path.GetFileName(full)) : full;
    }
}
