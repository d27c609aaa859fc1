using SafePath.Mavlink;

namespace SafePath.Onboard.Link;

/// <summary>
/// Drops what a step sends once that step has lasted too long. The flight core sees a stall only between two steps,
/// and a setpoint held up inside one could reach the autopilot after its failsafe has begun.
/// </summary>
/// <param name="clock">Monotonic.</param>
internal sealed class PromptLink(ILink link, Func<TimeSpan> clock) : ILink
{
    /// <summary>The core's last word comes half a second into a silence, so this one still comes before its time-out.</summary>
    private static readonly TimeSpan LongestStep = TimeSpan.FromSeconds(0.3);

    private TimeSpan? _beganAt;

    /// <summary>Gives the step's time.</summary>
    public TimeSpan BeginStep() => (_beganAt = clock()).Value;

    public bool Send(ReadOnlySpan<byte> bytes) => !(clock() - _beganAt > LongestStep) && link.Send(bytes);

    public int Receive(Span<byte> buffer) => link.Receive(buffer);

    public bool WaitForData(TimeSpan timeout) => link.WaitForData(timeout);

    public void Dispose() => link.Dispose();
}
