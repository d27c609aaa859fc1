using SafePath.Checking.Plans.Geometry;
using SafePath.Core.Frames;
using SafePath.Precompute.Checking;

namespace SafePath.Checking.Plans.Stops;

/// <summary>Finds the instants at which one vehicle's reserve is on the wrong side of one fence. It reaches down to the ground.</summary>
internal sealed class Trespasses
{
    private const double ShortestS = 1e-4;

    private readonly Stopper _vehicle;
    private readonly Fence _fence;
    private readonly SpanList _found = new();

    private Trespasses(Stopper vehicle, Fence fence) => (_vehicle, _fence) = (vehicle, fence);

    public static IReadOnlyList<PlanSpan> Of(Stopper vehicle, Fence fence)
    {
        var search = new Trespasses(vehicle, fence);
        if (fence.Layer.HighM >= 0)
        {
            search.Open(vehicle.Whole, fence.Walls);
        }

        return search._found.Spans;
    }

    private void Open(Chord chord, Wall[] walls)
    {
        if (chord.UntilS <= _vehicle.Plan.DepartS || chord.FromS >= _vehicle.Plan.ArriveS || chord.Ceiling.TopM <= _fence.Layer.LowM)
        {
            return;
        }

        // Every reserve's line lies between the chord's own and its tips, so one line with a wider radius holds them all.
        var (fromM, fromMps) = chord.At(chord.FromS);
        var (untilM, untilMps) = chord.At(chord.UntilS);
        var line = new Wall(fromM, untilM + (chord.AheadS * untilMps));
        double spreadM = Math.Max(line.OffsetM(untilM).Length, line.OffsetM(fromM + (chord.AheadS * fromMps)).Length);
        double radiusM = chord.ReserveRadiusM + spreadM + chord.AsideM + (chord.AheadS * chord.SwerveMps);
        Wall[] near = Array.FindAll(walls, wall => Touches(line, radiusM, wall));
        if (near.Length == 0 && _fence.Allows(fromM))
        {
            return;
        }

        double lengthS = chord.UntilS - chord.FromS;
        int ends = lengthS > SpanList.JoinS ? 0 : (Fails(chord.FromS, near) ? 1 : 0) + (Fails(chord.UntilS, near) ? 1 : 0);
        if (ends == 2 || (ends == 1 && lengthS <= SpanList.PrecisionS) || lengthS <= ShortestS || !double.IsFinite(radiusM))
        {
            _found.Add(chord.FromS, chord.UntilS);
            return;
        }

        Open(chord.FirstHalf, near);
        Open(chord.SecondHalf, near);
    }

    private static bool Touches(in Wall line, double radiusM, in Wall wall) =>
        !(line.Bounds.GapM(wall.Bounds).HorizontalLength >= radiusM || line.DistanceM(wall) >= radiusM - PlanChecker.AllowanceM);

    private bool Fails(double timeS, Wall[] walls)
    {
        var (atM, velocityMps, _) = _vehicle.Plan.Trajectory.At(timeS);
        var line = new Wall(atM, atM + (_vehicle.Reserves.AheadS(velocityMps.HorizontalLength) * velocityMps));
        double radiusM = _vehicle.Reserves.RadiusM(velocityMps.HorizontalLength);
        return _vehicle.Reserves.CeilingOver(atM.Up, velocityMps.Up).TopM > _fence.Layer.LowM
            && (Array.Exists(walls, wall => Touches(line, radiusM, wall)) || !_fence.Allows(atM));
    }
}
