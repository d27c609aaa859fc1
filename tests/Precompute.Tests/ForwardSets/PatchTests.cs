using System.Runtime.Intrinsics;
using NetTopologySuite.Geometries;
using SafePath.Checking.ForwardSets;
using SafePath.Core.Frames;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Tests.ForwardSets;

public class PatchTests
{
    [Fact]
    public void A_cell_takes_in_exactly_the_part_of_a_polygon_that_a_geometry_library_finds_in_it()
    {
        var random = new Random(1);
        Geometry cell = GeometryFactory.Default.ToGeometry(new Envelope(-0.5, 0.5, -0.5, 0.5));
        int met = 0, missed = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            Enu Near(double size) => size * new Enu(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            Enu centre = Near(3);
            Enu[] points = [.. Enumerable.Range(0, 3).Select(_ => centre + Near(3))];
            Vector512<float> polygon = Patch.Of(normal => points.Max(normal.Dot) + 0.01), held = Patch.Empty;

            Patch.Include(ref held, polygon);

            Coordinate[] corners = [.. Enumerable.Range(0, Outline.Sides)
                .Select(side => Outline.Corner(side, polygon[side], polygon[(side + 1) % Outline.Sides]))
                .Select(corner => new Coordinate(corner.East, corner.North))];
            Geometry part = GeometryFactory.Default.CreateMultiPointFromCoords(corners).ConvexHull().Intersection(cell);
            Assert.Equal(part.IsEmpty, Patch.IsEmpty(held));
            (met, missed) = part.IsEmpty ? (met, missed + 1) : (met + 1, missed);
            for (int side = 0; side < Outline.Sides && !part.IsEmpty; side++)
            {
                Assert.Equal(part.Coordinates.Max(at => Outline.Normal(side).Dot(new Enu(at.X, at.Y))), held[side], 1e-5);
            }
        }

        Assert.True(met > 150 && missed > 150, $"{met} met the cell and {missed} missed it");
    }

    [Fact]
    public void Every_heading_counted_past_the_seam_is_located_in_a_slice_that_wrapping_gives()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 5000; trial++)
        {
            double sliceRad = 0.05 + random.NextDouble();
            var lattice = new Lattice(new Pose(0, 0, random.NextDouble()), 1, sliceRad, -(int)(random.NextDouble() * Math.Tau / sliceRad));
            int counted = lattice.FirstHeading + (int)((random.NextDouble() * 2 * Math.Tau / sliceRad) - (Math.PI / sliceRad));
            Pose pose = lattice.At(counted, 0, 0);

            int located = lattice.Locate(pose with { AngleRad = pose.AngleRad + ((random.NextDouble() - 0.5) * sliceRad) }).Heading;

            Assert.Contains(located, lattice.Wrap(counted));
            Assert.InRange(lattice.Wrap(counted).Count(), 1, 3);
        }
    }
}
