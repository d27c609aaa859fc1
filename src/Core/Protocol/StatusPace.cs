namespace SafePath.Core.Protocol;

/// <summary>How often a service reports, given the share of the link that the ground allows for its statuses and check pages.</summary>
/// <param name="AllowanceBytesPerS">As in a <see cref="Hello"/>.</param>
internal readonly record struct StatusPace(ushort AllowanceBytesPerS)
{
    public const ushort Unlimited = 0;

    /// <summary>From a ground station that has not measured its link yet.</summary>
    public const ushort Unchanged = ushort.MaxValue;

    /// <summary>A MAVLink 2 frame and the head of a TUNNEL.</summary>
    public const int FramingBytes = 17;

    private const double StatusBytes = FramingBytes + VehicleStatus.Length;
    private const double PageBytes = FramingBytes + 128;

    /// <summary>No allowance makes statuses rarer, so a vehicle never seems silent for it.</summary>
    public static TimeSpan Unwatched { get; } = TimeSpan.FromSeconds(1);

    /// <summary>At the fastest, one may be lost within <see cref="VehicleStatus.GoodFor"/>.</summary>
    public TimeSpan InFlight => TimeSpan.FromSeconds(Math.Clamp(StatusBytes / BytesPerS, 0.2, Unwatched.TotalSeconds));

    /// <summary>While checks are wanted, which leaves them half of the allowance.</summary>
    public TimeSpan OnGround => TimeSpan.FromSeconds(Math.Clamp(2 * StatusBytes / BytesPerS, 0.5, Unwatched.TotalSeconds));

    public double BytesPerS => AllowanceBytesPerS == Unlimited ? double.PositiveInfinity : AllowanceBytesPerS;

    /// <summary>Check pages get what the statuses leave, and at least one in 4 s.</summary>
    public TimeSpan Pages(TimeSpan statusPeriod) =>
        TimeSpan.FromSeconds(Math.Clamp(PageBytes / Math.Max(0, BytesPerS - (StatusBytes / statusPeriod.TotalSeconds)), 0.5, 4));
}
