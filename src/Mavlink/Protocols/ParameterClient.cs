using System.Text;

namespace SafePath.Mavlink;

/// <summary>Reads or sets one parameter at a time. PX4 does not answer an unknown name or a wrong type, so those time out.</summary>
public sealed class ParameterClient(IMessageSender sender, Address target, RetryPolicy? policy = null)
{
    private const int MaxNameLength = 16;

    private ParameterValue? _wanted;
    private Retries _retries;

    /// <summary>Refused means that the autopilot kept reporting another value than the one set.</summary>
    public RequestState State { get; private set; }

    public string Name { get; private set; } = "";

    /// <summary>What the autopilot last reported for <see cref="Name"/>.</summary>
    public ParameterValue? Value { get; private set; }

    public void StartRead(string name, TimeSpan now) => Start(name, null, now);

    public void StartSet(string name, ParameterValue value, TimeSpan now) => Start(name, value, now);

    public void Handle(Frame frame)
    {
        if (State == RequestState.Pending && frame.Sender == target && frame.TryRead(out ParamValue reply) && reply.Name == Name)
        {
            // Another value may be a late answer to an earlier request, so it is a refusal only once the retries are spent.
            Value = reply.Value;
            State = _wanted is null || _wanted == Value ? RequestState.Succeeded : RequestState.Pending;
        }
    }

    public void Update(TimeSpan now)
    {
        if (State != RequestState.Pending || !_retries.IsDue(now))
        {
            return;
        }

        if (_retries.TryAgain(now))
        {
            Send();
        }
        else
        {
            State = Value is null ? RequestState.TimedOut : RequestState.Refused;
        }
    }

    private void Start(string name, ParameterValue? wanted, TimeSpan now)
    {
        if (name.Length is 0 or > MaxNameLength || !Ascii.IsValid(name))
        {
            throw new ArgumentException($"'{name}' is no parameter name, which has 1 to {MaxNameLength} ASCII characters.", nameof(name));
        }

        (Name, _wanted, Value, State) = (name, wanted, null, RequestState.Pending);
        _retries = new Retries(policy ?? RetryPolicy.Default, now);
        Send();
    }

    private void Send()
    {
        if (_wanted is { } value)
        {
            sender.Send(new ParamSet(value.Bits, target.System, target.Component, Name, value.Type));
        }
        else
        {
            sender.Send(new ParamRequestRead(Index: -1, target.System, target.Component, Name));
        }
    }
}
