using System.Diagnostics;
using System.Globalization;

namespace SafePath.Sitl.Px4;

/// <summary>
/// A program that does not outlive this one, however this one ends. A small shell supervises it and holds a pipe from here:
/// when that closes, on disposal or on our death, the program gets SIGTERM and, five seconds later, SIGKILL. Not for Windows.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    // The command arrives as arguments and is never parsed by the shell.
    private const string Supervisor = """
        log=$1; shift
        exec 3<&0 2>/dev/null
        "$@" </dev/null 3<&- >"$log" 2>&1 &
        child=$!
        trap '' INT HUP TERM QUIT PIPE
        (
            read -r _ <&3
            kill "$child"
            for tenth in $(seq 50); do sleep 0.1; done
            kill -9 "$child"
        ) >/dev/null &
        guard=$!
        echo "$child"
        wait "$child"
        code=$?
        kill -9 "$guard"
        wait "$guard"
        exit "$code"
        """;

    private readonly Process _supervisor;
    private int? _finalExitCode;

    /// <param name="program">A path, or a name on the PATH. If there is none such, the exit code is 127.</param>
    /// <param name="arguments">Passed as they are.</param>
    /// <param name="workDir">Must exist.</param>
    /// <param name="logPath">Receives standard output and standard error.</param>
    /// <param name="environment">Added to ours; a null value removes the variable.</param>
    public ChildProcess(
        string program, IEnumerable<string> arguments, string workDir, string logPath,
        IReadOnlyDictionary<string, string?>? environment = null)
    {
        LogPath = Path.GetFullPath(logPath);
        File.WriteAllBytes(LogPath, []);
        var start = new ProcessStartInfo("/bin/sh", ["-c", Supervisor, "safepath-supervisor", LogPath, program, .. arguments])
        {
            WorkingDirectory = workDir,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string?>())
        {
            start.Environment[name] = value;
        }

        _supervisor = Process.Start(start)!;
        var id = _supervisor.StandardOutput.ReadLine() ?? throw new IOException($"Cannot start {program}.");
        Id = int.Parse(id, CultureInfo.InvariantCulture);
    }

    public int Id { get; }

    public string LogPath { get; }

    /// <summary>Null while it runs; 128 plus the signal's number if a signal ended it.</summary>
    public int? ExitCode => _finalExitCode ?? (_supervisor.HasExited ? _supervisor.ExitCode : null);

    public bool WaitForExit(TimeSpan timeout) => _finalExitCode is not null || _supervisor.WaitForExit(timeout);

    /// <summary>The end of its output, for an error message.</summary>
    public string LogTail(int lines = 8) => string.Join('\n', File.ReadLines(LogPath).TakeLast(lines));

    /// <summary>Ends it by SIGKILL, with no chance to tidy up.</summary>
    public void Kill()
    {
        try
        {
            using Process? program = ExitCode is null ? Process.GetProcessById(Id) : null;
            program?.Kill();
        }
        catch (ArgumentException)
        {
            // It has just ended by itself.
        }

        Dispose();
    }

    /// <summary>Stops the program and waits until it has gone.</summary>
    public void Dispose()
    {
        if (_finalExitCode is null)
        {
            _supervisor.StandardInput.Close();
            _supervisor.WaitForExit();
            _finalExitCode = _supervisor.ExitCode;
            _supervisor.Dispose();
        }
    }
}
