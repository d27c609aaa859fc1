namespace SafePath.Sitl.Px4;

/// <summary>Small libraries to preload into a child process. Whoever built PX4 has a compiler, so they are built on the spot.</summary>
internal static class Preload
{
    /// <summary>The wall clock is an hour ahead, or behind, while the working folder holds a file of that name.</summary>
    private const string WallClockSource = """
        #include <sys/syscall.h>
        #include <time.h>
        #include <unistd.h>

        int clock_gettime(clockid_t clock, struct timespec *now)
        {
            int result = syscall(SYS_clock_gettime, clock, now);
            if (result == 0 && (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE))
                now->tv_sec += access("ahead", F_OK) == 0 ? 3600 : access("behind", F_OK) == 0 ? -3600 : 0;
            return result;
        }

        """;

    /// <summary>The environment for a process in this folder whose wall clock can be stepped. The host's is left alone.</summary>
    public static Dictionary<string, string?> SteppableClock(string folder)
    {
        Build(folder, "wall-clock", WallClockSource, "Stepping the service's wall clock");
        return new() { ["LD_PRELOAD"] = "./wall-clock.so" };
    }

    public static void StepClock(string folder, bool backwards) =>
        File.WriteAllBytes(Path.Combine(folder, backwards ? "behind" : "ahead"), []);

    /// <exception cref="Px4Exception">There is no working C compiler.</exception>
    public static void Build(string folder, string name, string source, string purpose)
    {
        File.WriteAllText(Path.Combine(folder, $"{name}.c"), source);
        using var compiler = new ChildProcess(
            "cc", ["-shared", "-fPIC", "-o", $"{name}.so", $"{name}.c"], folder, Path.Combine(folder, "cc.log"));
        if (!compiler.WaitForExit(TimeSpan.FromMinutes(1)) || compiler.ExitCode != 0)
        {
            throw new Px4Exception($"{purpose} needs the C compiler 'cc', which failed:\n{compiler.LogTail()}");
        }
    }
}
