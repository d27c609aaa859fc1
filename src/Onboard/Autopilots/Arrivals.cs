namespace SafePath.Onboard.Autopilots;

/// <summary>When one kind of message last came, and how long after the one before.</summary>
internal struct Arrivals
{
    private TimeSpan? _gap;

    public TimeSpan? LastAt { get; private set; }

    /// <summary>The last gap, or the present one if that is longer already. Null until two have come.</summary>
    public readonly double? PeriodS(TimeSpan now) =>
        _gap is { } gap && LastAt is { } at ? Math.Max(gap.TotalSeconds, (now - at).TotalSeconds) : null;

    public void Note(TimeSpan now) => (_gap, LastAt) = (now - LastAt, now);
}
