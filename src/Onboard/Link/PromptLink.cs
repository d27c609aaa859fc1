using SafePath.Mavlink;

namespace SafePath.Onboard.Link;

/// <summary>
/// Drops what a step sends once that step has lasted too long. The flight core sees a stall only between two steps,
/// and a setpoint held up inside one could reach the autopilot after its failsafe has begun.
/// </summary>
/// <param name="clock">Monotonic.</param>
internal sealed class PromptLink(ILink link, Func<TimeSpan> clock) : ILink
{
    /// <summary>After this, what the step has heard is too old to command on.</summary>
    private static readonly TimeSpan LongestStep = TimeSpan.FromSeconds(0.3);

    private TimeSpan _deadline = TimeSpan.MaxValue;

    /// <summary>Gives the step's time.</summary>
    public TimeSpan BeginStep()
    {
        TimeSpan now = clock();
        _deadline = now + LongestStep;
        return now;
    }

    /// <summary>It holds for the rest of the step too, since the answer to a later request would vouch for a dropped setpoint.</summary>
    public void EndStepBy(TimeSpan deadline) => _deadline = deadline < _deadline ? deadline : _deadline;

    public bool Send(ReadOnlySpan<byte> bytes) => clock() <= _deadline && link.Send(bytes);

    public int Receive(Span<byte> buffer) => link.Receive(buffer);

    public bool WaitForData(TimeSpan timeout) => link.WaitForData(timeout);

    public void Dispose() => link.Dispose();
}
