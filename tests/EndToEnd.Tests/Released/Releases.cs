using System.Diagnostics;

namespace SafePath.EndToEnd.Tests.Released;

/// <summary>The folders of tests/released, each of which holds what one release wrote and offered.</summary>
internal static class Releases
{
    public static string Root { get; } = Path.Combine(Repository.Root, "tests", "released");

    public static string[] Names { get; } = [.. Directory.GetDirectories(Root).Select(Path.GetFileName).Order()];

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>As "cdf274c/plans/hop".</summary>
    public static TheoryData<string> Entries(string folder) => [.. Names
        .SelectMany(name => Directory.GetFileSystemEntries(PathOf(name, folder)))
        .Select(path => Path.GetRelativePath(Root, path))
        .Order()];

    /// <summary>Fails for each line of a release's list that is gone. Today's list is left beside the tests, for .ci/release.</summary>
    public static void AssertKept(string list, IEnumerable<string> today)
    {
        string[] lines = [.. today.Distinct().Order(StringComparer.Ordinal)];
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, list), lines);
        string[] gone = Gone(list, lines);
        Assert.True(gone.Length == 0, $"Released, and now gone:\n{string.Join('\n', gone)}");
    }

    public static string[] Gone(string list, IEnumerable<string> today) =>
        [.. Names.SelectMany(name => File.ReadLines(PathOf(name, list)).Except(today).Select(line => $"{name}: {line}"))];

    public static Ran Onboard(params string[] args) => Dotnet([Path.Combine(AppContext.BaseDirectory, "safepath-onboard.dll"), .. args]);

    public static Ran Dotnet(params string[] args)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using var process = Process.Start(
            new ProcessStartInfo(dotnet, args) { RedirectStandardOutput = true, RedirectStandardError = true });
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Ran(process.ExitCode, output, error.Result);
    }
}
