using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>A pilot's sticks as PX4 sees them. They can take the vehicle over, but steer nothing here.</summary>
internal sealed class Sticks(SimulatedClock clock)
{
    private const double LostAfterS = 0.5;

    /// <summary>Of 1000 for a full deflection. PX4 has a threshold on the filtered rate instead.</summary>
    private const int LeastMove = 100;

    private (ManualControl Position, long AtUs)? _last;

    public bool ArePresent => _last is { AtUs: var atUs } && clock.SecondsSince(atUs) < LostAfterS;

    /// <summary>True if they have moved.</summary>
    public bool Receive(in ManualControl now)
    {
        var moved = ArePresent && _last is { Position: var before }
            && Math.Max(Math.Abs(now.Pitch - before.Pitch), Math.Abs(now.Roll - before.Roll)) >= LeastMove;
        _last = (now, clock.BootUs);
        return moved;
    }
}
