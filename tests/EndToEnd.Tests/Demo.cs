using System.Text.Json;

namespace SafePath.EndToEnd.Tests;

internal sealed record Ran(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public JsonElement[] Vehicles => [.. Json.GetProperty("vehicles").EnumerateArray()];

    public static Ran Safepath(params string[] args)
    {
        using StringWriter output = new(), error = new();
        return new Ran(Cli.Program.Run(args, output, error, CancellationToken.None), output.ToString(), error.ToString());
    }

    public double Number(string key) => Json.GetProperty(key).GetDouble();

    public string Text(string key) => Json.GetProperty(key).GetString();
}

/// <summary>One run of the demo, whose files the tests share.</summary>
public sealed class Demo
{
    private static readonly Lazy<(string Folder, Ran Result)> Once = new(Run);

    public string Folder { get; } = Once.Value.Folder;

    public string Plans => Path.Combine(Folder, "plan");

    public string Table => Directory.GetFiles(Plans, "*.sptable").Single();

    internal Ran Result { get; } = Once.Value.Result;

    private static (string, Ran) Run()
    {
        var root = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => root.Dispose();
        string folder = root["a folder; with $odd 'name'"];
        return (folder, Ran.Safepath("demo", "-o", folder, "--json"));
    }
}
