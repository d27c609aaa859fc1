using SafePath.Core.Frames;

namespace SafePath.Sitl.Px4;

/// <summary>Prepares a working folder and starts an unmodified PX4 in it.</summary>
internal static class Px4Launcher
{
    private const string SihQuadrotor = "10040";
    private const string ExternalQuadrotor = "10016";

    /// <exception cref="Px4Exception">It is not the build folder of a PX4 SITL that can be used here.</exception>
    public static void CheckBuild(string buildDir, PhysicsKind physics)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new Px4Exception("Flights on real PX4 need Linux. The built-in simulator runs anywhere.");
        }

        var (number, name) = physics == PhysicsKind.Sih
            ? (SihQuadrotor, "SIH quadrotor airframe")
            : (ExternalQuadrotor, "airframe none_iris");
        var airframes = Path.Combine(buildDir, "etc", "init.d-posix", "airframes");
        var missing = !Directory.Exists(buildDir) ? "it does not exist"
            : !File.Exists(Path.Combine(buildDir, "bin", "px4")) ? "it has no bin/px4"
            : !Directory.Exists(airframes) || !Directory.EnumerateFiles(airframes, number + "_*").Any() ? $"it has no {name}"
            : null;
        if (missing is not null)
        {
            throw new Px4Exception(
                $"'{buildDir}' is not the build folder of a PX4 SITL: {missing}. Look for build/px4_sitl_default in PX4's sources.");
        }
    }

    /// <summary>SIH keeps its home in 32-bit floats, so this is the nearest place that it can stand.</summary>
    public static GeoPoint Home(Px4Settings settings)
    {
        var wanted = new ScenarioFrame(settings.Origin).ToGeo(settings.PadM);
        return new GeoPoint((float)wanted.LatDeg, (float)wanted.LonDeg, (float)wanted.AmslM);
    }

    /// <param name="simulatorPort">Null for SIH.</param>
    public static ChildProcess Start(Px4Settings settings, Px4Ports ports, int? simulatorPort)
    {
        var (build, work) = (Path.GetFullPath(settings.BuildDir), Path.GetFullPath(settings.WorkDir));
        Directory.CreateDirectory(Path.Combine(work, "rc"));
        bool sih = simulatorPort is null;
        File.WriteAllText(Path.Combine(work, "rc", "px4-rc.simulator"), Px4Scripts.Simulator(settings, simulatorPort));
        File.WriteAllText(Path.Combine(work, "rc", "px4-rc.mavlink"), Px4Scripts.Links(ports, settings.OnboardBytesPerS, sih));
        string preload = Preload.ForPx4(work, sharedWallClock: !sih);

        // An earlier run's parameters, its last wind among them, would carry over.
        File.Delete(Path.Combine(work, "parameters.bson"));
        File.Delete(Path.Combine(work, "parameters_backup.bson"));
        File.Delete(Path.Combine(work, Px4Scripts.BootedFile));

        // The environment is emptied because PX4 obeys any PX4_ variable. Its scripts and the loader split paths at spaces
        // and colons, so they are never told the working folder's real name.
        string[] arguments =
        [
            "-i", "PATH=./rc:/usr/local/bin:/usr/bin:/bin", $"LD_PRELOAD={preload}", "PWD=/proc/self/cwd",
            $"PX4_SYS_AUTOSTART={(sih ? SihQuadrotor : ExternalQuadrotor)}",
            Path.Combine(build, "bin", "px4"), "-d", "-i", $"{ports.Instance}", "-w", work, Path.Combine(build, "etc"),
        ];
        return new ChildProcess("env", arguments, work, Path.Combine(work, "px4.log"));
    }

    /// <summary>Removes what a stopped PX4 leaves behind, and its links into the build folder.</summary>
    public static void CleanUp(Px4Settings settings, Px4Ports ports)
    {
        File.Delete($"/tmp/px4-sock-{ports.Instance}");
        File.Delete($"/tmp/px4_lock-{ports.Instance}");
        foreach (var name in (string[])["etc", "test_data"])
        {
            if (new FileInfo(Path.Combine(settings.WorkDir, name)) is { LinkTarget: not null } link)
            {
                link.Delete();
            }
        }
    }
}
