namespace SafePath.Core.Frames;

/// <summary>A vector in one autopilot's local north-east-down frame. The member that holds it names the unit.</summary>
public readonly record struct Ned(double North, double East, double Down);
