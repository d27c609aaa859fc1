using System.Text.Json;
using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Ground.Control;

namespace SafePath.Ground.Fleet;

/// <summary>Puts what was heard of a vehicle into words for the operator.</summary>
internal static class Readiness
{
    private const string Forwarding = "Check that safepath-onboard runs, and that MAV_n_FORWARD is on for its port and the radio's";

    /// <summary>Nothing more is to be learnt by listening on.</summary>
    public static bool IsHeardOut(VehicleClient vehicle) =>
        vehicle is { IsHeard: true, IsAnswering: true } && (vehicle.HasAllChecks || vehicle.Status is { Blocker: Blocker.Busy });

    public static Reason Distrust(SigningKey key) =>
        new($"it does not trust the key {key.Public}", "Copy the .pub file to its trusted keys, and restart its service");

    /// <summary>As in JSON: "left-set".</summary>
    public static string Words(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static IReadOnlyList<Reason> Reasons(VehicleClient vehicle, SigningKey? key)
    {
        if (vehicle is not { IsHeard: true, Status: { } status })
        {
            return [vehicle.Autopilot.Snapshot(vehicle.Now)?.AgeS <= VehicleClient.SilentAfter.TotalSeconds
                ? new Reason("its autopilot is heard, and its onboard service is silent", Forwarding)
                : new Reason("it is silent", "Check its power, the radio, --link, and that its MAV_SYS_ID is its id in the plan")];
        }

        Reason?[] own =
        [
            vehicle.HasTwin ? new("two services answer under its id", "Give each vehicle its own MAV_SYS_ID and --system-id") : null,
            !vehicle.IsAnswering ? new("it does not answer the ground", Forwarding) : null,
            key is not null && vehicle.Reply is { TrustsKey: false } && status.Blocker != Blocker.NoTrustedKey ? Distrust(key) : null,
            vehicle.HoldsPlan == false && status.PlanId != 0 ? new("it holds another plan", "Upload this one") : null,
            status.Blocker == Blocker.None && vehicle is { Reply: not null, UnixUs: null } ? new("it has not told its time", "Wait") : null,
        ];
        return [.. own.OfType<Reason>(), .. Blockers(status.Blocker, vehicle.Checks)];
    }

    public static GuaranteeState Guarantee(VehicleClient vehicle) => vehicle.Status switch
    {
        { Cause: not Cause.None, Outcome: not FlightOutcome.Refused } => GuaranteeState.Lost,
        _ when vehicle.IsGuaranteed => GuaranteeState.Held,
        { GuaranteeHeld: false } when vehicle.IsHeard => GuaranteeState.None,
        _ => GuaranteeState.Unknown,
    };

    /// <summary>A disarmed vehicle goes nowhere by itself, so its word lasts for as long as it is heard.</summary>
    public static StopState Stop(VehicleClient vehicle) => vehicle.Status switch
    {
        null or { Stop: null } => StopState.None,
        { Stop.InReserve: false } => StopState.Lost,
        { Phase: FlightPhase.Idle } => vehicle is { IsHeard: true, HasTwin: false } ? StopState.Stopped : StopState.Unknown,
        _ => vehicle.IsFresh ? StopState.Stopping : StopState.Unknown,
    };

    /// <summary>Null unless the vehicle's last word was that it is inside its reserve.</summary>
    public static string? StopWords(StopState stop) => stop switch
    {
        StopState.Stopping => "stopping, inside its reserve",
        StopState.Stopped => "stopped, inside its reserve",
        StopState.Unknown => "stop unknown, its word is late",
        _ => null,
    };

    public static IReadOnlyList<Alert> Alerts(VehicleClient vehicle, bool isUnconfirmed)
    {
        VehicleStatus status = vehicle.Status ?? default;
        Alert?[] alerts =
        [
            isUnconfirmed ? new(true, "The abort is not confirmed: it may fly") : null,
            Guarantee(vehicle) == GuaranteeState.Lost ? OffPlan(Stop(vehicle), status.Cause) : null,
            !vehicle.IsHeard && status.Phase != FlightPhase.Idle ? new(true, "Silent since it was started") : null,
            vehicle.HasTwin ? new(true, "Two services answer under this id") : null,
            status.Outcome == FlightOutcome.Refused
                ? new(status.Cause != Cause.Aborted, status.Cause == Cause.None ? "Stood down" : $"Stood down: {Words(status.Cause)}")
                : null,
            .. Enum.GetValues<Warnings>().Where(each => (status.Warnings & each) != 0)
                .Select(each => new Alert(false, $"Warning: {Words(each)}")),
        ];
        return [.. alerts.OfType<Alert>()];
    }

    private static Alert OffPlan(StopState stop, Cause cause) => stop switch
    {
        StopState.Stopping => new(false, $"Stopping, inside its reserve: {Words(cause)}"),
        StopState.Stopped => new(false, $"Stopped, inside its reserve: {Words(cause)}"),
        StopState.Unknown => new(true, $"It began a stop, and its word is late: {Words(cause)}"),
        _ => new(true, $"Guarantee lost: {Words(cause)}"),
    };

    /// <summary>Most unknown checks only follow from a failed one, as all limits do from a missing plan, and are left out.</summary>
    private static IEnumerable<Reason> Blockers(Blocker blocker, IReadOnlyList<CheckResult> checks)
    {
        CheckResult[] failing = blocker is Blocker.None or Blocker.Busy ? [] : [.. checks.Where(check => check.Info.Blocker == blocker
            ? check.State != CheckState.Pass
            : check is { State: CheckState.Fail, Check: not Check.VehicleType } && blocker != Blocker.NoAutopilot)];
        if (blocker != Blocker.None && !failing.Any(check => check.Info.Blocker == blocker))
        {
            yield return new Reason(blocker.Describe(), Remedy(blocker));
        }

        // The vehicle's own reason comes first, since the others may only follow from it.
        foreach (CheckResult check in failing.OrderBy(check => check.Info.Blocker != blocker))
        {
            bool isYesOrNo = check is { Least: 1, Most: 1 };
            yield return new Reason(check.Info.Blocker.Describe() + (isYesOrNo ? "" : $"; {check.Finding}"), check.Info.Remedy);
        }
    }

    private static string Remedy(Blocker blocker) => blocker switch
    {
        Blocker.Busy => "Wait for that flight to end, or abort it",
        Blocker.NoTrustedKey => "Copy the .pub file from \"safepath keygen\" to its trusted keys, and restart its service",
        Blocker.Identifying => "Restart the service without it",
        Blocker.NoOwnLoop => "Restart the service with --controller table",
        Blocker.UnicycleTableOnMulticopter or Blocker.UnicycleTableOnRealVehicle or Blocker.MulticopterTableOnUnicycle =>
            CheckInfo.Of(Check.VehicleType).Remedy,
        _ => Enum.GetValues<Check>().Select(CheckInfo.Of).Where(info => info.Blocker == blocker).ToArray() is [var only]
            ? only.Remedy
            : "Its checks will say more",
    };
}
