using SafePath.Core.Frames;
using SafePath.Core.Protocol;

namespace SafePath.Core.Flights;

/// <summary>An autopilot's estimate, in its own local frame and on its boot clock.</summary>
internal readonly record struct RecordedPosition(int BootMs, int NorthMm, int EastMm, int DownMm)
{
    public Ned PositionM => new(NorthMm / 1e3, EastMm / 1e3, DownMm / 1e3);
}

/// <summary>What a log shows of one vehicle under one accepted start. It holds no judgement, and needs no plan to be made.</summary>
internal sealed record RecordedFlight
{
    public required UInt128 PlanId { get; init; }

    public required long FleetStartUnixUs { get; init; }

    public required double PlanMinusBootS { get; init; }

    /// <summary>The service was told to trust a simulator's clock, or the autopilot said that it was in a simulation.</summary>
    public bool Simulated { get; init; }

    /// <summary>The first status that said the flight was over, and whether it still gave the guarantee. Null if none did.</summary>
    public (int BootMs, FlightOutcome Outcome, bool GuaranteeHeld)? End { get; init; }

    /// <summary>The first status that gave up the guarantee. It may come long after the landing, as when the autopilot is off.</summary>
    public (int BootMs, Cause Cause)? Loss { get; init; }

    /// <summary>The planned stop, as the first status that told of it had it.</summary>
    public (Cause Cause, double FromS)? Stop { get; init; }

    /// <summary>The last status under this start.</summary>
    public int UntilBootMs { get; init; }

    /// <summary>Of the frame that the positions are in.</summary>
    public GeoPoint Origin { get; init; }

    /// <summary>From the end of the countdown to the end of the flight, in order of time.</summary>
    public IReadOnlyList<RecordedPosition> Positions { get; init; } = [];

    public IReadOnlyList<(int BootMs, string Text)> Events { get; init; } = [];

    public double PlanS(int bootMs) => (bootMs / 1e3) + PlanMinusBootS;
}

/// <param name="Source">The file's name, for people.</param>
/// <param name="Lack">Why it holds no flight, if it holds none.</param>
internal sealed record RecordedLog(string Source, IReadOnlyList<RecordedFlight> Flights, string Lack = "no start was accepted in it");
