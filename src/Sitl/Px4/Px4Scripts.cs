using SafePath.Core.Frames;

namespace SafePath.Sitl.Px4;

/// <summary>The two parts of its start-up that every release of PX4 looks for on the PATH, where ours come before its own.</summary>
internal static class Px4Scripts
{
    /// <summary>Appears in the working folder when the start-up has ended.</summary>
    public const string BootedFile = "booted";

    /// <summary>Is empty if SIH has no wind.</summary>
    public const string WindFile = "sih-wind";

    /// <summary>PX4's default for the port of a radio.</summary>
    private const int RadioBytesPerS = 1200;

    /// <summary>Sets the parameters, before any module has read them, and starts the simulator.</summary>
    /// <param name="simulatorPort">Null for SIH.</param>
    public static string Simulator(Px4Settings settings, int? simulatorPort)
    {
        (string Name, double Value)[] parameters =
        [
            ("MAV_SYS_ID", settings.SystemId),

            // No ulog, by either of its names, and no search for vibrations. Both only cost time.
            ("SDLOG_MODE", -1), ("SDLOG_BACKEND", 0), ("IMU_GYRO_FFT_EN", 0),
            .. settings.Parameters,
        ];
        return $"trap ': > {BootedFile}' EXIT\n"
            + string.Concat(parameters.Select(parameter => Set(parameter.Name, parameter.Value)))
            + (simulatorPort is { } port ? BuiltInPhysics(port, settings.Imus) : Sih(settings));
    }

    public static string Links(Px4Ports ports, int onboardBytesPerS, bool sih)
    {
        string companion = Link(ports.Companion, $"-r {onboardBytesPerS} -m onboard -f");

        // Streams go out in this order. SYSTEM_TIME is due on every pass, so it directly precedes each truth message.
        string truth = sih
            ? Link(
                ports.Truth, "-r 400000 -m custom", ("HEARTBEAT", 10), ("SYS_STATUS", 2), ("EXTENDED_SYS_STATE", 10),
                ("SYSTEM_TIME", 500), ("HIL_STATE_QUATERNION", 50))
            : Link(ports.Truth, "-r 1000 -m custom", ("HEARTBEAT", 10), ("SYS_STATUS", 2));

        // Without a mode a link is in Normal, as a radio's is. The start-up ends with "replay", and would fail in a build without it.
        return "uxrce_dds_client stop >/dev/null 2>&1\nalias replay=true\n"
            + companion + Link(ports.Ground, $"-r {RadioBytesPerS} -f") + truth;
    }

    /// <summary>A release that lacks the parameter says so in its log, and goes on.</summary>
    private static string Set(string name, double value) => FormattableString.Invariant($"param set {name} {value:R}\n");

    // PX4's own script for this interface would shorten the delay that it assumes of GPS.
    private static string BuiltInPhysics(int port, int imus) =>
        Set("IMU_INTEG_RATE", 250) + Set("EKF2_MULTI_IMU", imus > 1 ? imus : 0) + Set("SENS_IMU_MODE", imus > 1 ? 0 : 1)
        + $"simulator_mavlink start -t 127.0.0.1 {port}\n";

    // Older releases keep the home in whole ten-millionths of a degree, which shows in the form of the default.
    private static string Sih(Px4Settings settings)
    {
        GeoPoint home = Px4Launcher.Home(settings);
        return "case \"$(param show -q SIH_LOC_LAT0)\" in\n*.*)\n"
            + Set("SIH_LOC_LAT0", home.LatDeg) + Set("SIH_LOC_LON0", home.LonDeg)
            + ";;\n*)\n"
            + Set("SIH_LOC_LAT0", Math.Round(1e7 * home.LatDeg)) + Set("SIH_LOC_LON0", Math.Round(1e7 * home.LonDeg))
            + ";;\nesac\n"
            + Set("SIH_LOC_H0", home.AmslM)
            + Set("SIH_KDV", settings.DragPerS) // Per kilogram, and the vehicle weighs one.
            + $"param show -q SIH_WIND_N 2>/dev/null | grep '^[-0-9]' > {WindFile}\n"
            + ". \"${R}etc/init.d-posix/px4-rc.simulator\"\n";
    }

    private static string Link(PortPair pair, string options, params (string Message, double Hz)[] streams) =>
        $"mavlink start -u {pair.Px4} -o {pair.Peer} {options}\n"
        + string.Concat(streams.Select(s => FormattableString.Invariant($"mavlink stream -u {pair.Px4} -s {s.Message} -r {s.Hz}\n")));
}
