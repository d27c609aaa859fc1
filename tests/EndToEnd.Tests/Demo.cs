using System.Text.Json;

// Some flights are in real time, and must not compete with other tests for the processor.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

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
public sealed class Demo : IDisposable
{
    private readonly TempFolder _folder = new();

    public Demo() => Result = Ran.Safepath("demo", "-o", Folder, "--json");

    public string Folder => _folder["a folder; with $odd 'name'"];

    public string Plans => Path.Combine(Folder, "plan");

    public string Table => Directory.GetFiles(Plans, "*.sptable").Single();

    internal Ran Result { get; }

    public void Dispose() => _folder.Dispose();
}

[CollectionDefinition(nameof(Demo))]
public sealed class SharesDemo : ICollectionFixture<Demo>;
