using SafePath.Checking.Tables;
using SafePath.Checking.Tables.Multicopters;
using SafePath.Checking.Tables.Unicycles;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Tests.Bounds;
using SafePath.Precompute.Tests.Checking;

namespace SafePath.Precompute.Tests.Independence;

/// <summary>The flight code is meant to keep certain states out of any set. Verification does not count on that.</summary>
public class ObjectionTests
{
    [Fact]
    public void A_state_further_out_than_the_level_is_objected_to()
    {
        var multicopter = new MulticopterStep(Sketch.Profile, Sketch.Table.Law);
        var unicycle = new UnicycleStep(UnicycleTables.PaperProfile, UnicycleTable.Unproven(UnicycleTables.PaperProfile, 1).Law);

        Assert.Null(multicopter.Objection(new GridPoint(-0.499, 0, 0)));
        Assert.Equal("which is beyond the set's level", multicopter.Objection(new GridPoint(-0.501, 0, 0)));
        Assert.Null(unicycle.Objection(new GridPoint(0.6, 0, 0.799)));
        Assert.Equal("which is beyond the set's level", unicycle.Objection(new GridPoint(0.6, 0, 0.801)));
    }

    [Theory]
    [InlineData(0.81, null)]
    [InlineData(0.79, "The set holds an error of 0.80 m, which is too far.")]
    public void A_set_that_no_step_leaves_fails_if_it_holds_such_a_state(double allowedM, string? failure) =>
        Assert.Equal(failure, OneStepCheck.Run(new ShrinkingBall(allowedM), linesPerCell: 1, CancellationToken.None).Failure);

    private sealed class ShrinkingBall(double allowedM) : IStepModel
    {
        public (int X, int Y, int Z) Nodes => (13, 13, 13);

        public double LevelM => 0.8;

        public double ImpliedBoundM => LevelM;

        public double ValueM(in GridPoint point) => double.Hypot(point.X, double.Hypot(point.Y, point.Z));

        public string? Objection(in GridPoint point) => ValueM(point) > allowedM ? "which is too far" : null;

        public double WorstNextM(in GridPoint point) => ValueM(point) / 2;

        public string Describe(in GridPoint point) => $"{ValueM(point):0.00} m";
    }
}
