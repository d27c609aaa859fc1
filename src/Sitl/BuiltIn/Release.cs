namespace SafePath.Sitl.BuiltIn;

/// <summary>How one release of PX4 differs from the others, as read in its source.</summary>
/// <param name="Name">For the command line.</param>
/// <param name="Minor">Of the version; the April snapshot lies between two.</param>
/// <param name="Version">As AUTOPILOT_VERSION packs it.</param>
internal sealed record Release(BuiltInFirmware Firmware, string Name, double Minor, uint Version)
{
    public static IReadOnlyList<Release> All { get; } =
    [
        new(BuiltInFirmware.Px4V117, "1.17", 17, 0x0111_00FF),
        new(BuiltInFirmware.Px4V114, "1.14", 14, 0x010E_04FF),
        new(BuiltInFirmware.Px4V115, "1.15", 15, 0x010F_04FF),
        new(BuiltInFirmware.Px4V116, "1.16", 16, 0x0110_02FF),
        new(BuiltInFirmware.Px4V118, "1.18", 18, 0x0112_0080),
        new(BuiltInFirmware.Px4April2026, "2026-04", 17.5, 0x0111_0040),
    ];

    /// <summary>Otherwise the target of a TIMESYNC reply is whatever lay on the stack.</summary>
    public bool AddressesTimesync => Minor > 17;

    /// <summary>Otherwise GPS_RAW_INT has the time since boot.</summary>
    public bool StampsGpsInUtc => Minor > 17;

    /// <summary>The receiver's delay is a parameter of the sensor, and no longer of the estimator.</summary>
    public bool HasSensorDelay => Minor > 17;

    public bool HasCurrentMode => Minor >= 16;

    public bool AnswersModeTwice => Minor >= 16;

    /// <summary>Otherwise Land brakes, and then flies back to where it began.</summary>
    public bool LandsAhead => Minor >= 16;

    /// <summary>Land begins with the vehicle's acceleration, and sheds it only at the limit on jerk. Earlier it began with none.</summary>
    public bool KeepsAcceleration => Minor > 17;

    public static Release Of(BuiltInFirmware firmware) => All.Single(release => release.Firmware == firmware);
}
