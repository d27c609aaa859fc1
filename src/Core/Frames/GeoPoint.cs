namespace SafePath.Core.Frames;

/// <summary>A WGS84 position, with its altitude above mean sea level.</summary>
public readonly record struct GeoPoint(double LatDeg, double LonDeg, double AmslM);
