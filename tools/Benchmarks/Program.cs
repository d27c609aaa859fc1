using System.Text.Json.Nodes;
using SafePath.Benchmarks.Service;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.Benchmarks;

/// <summary>Runs one benchmark, and prints one JSON object.</summary>
internal static class Program
{
    private const string Usage = $"""
        Usage: {Air3DBenchmark.Usage}
          | chain SCENARIO | paper [--method M] | city [--vehicles N] | depots [--vehicles N] | head-on | service PROGRAM [--hours N]
          | {FleetBenchmark.Usage}
        """;

    private static int Main(string[] args)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("safepath-benchmark-");
        try
        {
            JsonObject result = args switch
            {
                ["chain", var path] => ChainBenchmark.Run(ScenarioFile.Load(path), scratch.FullName),
                ["city", .. var options] => CityBenchmark.Run(Cities.Extended(Example("city"), Vehicles(options)), scratch.FullName),
                ["depots", .. var options] => CityBenchmark.Run(Cities.WithDepots(Example("city"), Vehicles(options)), scratch.FullName),
                ["fleet", var path, var program, .. var options] =>
                    FleetBenchmark.Run(path, program, new Arguments(options, Usage), scratch.FullName),
                ["air3d", .. var options] => Air3DBenchmark.Run(options),
                ["paper", .. var options] => PaperBenchmark.Run(Example("paper"), Method(options)),
                ["head-on"] => HeadOnBenchmark.Run(Example("paper")),
                ["service", var program, .. var options] => ServiceBenchmark.Run(program, Example("hop"), Hours(options), scratch.FullName),
                _ => throw new InputException(Usage),
            };
            Console.WriteLine(result.ToJsonString());
            return 0;
        }
        catch (Exception error) when (error is InputException or RefusalException)
        {
            Console.Error.WriteLine(error.Message);
            return error is InputException ? 2 : 1;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static Scenario Example(string name) => ScenarioFile.Load(Path.Combine(AppContext.BaseDirectory, $"{name}.scenario.json"));

    private static int Hours(string[] options) => Only(options, given => given.Integer("--hours", 10, 0, 1000));

    private static int Vehicles(string[] options) => Only(options, given => given.Integer("--vehicles", 50, 1, 100_000));

    private static string Method(string[] options) => Only(options, given => given.Choice("--method", [.. PlanningMethods.Names]));

    private static T Only<T>(string[] options, Func<Arguments, T> read)
    {
        var given = new Arguments(options, Usage);
        T value = read(given);
        given.RequireAllRead();
        return value;
    }
}
