using System.Runtime.Versioning;

namespace SafePath.EndToEnd.Tests;

/// <summary>sitl --onboard. Its flights take real time, so they are in tools/packaging/test.</summary>
[Collection(nameof(Alone))]
public sealed class OnboardProgramTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [LinuxFact]
    [SupportedOSPlatform("linux")]
    public void A_program_is_given_a_terminal_at_the_rate_asked_and_is_quoted_if_it_ends()
    {
        string program = _folder["my onboard"];
        File.WriteAllText(program, "#!/bin/sh\necho \"$@\"\nexit 3\n");
        Assert.Equal((2, true), Fly("is no program", "--onboard", program));
        File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Assert.Equal((1, true), Fly("Leave out --fault or --onboard", "--onboard", program, "--fault", "link-loss"));
        Assert.Equal((2, true), Fly("--baud needs --onboard", "--baud", "460800"));

        Ran ran = Ran.Safepath("sitl", demo.Plans, "-o", _folder["out"], "--onboard", program, "--baud", "460800");

        Assert.Equal(1, ran.ExitCode);
        Assert.Contains("ended with exit code 3", ran.Error);
        Assert.Matches(@"--config none --link serial:///dev/pts/\d+:460800 --system-id \d", ran.Error);
    }

    private (int ExitCode, bool Said) Fly(string message, params string[] options)
    {
        Ran ran = Ran.Safepath(["sitl", demo.Plans, "-o", _folder["out"], .. options]);
        return (ran.ExitCode, ran.Error.Contains(message, StringComparison.Ordinal));
    }
}
