using SafePath.Core.Plans;
using SafePath.Core.Protocol;

namespace SafePath.Sitl.Judging;

/// <summary>What was recorded of one vehicle. Only the first two members come from the simulator, and only they can earn a pass.</summary>
internal sealed record FlightRecord(
    IReadOnlyList<TimedPosition> Truth,
    bool Disarmed,
    FlightOutcome Outcome,
    bool GuaranteeHeld,
    IReadOnlyList<TimedPosition> Estimates,
    IReadOnlyList<(double TimeS, string Text)> Events);
