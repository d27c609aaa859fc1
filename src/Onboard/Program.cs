using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using SafePath.Core;
using SafePath.Onboard.Hosting;

namespace SafePath.Onboard;

internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        if (args.Contains("--help") || args.Contains("-h"))
        {
            Console.WriteLine(OnboardOptions.Usage);
            return 0;
        }

        OnboardOptions options;
        try
        {
            options = OnboardOptions.Parse(args);
        }
        catch (InputException error)
        {
            await Console.Error.WriteLineAsync($"{error.Message}\n\n{OnboardOptions.Usage}");
            return 2;
        }

        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Logging.AddFilter("Microsoft", LogLevel.Warning).AddSimpleConsole(console => console.SingleLine = true);

        // A reader that stops reading must not stall the flight loop.
        builder.Services.Configure<ConsoleLoggerOptions>(console => console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite);
        builder.Services.AddSystemd().AddSingleton(options).AddSingleton<OnboardService>();
        builder.Services.AddHostedService(services => services.GetRequiredService<OnboardService>());
        IHost host = builder.Build();
        var service = host.Services.GetRequiredService<OnboardService>();
        await host.RunAsync();
        return service.Failed ? 1 : 0;
    }
}
