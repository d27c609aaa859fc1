using SafePath.Mavlink;
using SafePath.Onboard.Autopilots.Px4;

namespace SafePath.Onboard.Autopilots;

/// <summary>Picks the adapter by the first heartbeat, and keeps it: no later frame can change the adapter under a flight.</summary>
/// <param name="ownsLink">Nothing else reads the link.</param>
/// <param name="say">Given whether it is an alarm, and a text that fits a MAVLink status text.</param>
internal sealed class AutopilotSelector(
    IMessageSender sender, Address autopilot, bool ownsLink, ISimulatedModel? simulated, Action<bool, string> say)
{
    private bool _hasChosen;

    /// <summary>PX4's is also the one that reports a vehicle for which there is none.</summary>
    public IAutopilot Adapter { get; private set; } = new Px4Adapter(sender, autopilot, ownsLink, say);

    public void Handle(Frame frame, TimeSpan now)
    {
        if (!_hasChosen && frame.Sender == autopilot && frame.TryRead(out Heartbeat heartbeat))
        {
            _hasChosen = true;
            Adapter = simulated?.AdapterFor(heartbeat, sender, autopilot) ?? Adapter;
        }

        Adapter.Handle(frame, now);
    }
}
