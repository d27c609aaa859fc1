using System.Diagnostics;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Tests.Px4;

public sealed class ChildProcessTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [LinuxFact]
    public void Arguments_and_environment_arrive_as_text_and_output_and_exit_code_come_back()
    {
        const string Text = "a b; $(touch x) '\"*";
        using var child = new ChildProcess(
            "sh", ["-c", "echo \"$0\"; echo \"$WORD\" >&2; exit 3", Text], _folder.Root, _folder["a log"],
            new Dictionary<string, string> { ["WORD"] = Text });

        Assert.True(child.WaitForExit(Patience));
        Assert.Equal((3, $"{Text}\n{Text}"), (child.ExitCode, child.LogTail()));
    }

    [LinuxFact]
    public void A_missing_program_is_named_in_the_log()
    {
        using var child = new ChildProcess(_folder["absent"], [], _folder.Root, _folder["log"]);

        Assert.True(child.WaitForExit(Patience));
        Assert.Equal(127, child.ExitCode);
        Assert.Contains("absent", child.LogTail(), StringComparison.Ordinal);
    }

    [LinuxFact]
    public void Disposal_asks_the_program_to_stop()
    {
        var child = new ChildProcess("sleep", ["600"], _folder.Root, _folder["log"]);
        Assert.Null(child.ExitCode);

        child.Dispose();

        Assert.Equal((128 + 15, false), (child.ExitCode, Directory.Exists($"/proc/{child.Id}")));
    }

    [LinuxFact]
    public void A_program_that_will_not_stop_is_killed()
    {
        var child = new ChildProcess("sh", ["-c", "trap '' TERM; echo deaf; exec sleep 600"], _folder.Root, _folder["log"]);
        Assert.True(SpinWait.SpinUntil(() => child.LogTail() == "deaf", Patience));

        child.Dispose();

        Assert.Equal(128 + 9, child.ExitCode);
    }

    [LinuxFact]
    public void A_program_killed_from_outside_shows_as_ended()
    {
        using var child = new ChildProcess("sleep", ["600"], _folder.Root, _folder["log"]);
        using var process = Process.GetProcessById(child.Id);

        process.Kill();

        Assert.True(child.WaitForExit(Patience));
        Assert.Equal(128 + 9, child.ExitCode);
    }
}
