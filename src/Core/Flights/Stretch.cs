using SafePath.Core.Frames;

namespace SafePath.Core.Flights;

/// <summary>One estimate, in the autopilot's own frame and time.</summary>
public readonly record struct MeasuredState(double TimeS, Enu PositionM, Enu VelocityMps);

/// <summary>A horizontal acceleration that was asked for, and held until the next.</summary>
/// <param name="TimeS">The sample time of the newest estimate that its sender had, plus how long it had had it.</param>
/// <param name="UpM">The height asked for with it, if any.</param>
public readonly record struct AccelCommand(double TimeS, Enu AccelMps2, double? UpM = null);

/// <summary>An unbroken piece of flight under acceleration commands. In each list the times never fall.</summary>
public sealed record Stretch(IReadOnlyList<MeasuredState> States, IReadOnlyList<AccelCommand> Commands);
