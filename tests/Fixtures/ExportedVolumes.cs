using System.Text.Json.Nodes;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Ground.Exports;

namespace SafePath.Testing;

/// <summary>Exports a fleet's F3548 volumes, and reads the file back into the scenario's frame and plan time.</summary>
internal sealed class ExportedVolumes
{
    private const double GeoidHeightM = -31.7;

    private static readonly DateTimeOffset Start = new DateTimeOffset(2031, 1, 1, 0, 59, 50, TimeSpan.FromHours(1)).AddTicks(12_345);

    public ExportedVolumes(FleetPlan fleet, string key = "volumes")
    {
        using var folder = new TempFolder();
        Export.Save(fleet, folder["v.json"], ExportFormat.F3548, new ExportOptions { Start = Start, GeoidHeightM = GeoidHeightM });
        var frame = new ScenarioFrame(fleet.Scenario.Origin);
        double startS = fleet.Vehicles.Min(vehicle => vehicle.Plan.DepartS);
        double TimeS(JsonNode time) => startS + ((DateTimeOffset)time["value"] - Start).TotalSeconds;
        double UpM(JsonNode altitude) => (double)altitude["value"] - GeoidHeightM - frame.Origin.AmslM;
        Enu Corner(JsonNode vertex) => frame.ToEnu(new GeoPoint((double)vertex["lat"], (double)vertex["lng"], frame.Origin.AmslM));
        Prism Read(JsonNode each) => new(
            TimeS(each["time_start"]),
            TimeS(each["time_end"]),
            UpM(each["volume"]["altitude_lower"]),
            UpM(each["volume"]["altitude_upper"]),
            [.. each["volume"]["outline_polygon"]["vertices"].AsArray().Select(Corner)]);
        ByVehicle = JsonNode.Parse(File.ReadAllText(folder["v.json"]))["vehicles"].AsArray()
            .ToDictionary(vehicle => (int)vehicle["id"], vehicle => vehicle[key].AsArray().Select(Read).ToArray());
    }

    public Dictionary<int, Prism[]> ByVehicle { get; }

    /// <summary>Whether one volume of this time holds the whole of an upright cylinder.</summary>
    public bool Holds(int id, double timeS, Enu atM, double radiusM = 0, double halfHeightM = 0) => Array.Exists(
        ByVehicle[id],
        prism => timeS >= prism.FromS && timeS <= prism.UntilS && atM.Up - halfHeightM >= prism.LowM && atM.Up + halfHeightM <= prism.HighM
            && prism.DepthM(atM) >= radiusM);

    internal sealed record Prism(double FromS, double UntilS, double LowM, double HighM, Enu[] CornersM)
    {
        /// <summary>How far the point is to the left of every edge. Not a number if two neighbouring corners are one.</summary>
        public double DepthM(Enu atM)
        {
            double depthM = double.PositiveInfinity;
            for (int i = 0; i < CornersM.Length; i++)
            {
                Enu edge = CornersM[(i + 1) % CornersM.Length] - CornersM[i];
                depthM = Math.Min(depthM, (atM - CornersM[i]).Dot(new Enu(-edge.North, edge.East)) / edge.Length);
            }

            return depthM;
        }
    }
}
