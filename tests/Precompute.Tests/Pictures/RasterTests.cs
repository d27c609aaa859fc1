using SafePath.Core.Frames;
using SafePath.Core.Pictures;

namespace SafePath.Precompute.Tests.Pictures;

public class RasterTests
{
    [Fact]
    public void A_ring_has_two_outlines_at_its_two_radii()
    {
        Shape shape = Sample(atM => Math.Abs(atM.Length - 10) - 4).Contour();

        Assert.Equal([6, 14], shape.RingsM.Select(ring => Math.Round(ring[0].Length)).Order());
        Assert.All(shape.RingsM.SelectMany(ring => ring), atM => Assert.Equal(4, Math.Abs(atM.Length - 10), 0.03));
        Assert.Equal(6, shape.BeyondM(default), 0.12);
        Assert.Equal(-4, shape.BeyondM(new Enu(0, 10)), 0.12);
    }

    [Fact]
    public void A_shape_that_leaves_the_raster_is_closed_along_its_edge_with_few_corners()
    {
        Enu[] ringM = Assert.Single(Sample(atM => atM.East - 2.5).Contour().RingsM);

        Assert.InRange(ringM.Length, 4, 5);
        Assert.Superset(new HashSet<Enu> { new(-20, -20), new(2.5, -20), new(2.5, 20), new(-20, 20) }, ringM.ToHashSet());
        Assert.Empty(Sample(_ => 1).Contour().RingsM);
    }

    [Fact]
    public void In_noise_every_node_is_on_the_side_that_its_sign_says()
    {
        var random = new Random(1);
        Raster raster = Sample(_ => (0.3 + random.NextDouble()) * ((2 * random.Next(2)) - 1));
        Shape shape = raster.Contour();

        Assert.All(Enumerable.Range(0, 400).Select(_ => (Column: random.Next(1, 40), Row: random.Next(1, 40))), node =>
            Assert.Equal(raster.Values[(41 * node.Row) + node.Column] < 0, shape.BeyondM(raster.NodeM(node.Column, node.Row)) < 0));
    }

    private static Raster Sample(Func<Enu, double> value)
    {
        var raster = new Raster(new Enu(-20, -20), 1, 41, 41);
        for (int node = 0; node < raster.Values.Length; node++)
        {
            raster.Values[node] = (float)value(raster.NodeM(node % 41, node / 41));
        }

        return raster;
    }
}
