namespace SafePath.Onboard.Flight;

/// <summary>Once lost it stays lost for the flight, and each cause is announced once.</summary>
internal class Guarantee(Action<FlightEvent> announce)
{
    private uint _announced;

    public bool Held => _announced == 0;

    public void Lose(EventKind cause, double value = 0)
    {
        uint bit = 1u << (int)cause;
        if ((_announced & bit) == 0)
        {
            _announced |= bit;
            announce(new FlightEvent(cause, value));
        }
    }
}
