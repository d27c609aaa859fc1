using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Ground.Control;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>All that the ground knows at one instant. Nothing in it changes afterwards, so any thread may read it.</summary>
/// <param name="Vehicles">The plan's, in its order, and then any others that were heard.</param>
/// <param name="Operation">The one under way, or else the last.</param>
/// <param name="Faults">Of the ground station itself, such as a broken link.</param>
internal sealed record FleetSnapshot(
    TimeSpan Now, IReadOnlyList<VehicleSnapshot> Vehicles, OperationSnapshot? Operation, IReadOnlyList<string> Faults)
{
    public IReadOnlyList<LinkSnapshot> Links { get; init; } = [];

    /// <summary>They stop nothing, since a flight does not depend on the radio.</summary>
    public IEnumerable<string> Warnings => Links.Select(link => link.Warning).Append(Operation?.Warning).OfType<string>();

    /// <summary>With a plan, only its vehicles count.</summary>
    public bool IsReady => Vehicles is [var first, ..] && Vehicles.All(vehicle => vehicle.IsReady || vehicle.IsPlanned != first.IsPlanned);
}

/// <param name="Vehicles">Whose services are heard on it.</param>
/// <param name="BytesPerS">What it carries, if that is known.</param>
/// <param name="OtherBytesPerS">What arrives besides statuses, check pages and file transfers.</param>
/// <param name="StatusPeriodS">In flight, as the ground asks for it.</param>
/// <param name="DelayS">The mean of the most that a status had aged when it arrived.</param>
/// <param name="Warning">That it is too slow to show the guarantees throughout.</param>
internal sealed record LinkSnapshot(
    string Name, int Vehicles, double? BytesPerS, double? OtherBytesPerS, double? StatusPeriodS, double? DelayS, string? Warning);

/// <param name="IsHeard">Its service has sent a status lately.</param>
/// <param name="Status">The newest, however old: phase, outcome, cause, warnings and margins.</param>
/// <param name="StatusAgeS">The most that it can be, the link's delay included. Null until a round trip has been measured.</param>
/// <param name="HoldsPlan">Null with no plan to compare, or no status.</param>
/// <param name="Reasons">Why a start would not succeed now. Empty means ready.</param>
/// <param name="Alerts">What is wrong now, the gravest first.</param>
/// <param name="Messages">The last status texts of its service, oldest first.</param>
internal sealed record VehicleSnapshot(
    int Id,
    bool IsPlanned,
    bool IsHeard,
    VehicleStatus? Status,
    double? StatusAgeS,
    double? RoundTripS,
    GuaranteeState Guarantee,
    bool? HoldsPlan,
    IReadOnlyList<Reason> Reasons,
    IReadOnlyList<CheckResult> Checks,
    AutopilotSnapshot? Autopilot,
    LivePosition? Position,
    UploadProgress? Upload,
    IReadOnlyList<Alert> Alerts,
    IReadOnlyList<Message> Messages)
{
    public StopState Stop { get; init; }

    public bool IsReady => Reasons.Count == 0;
}

internal sealed record Reason(string Text, string Remedy)
{
    public override string ToString() => $"{Text}. {Remedy}";
}

/// <param name="IsAlarm">Otherwise a warning.</param>
internal sealed record Alert(bool IsAlarm, string Text);

/// <param name="At">Its arrival, on the clock of <see cref="FleetSnapshot.Now"/>.</param>
internal sealed record Message(TimeSpan At, MavSeverity Severity, string Text);

/// <summary>From the autopilot's own heartbeat, so it is there when the service is not.</summary>
internal sealed record AutopilotSnapshot(bool Armed, Px4Mode Mode, double? BatteryPercent, double AgeS)
{
    public string? Firmware { get; init; }
}

/// <summary>The autopilot's own estimate.</summary>
/// <param name="InPlanM">In the scenario's frame, if there is a plan.</param>
/// <param name="PlanS">The plan time that it is of, once a start is accepted.</param>
/// <param name="AgeS">Since its arrival.</param>
internal sealed record LivePosition(
    GeoPoint Point, double AboveHomeM, Enu? InPlanM, Enu VelocityMps, double? HeadingDeg, double? PlanS, double AgeS);

internal enum UploadState
{
    Waiting,
    Sending,

    /// <summary>The vehicle's status names the plan.</summary>
    Stored,
    Failed,
}

/// <param name="TotalBytes">Of what has to be sent, which is nothing if the plan is onboard already.</param>
internal sealed record UploadProgress(UploadState State, int SentBytes, int TotalBytes, bool SendsTable, string? Failure);

internal enum OperationKind
{
    Upload,
    Start,
    Abort,
}

internal enum OperationState
{
    Running,
    Succeeded,
    Failed,
}

/// <param name="Text">One line on where it stands.</param>
/// <param name="Problems">A line for each vehicle that is in the way.</param>
/// <param name="Unconfirmed">Vehicles that were told to stand down or land, and have not said that they did. They may fly.</param>
/// <param name="DepartsInS">Until the first departure, while a start is in force.</param>
internal sealed record OperationSnapshot(
    OperationKind Kind,
    OperationState State,
    string Text,
    IReadOnlyList<string> Problems,
    IReadOnlyList<int> Unconfirmed,
    double? DepartsInS = null,
    long? FleetStartUnixUs = null)
{
    /// <summary>A start was stood down, and some vehicle had left the ground by then.</summary>
    public bool HasTakenOff { get; init; }

    /// <summary>The most that can lie between the first vehicle's and the last's taking an abort. Null unless two have confirmed.</summary>
    public double? SpreadS { get; init; }

    /// <summary>That this spread is more than the plans allow for.</summary>
    public string? Warning { get; init; }
}
