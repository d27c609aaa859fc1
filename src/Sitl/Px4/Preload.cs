using System.IO.MemoryMappedFiles;

namespace SafePath.Sitl.Px4;

/// <summary>Small libraries to preload into a child process. Whoever built PX4 has a compiler, so they are built on the spot.</summary>
internal static class Preload
{
    // PX4 has no setting for the address that it listens on.
    private const string LoopbackSource = """
        #include <netinet/in.h>
        #include <sys/syscall.h>
        #include <unistd.h>

        /* Preloaded into PX4, so that its IPv4 sockets listen on loopback only. */
        int bind(int socket, const struct sockaddr *address, socklen_t length)
        {
            if (address->sa_family != AF_INET) return syscall(SYS_bind, socket, address, length);
            struct sockaddr_in local = *(const struct sockaddr_in *)address;
            local.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
            return syscall(SYS_bind, socket, &local, sizeof local);
        }

        """;

    /// <summary>A board's wall clock runs with its boot clock. SITL's is the host's, which lockstep would leave minutes behind.</summary>
    private const string SharedClockSource = """
        #include <fcntl.h>
        #include <sys/mman.h>
        #include <time.h>

        static const volatile long long *unix_us = MAP_FAILED;

        __attribute__((constructor)) static void share(void)
        {
            int file = open("wall-clock", O_RDONLY);
            unix_us = mmap(0, sizeof *unix_us, PROT_READ, MAP_SHARED, file, 0);
            close(file);
        }

        int clock_gettime(clockid_t clock, struct timespec *now)
        {
            if (clock != CLOCK_REALTIME || unix_us == MAP_FAILED) return syscall(SYS_clock_gettime, clock, now);
            long long us = *unix_us;
            *now = (struct timespec){ us / 1000000, us % 1000000 * 1000 };
            return 0;
        }

        """;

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

    /// <summary>Builds the library for a PX4 in this folder, and gives its path from there.</summary>
    /// <param name="sharedWallClock">Its wall clock is the one from <see cref="ShareWallClock"/>.</param>
    public static string ForPx4(string folder, bool sharedWallClock)
    {
        Build(folder, "px4", LoopbackSource + (sharedWallClock ? SharedClockSource : ""), "Keeping PX4 off the network");
        return "./px4.so";
    }

    /// <summary>Holds the microseconds since 1970 that a PX4 in this folder reads as its wall clock. They begin at 0.</summary>
    public static MemoryMappedViewAccessor ShareWallClock(string folder)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, "wall-clock");
        using var file = MemoryMappedFile.CreateFromFile(path, FileMode.Create, null, sizeof(long));
        return file.CreateViewAccessor();
    }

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
