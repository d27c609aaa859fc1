using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning;

/// <summary>A circle in the horizontal plane.</summary>
internal readonly record struct Disc(Enu CentreM, double RadiusM);
