using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;

namespace SafePath.Ground.WebConsole;

/// <summary>Puts one vehicle into words. Nothing is good unless it was heard lately.</summary>
internal static class CardWords
{
    /// <summary>A radio may carry a position only once a second.</summary>
    private const double PositionGoodForS = 2;

    /// <summary>By its last word, however old.</summary>
    public static bool IsStarted(VehicleSnapshot vehicle) => vehicle.Status is { Phase: not FlightPhase.Idle };

    /// <summary>One that has given up its plan has left that tube.</summary>
    public static bool IsOnPlan(VehicleSnapshot vehicle) => vehicle.Status?.Phase is > FlightPhase.Idle and < FlightPhase.Aborting;

    public static bool IsOnGround(VehicleSnapshot vehicle) =>
        vehicle is { IsHeard: true, Status.Phase: FlightPhase.Countdown or FlightPhase.Arming }
            or { IsHeard: true, Status.Phase: FlightPhase.Idle, Autopilot.Armed: false };

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public static string Span(double seconds) =>
        Math.Ceiling(seconds) is var whole && whole < 100 ? $"{whole:0} s" : $"{Math.Floor(whole / 60):0} min {whole % 60:00} s";

    public static VehicleCard Of(VehicleSnapshot vehicle, FlightPlan plan)
    {
        LivePosition? position = vehicle.Position is { InPlanM.Length: < double.MaxValue } known ? known : null;
        bool placed = position?.AgeS <= PositionGoodForS;
        double? planS = IsOnPlan(vehicle) && vehicle.HoldsPlan == true && position is { PlanS: { } atS } && double.IsFinite(atS)
            ? atS + position.AgeS
            : null;
        bool uploading = vehicle.Upload is { State: UploadState.Waiting or UploadState.Sending };
        var (tone, state, detail) = vehicle is not { IsHeard: true, Status: { } status } ? Silent(vehicle)
            : IsStarted(vehicle) ? Started(vehicle, status, plan, planS)
            : vehicle.Upload is { State: UploadState.Sending } sending
                ? (Tone.Busy, "Uploading", $"{sending.SentBytes / 1e3:0.0} of {sending.TotalBytes / 1e3:0.0} kB")
            : uploading ? (Tone.Busy, "Upload waiting", "")
            : Standing(vehicle, status);
        return new VehicleCard(vehicle.Id, tone == Tone.Good ? AtBest(vehicle) : tone, state, detail)
        {
            PositionM = position?.InPlanM is { } at ? [at.East, at.North, at.Up] : null,
            PositionFresh = placed,
            PlanS = planS,
            TubeS = placed ? planS - position?.AgeS : planS,
            UploadShare = uploading && vehicle.Upload is { } upload ? upload.SentBytes / Math.Max(1.0, upload.TotalBytes) : null,
            Figures = [.. Figures(vehicle)],
            Reasons = IsStarted(vehicle) || uploading ? [] : vehicle.Reasons,
        };
    }

    public static string? Ending(VehicleSnapshot vehicle) => vehicle.Status?.Outcome switch
    {
        FlightOutcome.Arrived => "arrived",
        FlightOutcome.LandedEarly => "landed early",
        FlightOutcome.HandedOver => "handed over",
        FlightOutcome.Refused => "stood down",
        _ => null,
    };

    /// <summary>A simulator's clock has its banner, and would otherwise hide every other warning of a rehearsal.</summary>
    private static Tone AtBest(VehicleSnapshot vehicle) =>
        vehicle.Alerts.Any(alert => alert.IsAlarm) ? (IsStarted(vehicle) ? Tone.Bad : Tone.Warn)
        : (vehicle.Status?.Warnings & ~Warnings.SimulatedClock) > 0 ? Tone.Warn
        : Tone.Good;

    private static (Tone, string, string) Silent(VehicleSnapshot vehicle) => (
        IsStarted(vehicle) ? Tone.Bad : Tone.Stale,
        vehicle.Status is null ? "Not heard yet" : "No contact",
        (vehicle.StatusAgeS is { } ageS ? $"For {Span(ageS)}. " : "")
        + (vehicle.Autopilot is { AgeS: < 3 } autopilot ? $"Its autopilot is {(autopilot.Armed ? "ARMED" : "disarmed")}."
            : IsStarted(vehicle) ? "It may be flying."
            : ""));

    private static (Tone, string, string) Standing(VehicleSnapshot vehicle, VehicleStatus status) => Ending(vehicle) switch
    {
        null => vehicle.IsReady ? (Tone.Good, "Ready", "") : (Tone.Warn, "Not ready", ""),
        var ending when vehicle.IsReady => (Tone.Good, "Ready", $"Last start: {ending}"),
        var ending when status.Outcome == FlightOutcome.Refused => (Tone.Warn, "Not ready", $"Last start: {ending}"),
        _ when vehicle.Stop == StopState.Stopped => (Tone.Idle, "Stopped", "Inside its reserve. Not ready to start again"),
        var ending => (
            vehicle.Guarantee == GuaranteeState.Lost ? Tone.Warn : Tone.Idle,
            Capital(ending),
            "Not ready to start again"),
    };

    private static (Tone, string, string) Started(VehicleSnapshot vehicle, VehicleStatus status, FlightPlan plan, double? planS)
    {
        string state = status.Phase switch
        {
            FlightPhase.Countdown => "Counting down",
            FlightPhase.Arming => "Arming",
            FlightPhase.TakingOff or FlightPhase.Capturing => "Taking off",
            FlightPhase.Tracking => "Flying",
            FlightPhase.Landing => "Landing",
            FlightPhase.Aborting when status.Outcome == FlightOutcome.Refused => "Standing down",
            FlightPhase.Aborting => status.Stop is { InReserve: true } ? "Stopping" : "Landing early",
            FlightPhase.HandedOver => "Pilot or failsafe",
            _ => $"Phase {(int)status.Phase}",
        };
        string next = (plan.DepartS - planS, plan.ArriveS - planS) switch
        {
            ( > 0 and var leftS, _) => $"Lifts off in {Span(leftS)}",
            (_, > 0 and var leftS) => $"Lands in {Span(leftS)}",
            _ => "",
        };
        return vehicle.Guarantee switch
        {
            _ when vehicle.HoldsPlan == false => (Tone.Bad, state, "By another plan than this map's"),
            _ when vehicle.Stop == StopState.Stopping => (Tone.Warn, state, "Inside its reserve"),
            _ when vehicle.Stop == StopState.Unknown => (Tone.Stale, state, "Guarantee unknown"
                + (vehicle.StatusAgeS is { } ageS ? $". It was inside its reserve {ageS:0.0} s ago" : "")),
            GuaranteeState.Lost => (Tone.Bad, state, "Guarantee LOST"),
            _ when IsOnGround(vehicle) => (Tone.Busy, state, next),
            GuaranteeState.Held => (Tone.Good, state, $"Guarantee holds. {next}"),
            GuaranteeState.Unknown => (Tone.Stale, state, "Guarantee unknown"
                + (status.GuaranteeHeld && vehicle.StatusAgeS is { } ageS ? $". It held {ageS:0.0} s ago" : "")),
            _ => (Tone.Warn, state, "No guarantee"),
        };
    }

    private static IEnumerable<Figure> Figures(VehicleSnapshot vehicle)
    {
        // Off its plan and its stop, the margins in a status are the last that it measured.
        if ((IsOnPlan(vehicle) || vehicle.Stop == StopState.Stopping) && vehicle is { IsHeard: true, Status: { } status })
        {
            bool Warns(Warnings warning) => (status.Warnings & warning) != 0;
            if (status.Margins.RoomM is { } roomM)
            {
                // Rounded down, so that it never looks wider than it is.
                yield return new("Room left", $"{Math.Floor(10 * roomM) / 10:0.0} m", roomM <= 0 || Warns(Warnings.NearBoundary));
            }

            if (status.Margins.HeightErrorM is { } errorM)
            {
                yield return new("Height error", $"{Math.Abs(errorM):0.0} m", Warns(Warnings.Height));
            }

            if (status.Margins.DisturbanceShare is { } share)
            {
                yield return new("Disturbance", $"{Math.Ceiling(100 * share):0} %", Warns(Warnings.Disturbance));
            }
        }

        if (vehicle.Autopilot is { AgeS: < 3, BatteryPercent: { } percent })
        {
            yield return new("Battery", $"{percent:0} %", (vehicle.Status?.Warnings & Warnings.Battery) > 0);
        }

        // In flight the card keeps to what changes.
        if (!IsStarted(vehicle) && vehicle.Autopilot is { AgeS: < 3, Firmware: { } firmware })
        {
            yield return new("Firmware", firmware);
        }
    }
}
