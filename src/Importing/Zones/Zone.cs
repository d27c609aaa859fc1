using SafePath.Core.Files;

namespace SafePath.Importing.Zones;

/// <summary>What a zone's height counts from.</summary>
internal enum Datum
{
    Ground,
    Sea,
    Ellipsoid,
}

/// <param name="FallM">How far under that height a sloping top comes.</param>
internal readonly record struct Level(double HeightM, Datum Above, double FallM = 0);

/// <summary>A zone as its file has it: rings or a circle, in degrees.</summary>
internal sealed record Zone(Place Place, string Name)
{
    /// <summary>The outline, then the holes. Edges are straight in latitude and longitude, as in GeoJSON and PX4.</summary>
    public IReadOnlyList<IReadOnlyList<LatLon>> Rings { get; init; } = [];

    public Circle? Circle { get; init; }

    public bool KeepIn { get; init; }

    /// <summary>An autopilot may be enforcing it too.</summary>
    public bool IsFence { get; private init; }

    /// <summary>Its authority allows flight in it, so it can only serve as keep-in.</summary>
    public bool IsUnrestricted { get; init; }

    /// <summary>The space under a keep-in zone, of which there is none if that reaches the ground.</summary>
    public bool IsUnderside { get; private init; }

    public Level? Floor { get; init; }

    public Level? Ceiling { get; init; }

    public LatLon Middle => Circle?.Centre ?? Chart.Middle(Rings[0], Place);

    public static Zone Fence(Place place, bool keepIn) => Named(place, null) with { KeepIn = keepIn, IsFence = true };

    public static Zone Named(Place place, string? name) => new(place, Spelling.Excerpt(name ?? string.Empty, 200) is [_, ..] own
        ? own
        : Spelling.Excerpt($"{Path.GetFileNameWithoutExtension(place.Source)} {place.Kind} {place.Label}", 200));

    /// <summary>The area has no holes and no heights, so those of a keep-in zone become keep-out zones.</summary>
    public IEnumerable<Zone> Outside()
    {
        foreach (IReadOnlyList<LatLon> hole in Rings.Skip(1))
        {
            yield return new Zone(Place, $"hole in {Name}") { Rings = [hole] };
        }

        var whole = new Zone(Place, Name) { Rings = [.. Rings.Take(1)], Circle = Circle };
        if (Ceiling is var (topM, above, fallM))
        {
            yield return whole with { Name = $"above {Name}", Floor = new Level(topM - fallM, above) };
        }

        if (Floor is not null)
        {
            yield return whole with { Name = $"below {Name}", Ceiling = Floor, IsUnderside = true };
        }
    }
}
