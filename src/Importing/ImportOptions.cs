namespace SafePath.Precompute.Importing;

/// <summary>What missions and zone files do not say, or say wrongly.</summary>
public sealed record ImportOptions
{
    /// <summary>
    /// The multicopter profile of each imported mission. Unless a file has that name, "quad" and "gps" take the example of that name.
    /// Null takes the example quad's.
    /// </summary>
    public string? ProfilePath { get; init; }

    /// <summary>Null takes it from the scenario among the files, or else from the first home that has an altitude.</summary>
    public double? GroundAmslM { get; init; }

    /// <summary>Null takes it from the scenario among the files, or else 5 m.</summary>
    public double? SeparationM { get; init; }

    /// <summary>A MAVLink system id for each mission, in order. Empty takes the lowest that are free.</summary>
    public IReadOnlyList<int> Ids { get; init; } = [];

    /// <summary>A pad for each mission, in order. Empty takes their home positions.</summary>
    public IReadOnlyList<(double LatDeg, double LonDeg)> Homes { get; init; } = [];

    /// <summary>GeoJSON or KML files whose polygons the fleet must stay inside.</summary>
    public IReadOnlyList<string> KeepInPaths { get; init; } = [];

    /// <summary>Whether the missions get an example's profile, and not one of the user's own.</summary>
    public bool UsesExampleProfile => ProfilePath is null || (ProfilePath is "quad" or "gps" && !File.Exists(ProfilePath));
}
