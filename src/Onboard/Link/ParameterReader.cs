using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Link;

/// <summary>
/// Reads the parameters that preflight checks, and writes none. On the ground it reads them over and over, since a broadcast of a
/// change can be lost. In flight it only listens.
/// </summary>
internal sealed class ParameterReader(IMessageSender sender, Address autopilot)
{
    private static readonly TimeSpan Spacing = TimeSpan.FromSeconds(0.05);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan RefreshAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TrustedFor = TimeSpan.FromSeconds(3);

    private readonly (TimeSpan ReadAt, TimeSpan DueAt)[] _times = new (TimeSpan, TimeSpan)[ParameterRules.Count];
    private double?[] _values = new double?[ParameterRules.Count];
    private TimeSpan _askAt;

    /// <summary>In the order of the checks. A change makes a new list.</summary>
    public IReadOnlyList<double?> Values => _values;

    public void Forget() => _values = new double?[ParameterRules.Count];

    public void Take(in ParamValue reply, TimeSpan now)
    {
        for (int i = 0; i < _times.Length; i++)
        {
            if (reply.Name == Name(i))
            {
                _times[i] = (now, now + RefreshAfter);
                Set(i, reply.Value.Number);
            }
        }
    }

    /// <summary>For a disarmed PX4.</summary>
    public void Update(TimeSpan now)
    {
        if (now < _askAt)
        {
            return;
        }

        _askAt = now + Spacing;
        int next = 0;
        for (int i = 0; i < _times.Length; i++)
        {
            Set(i, now - _times[i].ReadAt > TrustedFor ? null : _values[i]);
            next = _times[i].DueAt < _times[next].DueAt ? i : next;
        }

        if (now >= _times[next].DueAt)
        {
            _times[next].DueAt = now + RetryAfter;
            sender.Send(new ParamRequestRead(Index: -1, autopilot.System, autopilot.Component, Name(next)));
        }
    }

    private static string Name(int index) => CheckInfo.Of(ParameterRules.First + (byte)index).Name;

    private void Set(int index, double? value)
    {
        if (!Nullable.Equals(_values[index], value))
        {
            _values = [.. _values];
            _values[index] = value;
        }
    }
}
