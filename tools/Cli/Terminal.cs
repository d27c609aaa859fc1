using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using SafePath.Core;

namespace SafePath.Cli;

/// <summary>A command's result, for a program and for a person.</summary>
internal sealed record Answer(bool Yes, JsonObject Json, IEnumerable<string> Lines);

/// <summary>Prints answers on standard output, and progress and errors on standard error, and chooses the exit code.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, CancellationToken cancellation)
{
    public const int BadInput = 2;

    private const int No = 1;
    private const int Interrupted = 130;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly TextWriter _error = TextWriter.Synchronized(error);
    private readonly List<IDisposable> _kept = [];
    private bool _hasPrintedJson;

    public Option<bool> Json { get; } = new("--json") { Description = "Print the result as one JSON object.", Recursive = true };

    public CancellationToken Cancellation => cancellation;

    /// <summary>Lengths and times to a millionth of their unit, since the whole of a flight may be a metre and a second.</summary>
    public static double? Rounded(double? value) => value is { } number ? Math.Round(number, 6) + 0.0 : null;

    /// <summary>As <see cref="Rounded"/>, for a separation, which must never look wider than it is.</summary>
    public static double? RoundedDown(double? value) =>
        value is { } number ? Math.Round(number, 6, MidpointRounding.ToNegativeInfinity) + 0.0 : null;

    public static JsonArray List(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    public static string Format(JsonObject json) => json.ToJsonString(Indented);

    public void Progress(string text) => _error.WriteLine($"[{_clock.Elapsed.TotalSeconds,5:0.0} s] {Printable(text)}");

    public void KeepUntilAnswered(IDisposable resource) => _kept.Add(resource);

    public Command Define(Command command, Func<ParseResult, Answer> run)
    {
        command.SetAction(parsed => Execute(parsed.GetValue(Json), () => run(parsed)));
        return command;
    }

    /// <summary>For a command that goes on running. This is its one JSON object, so how it ends is told on standard error.</summary>
    public void Announce(ParseResult parsed, Answer answer) => Print(parsed.GetValue(Json), answer);

    public int Fail(bool json, int exitCode, string message)
    {
        _error.WriteLine(Printable(message));
        if (json && !_hasPrintedJson)
        {
            output.WriteLine(Format(new JsonObject { ["error"] = message }));
        }

        return exitCode;
    }

    /// <summary>Names from users' files must not drive the terminal.</summary>
    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));

    private void Print(bool json, Answer answer)
    {
        TextWriter to = _hasPrintedJson ? _error : output;
        to.WriteLine(json && !_hasPrintedJson ? Format(answer.Json) : Printable(string.Join('\n', answer.Lines)));
        _hasPrintedJson = json;
        output.Flush();
    }

    private int Execute(bool json, Func<Answer> run)
    {
        try
        {
            Answer answer = run();
            Print(json, answer);
            return answer.Yes ? 0 : No;
        }
        catch (Exception thrown) when (Classify(thrown) is var (exitCode, message))
        {
            return Fail(json, exitCode, message);
        }
        finally
        {
            _kept.ForEach(resource => resource.Dispose());
        }
    }

    private (int ExitCode, string Message)? Classify(Exception thrown) => thrown switch
    {
        // Ctrl-C also reaches child processes, whose death is then no failure of theirs.
        _ when cancellation.IsCancellationRequested => (Interrupted, "Interrupted."),
        AggregateException { InnerException: { } first } => Classify(first),
        RefusalException => (No, thrown.Message),
        InputException or IOException or UnauthorizedAccessException => (BadInput, thrown.Message),
        _ => null,
    };
}
