namespace SafePath.Core.Files;

/// <summary>
/// The header keys that each format version added, from version 1 on. The first release ignores keys that it does not know, so only a
/// higher version keeps it from flying part of a plan. A released version's list therefore never grows.
/// </summary>
internal static class HeaderKeys
{
    public static string[][] Plan { get; } =
    [
        [
            "vehicleId", "origin", "model", "tableId", "fleetStartS", "tubeRadiusM", "start",
            "columnRadiusM", "tubeHalfHeightM", "startUpM", "trackFromS", "cruiseFromS", "cruiseUntilS", "trackUntilS", "waypointTimesS",
            "method", "departS", "startAngleRad", "heightM", "legs",
        ],
        ["handOverM", "slopes"],
    ];

    public static string[][] Table { get; } =
    [
        [
            "profile", "boundM", "levelM", "smoothLevelM", "metresPerCount",
            "firmLevelM", "smoothGains", "firmGains", "positionM", "velocityMps", "accelMps2",
            "positionNodes", "velocityNodes", "accelNodes",
            "gainPerS", "aimM", "aheadM", "leftM", "angleRad", "aheadNodes", "leftNodes", "angleNodes",
        ],
    ];

    public static string[][] Record { get; } = [[]];
}
