using SafePath.Core;
using SafePath.Mavlink;

namespace SafePath.Ground.Pads;

/// <summary>Measures a fleet's pads at one time. It only listens, so it needs no plan, no key and no onboard service.</summary>
/// <param name="span">How long each position is averaged over.</param>
internal sealed class PadSurvey(IEnumerable<int> ids, TimeSpan span)
{
    private readonly PadWatch[] _watches = [.. ids.Select(id => new PadWatch(id, span))];

    public void Handle(Frame frame, TimeSpan now)
    {
        Address sender = frame.Sender;
        Array.Find(_watches, watch => sender == Address.Autopilot((byte)watch.Id))?.Handle(frame, now);
    }

    public bool IsDone(TimeSpan now) => _watches.All(watch => watch.Obstacle(now) is null);

    /// <param name="linkFaults">Told beside the vehicles that could not be measured.</param>
    /// <exception cref="RefusalException">Names each such vehicle.</exception>
    public MeasuredPad[] Finish(TimeSpan now, IEnumerable<string> linkFaults)
    {
        string[] obstacles =
            [.. _watches.Select(watch => watch.Obstacle(now) is { } why ? $"Vehicle {watch.Id} {why}" : null).OfType<string>()];
        return obstacles.Length == 0
            ? Array.ConvertAll(_watches, watch => watch.Measure())
            : throw new RefusalException(string.Join('\n', [.. linkFaults, .. obstacles, "Nothing was written."]));
    }
}
