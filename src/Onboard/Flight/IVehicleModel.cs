using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;
using SafePath.Onboard.Board;

namespace SafePath.Onboard.Flight;

/// <summary>One kind of vehicle: its files, its preflight checks and, through its missions, its sortie.</summary>
internal interface IVehicleModel
{
    /// <summary>As a profile's "model" spells it.</summary>
    string Name { get; }

    /// <summary>What such a vehicle reports when the stored plan is for another model.</summary>
    Blocker WrongModel { get; }

    /// <summary>In the order in which they are made.</summary>
    ReadOnlySpan<Check> Checks(BoardParts fitted);

    /// <param name="source">The file's name, for errors.</param>
    TrackingTable ReadTable(byte[] content, string source);

    /// <summary>Gives the plan, and the id of the table that it was made for.</summary>
    (FlightPlan Plan, string TableId) ReadPlan(byte[] content, string source);

    /// <summary>Of a plan and a table that this model has read. It may be flown only if there are no violations.</summary>
    (Mission Mission, IReadOnlyList<string> Violations) Join(UInt128 planId, FlightPlan plan, TrackingTable table);
}
