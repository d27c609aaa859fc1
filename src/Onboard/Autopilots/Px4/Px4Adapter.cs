using SafePath.Core.Profiles;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>A PX4 multicopter, flown in Offboard mode.</summary>
internal sealed class Px4Adapter : IAutopilot
{
    private readonly Px4Commander _commander;
    private readonly StreamSetup _streams;
    private readonly Action<bool, string> _say;
    private (Px4Parameters? Parameters, MulticopterProfile? Profile) _judged;
    private string? _complaint;

    /// <param name="ownsLink">Nothing else reads the link, so the streams that are not needed may be stopped.</param>
    /// <param name="say">Given whether it is an alarm, and a text that fits a MAVLink status text.</param>
    public Px4Adapter(IMessageSender sender, Address autopilot, bool ownsLink, Action<bool, string> say)
    {
        (Telemetry, _commander, _say) = (new Px4Telemetry(sender, autopilot), new Px4Commander(sender, autopilot), say);
        _streams = new StreamSetup(sender, autopilot, ownsLink);
    }

    /// <summary>
    /// PX4 wants a second of setpoints before Offboard, confirms at 1 Hz, and spools up for a second. Its take-off ramp reaches hover
    /// thrust after 1.35 s, and it can take ten seconds to detect a landing. <see cref="ParameterRules"/> holds PX4 to these.
    /// </summary>
    public static AutopilotTiming Timing { get; } = new(
        StreamLeadS: 6.5, GuidedLeadS: 5.3, ArmLeadS: 3.5, LastArmLeadS: 2.2, RampLeadS: 1.2, LandDetectionS: 20,
        SetpointTimeoutS: ParameterRules.SetpointTimeoutS);

    public Px4Telemetry Telemetry { get; }

    public bool HasSetUpStreams => _streams.IsDone;

    public void Handle(Frame frame, TimeSpan now)
    {
        Telemetry.Handle(frame, now);
        _commander.Handle(frame, now);
        _streams.Handle(frame, now);
    }

    public Observation Observe(TimeSpan now) => Telemetry.Observe(now);

    public void Send(in FlightCommand command, TimeSpan now) => _commander.Send(command, Telemetry.Origin, now);

    public void Update(TimeSpan now, in AutopilotState state, VehicleProfile? profile) =>
        Update(now, state, profile?.ControlPeriodS ?? Companion.DefaultControlPeriodS, profile as MulticopterProfile);

    public void Update(TimeSpan now, in AutopilotState state, double controlPeriodS, MulticopterProfile? profile = null)
    {
        Telemetry.Update(now);
        _streams.Update(now, state, controlPeriodS, Telemetry.LacksReports(now));
        Complain(Telemetry.Parameters, profile);
    }

    /// <summary>The checks have no room for a parameter's name, so the first that is in the way is announced.</summary>
    private void Complain(Px4Parameters parameters, MulticopterProfile? profile)
    {
        if ((ReferenceEquals(parameters, _judged.Parameters) && ReferenceEquals(profile, _judged.Profile)) || !parameters.IsComplete)
        {
            return;
        }

        _judged = (parameters, profile);
        string? complaint = parameters.Lacking is { } name
            ? $"{Telemetry.Firmware ?? "The firmware"} lacks {name}"
            : parameters.FirstUnfit(profile);
        if (complaint is not null && complaint != _complaint)
        {
            _say(parameters.Lacking is not null, complaint);
        }

        _complaint = complaint;
    }
}
