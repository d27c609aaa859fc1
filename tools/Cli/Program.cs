using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime.InteropServices;
using SafePath.Cli.Commands;

namespace SafePath.Cli;

internal static class Program
{
    public static int Run(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        var terminal = new Terminal(output, error, cancellation);
        var root = new RootCommand("Tracking error bounds, fleet plans and simulated flights for PX4 multicopters.")
        {
            terminal.Json,
            DemoCommand.Create(terminal),
            ImportCommand.Create(terminal),
            SetupCommand.Create(terminal),
            PadsCommand.Create(terminal),
            BoundCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            PlanCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ExportCommand.Create(terminal),
            SitlCommand.Create(terminal),
            KeygenCommand.Create(terminal),
            UploadCommand.Create(terminal),
            StatusCommand.Create(terminal),
            StartCommand.Create(terminal),
            AbortCommand.Create(terminal),
            ReportCommand.Create(terminal),
            ConsoleCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            IdentifyCommand.Create(terminal),
        };

        // With response files on, a path that begins with @ would be read as a list of arguments.
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is not System.CommandLine.Invocation.ParseErrorAction)
        {
            return parsed.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }

        CommandResult command = parsed.CommandResult;
        string help = command.Command == root ? "safepath --help" : $"safepath {command.Command.Name} --help";
        return terminal.Fail(
            args.Contains("--json"), Terminal.BadInput, $"{string.Join('\n', parsed.Errors.Select(e => e.Message))}\nSee \"{help}\".");
    }

    private static int Main(string[] args)
    {
        using var stopping = new CancellationTokenSource();

        // The first signal lets the command clean up; a second one ends the process. A closed terminal may send two.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel |= !stopping.IsCancellationRequested || signal.Signal == PosixSignal.SIGHUP;
            stopping.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
        return Run(args, Console.Out, Console.Error, stopping.Token);
    }
}
