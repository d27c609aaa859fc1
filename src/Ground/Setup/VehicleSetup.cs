using SafePath.Core.Profiles;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots.Px4;

namespace SafePath.Ground.Setup;

/// <summary>A parameter that preflight would refuse, and the value that it would take.</summary>
internal sealed record ParameterChange(string Name, ParameterValue Old, ParameterValue Fit, string Why)
{
    /// <summary>The autopilot has reported the new value back.</summary>
    public bool IsWritten { get; set; }
}

/// <summary>Reads one autopilot's parameters by the service's own rules, and writes the unfit ones when told to.</summary>
/// <param name="spacing">Between two requests.</param>
/// <param name="profile">Without one, the limits on tilt and speed are not judged, and the usual envelope is assumed.</param>
internal sealed class VehicleSetup(IMessageSender link, byte id, TimeSpan spacing, MulticopterProfile? profile)
{
    /// <summary>A write needs a heartbeat younger than this that shows the vehicle disarmed.</summary>
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(1.5);

    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    private readonly ParameterReader _reader = new(link, Address.Autopilot(id), spacing);
    private readonly ParameterClient _writer = new(link, Address.Autopilot(id), new RetryPolicy(TimeSpan.FromSeconds(0.7), 10));
    private readonly CommandClient _versionRequest = new(link, Address.Autopilot(id));
    private readonly Queue<ParameterChange> _toWrite = [];
    private (Heartbeat Message, TimeSpan At) _heartbeat;
    private TimeSpan? _answeredAt;
    private bool _isWriting;

    public byte Id => id;

    public string? Firmware { get; private set; }

    /// <summary>Null until all are read.</summary>
    public Px4Parameters? Parameters { get; private set; }

    public IReadOnlyList<ParameterChange> Changes { get; private set; } = [];

    /// <summary>Why the work on this vehicle was given up, to follow "Vehicle 3".</summary>
    public string? Problem { get; private set; }

    public bool IsArmed => _heartbeat.Message.IsArmed;

    public bool IsBusy => Problem is null && (Parameters is null || _toWrite.Count > 0 || _versionRequest.State == RequestState.Pending);

    public bool IsFit => Problem is null && Parameters is { Lacking: null } && Changes.All(change => change.IsWritten);

    public void Apply() => Changes.ToList().ForEach(_toWrite.Enqueue);

    public void Handle(Frame frame, TimeSpan now)
    {
        _writer.Handle(frame);
        if (frame.TryRead(out Heartbeat heartbeat))
        {
            _heartbeat = (heartbeat, now);
        }
        else if (frame.TryRead(out ParamValue value) && _answeredAt is not null)
        {
            _reader.Take(value, now);
            _answeredAt = now;
        }
        else if (frame.TryRead(out AutopilotVersion version))
        {
            Firmware = $"PX4 {version.Release()}";
            _versionRequest.Cancel();
        }
    }

    public void Update(TimeSpan now)
    {
        if (!IsBusy)
        {
            return;
        }

        _versionRequest.Update(now);
        if (!Px4Telemetry.IsPx4Multicopter(_heartbeat.Message))
        {
            Problem = "is not a PX4 multicopter.";
        }
        else if (now - _heartbeat.At > LongestSilence)
        {
            Problem = "fell silent.";
        }
        else if (Parameters is null)
        {
            Read(now);
        }
        else if (_toWrite.TryPeek(out ParameterChange? change))
        {
            Write(change, now);
        }
    }

    private void Read(TimeSpan now)
    {
        _answeredAt ??= now;

        if (Firmware is null && _versionRequest.State == RequestState.Idle)
        {
            _versionRequest.Start(Commands.RequestMessage(AutopilotVersion.Info.Id), now);
        }

        _reader.Update(now);
        if (_reader.Values is { IsComplete: true } values)
        {
            Parameters = values;
            Changes = [.. values.UnfitFor(profile).Select(rule => ChangeOf(rule, values[rule.Name].Value.GetValueOrDefault()))];
        }
        else if (now - _answeredAt > LongestSilence)
        {
            Problem = "is heard, and does not answer requests for its parameters.";
        }
    }

    private ParameterChange ChangeOf(ParameterRule rule, ParameterValue old)
    {
        double fit = rule.FitFor(profile);
        return new ParameterChange(
            rule.Name, old, old.Type == ParameterType.Whole32 ? ParameterValue.Whole((int)fit) : ParameterValue.Real((float)fit), rule.Why);
    }

    private void Write(ParameterChange change, TimeSpan now)
    {
        if (_isWriting && _writer.State == RequestState.Succeeded)
        {
            (_toWrite.Dequeue().IsWritten, _isWriting) = (true, false);
        }
        else if (_isWriting && _writer.State != RequestState.Pending)
        {
            Problem = _writer.Value is { } kept
                ? $"kept {change.Name} at {kept}."
                : $"did not confirm {change.Name}, which may have been written all the same.";
        }
        else if (IsArmed)
        {
            Problem = "is armed, so nothing more was written. Disarm it.";
        }
        else if (now - _heartbeat.At <= Fresh && _isWriting)
        {
            _writer.Update(now);
        }
        else if (now - _heartbeat.At <= Fresh)
        {
            _isWriting = true;
            _writer.StartSet(change.Name, change.Fit, now);
        }
    }
}
