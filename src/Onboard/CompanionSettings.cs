using System.Security.Cryptography;
using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Identification;
using SafePath.Onboard.Storage;

namespace SafePath.Onboard;

/// <summary>Every option that bears on what a <see cref="Companion"/> does. A log's header keeps them for replay.</summary>
/// <param name="VehicleId">The vehicle whose plans are taken, if its id is too large to be the system id.</param>
/// <param name="Pattern">Flies the identification pattern, and no plan.</param>
internal sealed record CompanionSettings(
    Controller Controller, int? VehicleId = null, ClockSource Clock = ClockSource.Gps, PatternLimits? Pattern = null)
{
    /// <summary>Nothing else reads the autopilot's link, so the streams that the service does not need may be stopped.</summary>
    public bool OwnsLink { get; init; }

    /// <summary>A log does not keep this one: it changes nothing for any other vehicle, so replay always gives it.</summary>
    public ISimulatedModel? SimulatedModel { get; init; }

    public TrustedKeys Keys { get; init; } = TrustedKeys.None;

    /// <summary>Given only to replay a run, or to log one. Two runs that share it would take each other's orders.</summary>
    public ulong? Challenge { get; init; }

    /// <summary>What these settings put in the way of every start.</summary>
    public Blocker Standing => this switch
    {
        { Pattern: not null } => Blocker.Identifying,
        { Keys.All.Count: 0 } => Blocker.NoTrustedKey,
        _ => Blocker.None,
    };

    public static ulong NewChallenge() => BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(sizeof(ulong)));

    /// <param name="say">Given whether it is an alarm, and the text.</param>
    public Companion Create(MavlinkEndpoint endpoint, IFileStore store, Action<bool, string> say) => new(endpoint, store, this, say);
}
