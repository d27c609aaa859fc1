using System.Text.Json;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Ground.Exports;

/// <summary>For each vehicle, lists of the Volume4D objects of ASTM F3548's API: for its plan, and for its stops.</summary>
internal sealed class F3548File
{
    private readonly ScenarioFrame _frame;
    private readonly PlanClock _clock;
    private readonly double _geoidHeightM;
    private readonly (int Id, Volume[] Volumes, Volume[] OffNominal)[] _vehicles;

    public F3548File(FleetPlan fleet, ExportOptions options, CancellationToken cancellation)
    {
        _frame = new ScenarioFrame(fleet.Scenario.Origin);
        string? start = options.Start is null
            ? "F3548 volumes are in UTC. Give --start, the time of the fleet's first departure, such as 2030-05-17T09:30:00Z."
            : null;
        string? geoid = options.GeoidHeightM is null
            ? "F3548 altitudes count from the WGS84 ellipsoid, and the plans' from mean sea level, which differs by up to 106 m. "
                + FormattableString.Invariant($"Give --geoid-height for {_frame.Origin.LatDeg:0.####}, {_frame.Origin.LonDeg:0.####}: ")
                + "a GPS receiver's height above the ellipsoid there, less its altitude above sea level."
            : null;
        (_clock, _geoidHeightM) = options is { Start: { } at, GeoidHeightM: { } heightM }
            ? (new PlanClock(fleet, at), heightM)
            : throw new InputException($"{start}\n{geoid}".Trim());
        var span = Volumes.SpanOf(fleet);
        _vehicles =
        [
            .. fleet.Vehicles.Select(vehicle =>
            {
                cancellation.ThrowIfCancellationRequested();
                return (vehicle.Task.Id, Volumes.Of(vehicle, span).ToArray(), Volumes.OfReserves(vehicle, span.UntilS).ToArray());
            }),
        ];
    }

    public int Count => _vehicles.Sum(vehicle => vehicle.Volumes.Length);

    public void Write(Stream stream)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("generator", Export.Generator);
        json.WriteNumber("formatVersion", Export.FormatVersion);
        json.WriteString("start", _clock.Start);
        json.WriteNumber("geoidHeightM", _geoidHeightM);
        json.WriteStartArray("vehicles");
        foreach (var (id, volumes, offNominal) in _vehicles)
        {
            new JsonObject { ["id"] = id, ["volumes"] = List(volumes), ["off_nominal_volumes"] = List(offNominal) }.WriteTo(json);
            json.Flush();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static JsonObject Time(string text) => new() { ["value"] = text, ["format"] = "RFC3339" };

    private JsonArray List(Volume[] volumes) => new([.. volumes.Select(Volume4D)]);

    private JsonObject Volume4D(Volume volume) => new()
    {
        ["volume"] = new JsonObject
        {
            ["outline_polygon"] = new JsonObject { ["vertices"] = new JsonArray([.. volume.CornersM.Select(Vertex)]) },
            ["altitude_lower"] = Altitude(volume.LowM),
            ["altitude_upper"] = Altitude(volume.HighM),
        },
        ["time_start"] = Time(_clock.NoLaterThan(volume.FromS)),
        ["time_end"] = Time(_clock.NoEarlierThan(volume.UntilS)),
    };

    private JsonObject Vertex(Enu cornerM)
    {
        GeoPoint point = _frame.ToGeo(cornerM);
        return new JsonObject { ["lng"] = Globe.Degrees(point.LonDeg), ["lat"] = Globe.Degrees(point.LatDeg) };
    }

    private JsonObject Altitude(double heightM) =>
        new() { ["value"] = Globe.Metres(_frame.Origin.AmslM + heightM + _geoidHeightM), ["reference"] = "W84", ["units"] = "M" };
}
