using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using SafePath.Core.Frames;
using static System.FormattableString;

namespace SafePath.Precompute.Checking;

/// <summary>A polygon whose edge no disc may cross: the area, or a keep-out zone.</summary>
internal sealed class Fence(string name, IReadOnlyList<Enu> cornersM, bool keepsIn)
{
    private readonly Wall[] _walls = [.. cornersM.Select((corner, i) => new Wall(corner, cornersM[(i + 1) % cornersM.Count]))];

    public string Name => name;

    public bool IsPolygon => cornersM.Count >= 3 && cornersM.All(corner => double.IsFinite(corner.Length));

    /// <summary>A vehicle that starts on the right side and whose disc never crosses an edge is on the right side for ever.</summary>
    public string? Violation(Occupancy vehicle)
    {
        Enu padM = vehicle.Plan.Trajectory.StartM;
        Coordinate[] ring = [.. cornersM.Append(cornersM[0]).Select(corner => new Coordinate(corner.East, corner.North))];
        if (PointLocation.IsInRing(new Coordinate(padM.East, padM.North), ring) != keepsIn)
        {
            return Invariant($"Vehicle {vehicle.Plan.VehicleId}: its pad at {padM} is {(keepsIn ? "outside" : "inside")} {name}.");
        }

        if (Deepest(vehicle) is not var (approach, radiusM))
        {
            return null;
        }

        Enu atM = vehicle.Plan.Trajectory.At(approach.TimeS).PositionM;
        return Invariant($"Vehicle {vehicle.Plan.VehicleId}: its tube {(keepsIn ? "leaves" : "enters")} {name} ")
            + Invariant($"at {approach.TimeS:0.###} s, at {atM}: ")
            + Invariant($"the edge is {approach.DistanceM:0.######} m away and the radius is {radiusM:0.######} m.");
    }

    private (Approach Approach, double RadiusM)? Deepest(Occupancy vehicle)
    {
        (Approach, double)? deepest = null;
        double depthM = PlanChecker.AllowanceM;
        foreach (Wall wall in _walls)
        {
            Box bounds = Box.Around(wall.FromM).With(wall.ToM);
            if (bounds.GapM(vehicle.Bounds).HorizontalLength > vehicle.Widest.RadiusM)
            {
                continue;
            }

            foreach (ref readonly Occupancy.Piece piece in vehicle.Pieces.AsSpan())
            {
                // However thin the tube, its centre may not touch the edge.
                double radiusM = Math.Max(piece.Cylinder.RadiusM, 2 * PlanChecker.AllowanceM);
                if (!(bounds.GapM(piece.Bounds).HorizontalLength >= radiusM - depthM)
                    && Approach.Closest(piece.Arc, wall, radiusM - depthM) is { } approach)
                {
                    (deepest, depthM) = ((approach, radiusM), radiusM - approach.DistanceM);
                }
            }
        }

        return deepest;
    }
}
