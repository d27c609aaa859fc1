using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Core.Tests.Plans;

public class TrajectoryTests
{
    private static readonly Enu PadM = new(10, -20);

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(2.75)]
    [InlineData(4)]
    public void Constant_jerk_gives_a_cubic_however_it_is_cut_into_knots(double s)
    {
        Enu accel = new(1, 0, -0.5), jerk = new(-0.25, 2, 0.75);
        var trajectory = new Trajectory(PadM, new[] { 0, 1, 1.001, 4 }.Select(t => new Knot(t - 7, accel + (t * jerk))));
        ReferenceState state = trajectory.At(s - 7);

        AssertNear(PadM + (s * s / 2 * accel) + (s * s * s / 6 * jerk), state.PositionM);
        AssertNear((s * accel) + (s * s / 2 * jerk), state.VelocityMps);
        AssertNear(accel + (s * jerk), state.AccelMps2);
        AssertNear(jerk, trajectory.JerkMps3(2));
    }

    [Fact]
    public void Many_knots_follow_a_harmonic_motion()
    {
        var trajectory = new Trajectory(
            default, Enumerable.Range(0, 10_001).Select(i => new Knot(i / 1e3, new Enu(Math.Cos(i / 1e3), Math.Sin(i / 1e3)))));

        Assert.InRange((trajectory.At(9.8765).PositionM - new Enu(1 - Math.Cos(9.8765), 9.8765 - Math.Sin(9.8765))).Length, 0, 1e-6);
    }

    [Fact]
    public void Outside_its_times_it_stands_still()
    {
        var trajectory = new Trajectory(PadM, [new Knot(1, new Enu(2, 0)), new Knot(4, new Enu(2, 0))]);

        Assert.Equal(new ReferenceState(PadM, default, default), trajectory.At(0.999));
        Assert.Equal(new ReferenceState(new Enu(19, -20), new Enu(6, 0), new Enu(2, 0)), trajectory.At(4));
        Assert.Equal(new ReferenceState(new Enu(19, -20), default, default), trajectory.At(double.PositiveInfinity));
    }

    [Fact]
    public void A_time_that_is_not_a_number_is_not_taken_for_the_pad() =>
        Assert.False(SamplePlans.Fleet(1).Vehicles[0].Plan.PositionAtM(double.NaN).IsFinite);

    [Theory]
    [InlineData("at least two knots", new[] { 0.0 })]
    [InlineData("all finite", new[] { 0, double.NaN })]
    [InlineData("Knot 2 is not later", new[] { 0, 1.0, 1.0 })]
    [InlineData("Knot 1 is not later", new[] { 0, -1.0 })]
    public void Knots_must_be_finite_and_in_order(string expected, double[] timesS) =>
        Assert.Contains(
            expected,
            Assert.Throws<ArgumentException>(() => new Trajectory(PadM, timesS.Select(t => new Knot(t, default)))).Message);

    [Fact]
    public void The_tube_adds_navigation_and_clock_error_to_the_bound()
    {
        var vehicle = (PlannedMulticopter)SamplePlans.Fleet(1).Vehicles[0];
        var profile = vehicle.Task.Profile with
        {
            NavigationErrorM = 0.7,
            VerticalErrorM = 1,
            ClockErrorS = 0.1,
            DragPerS = 0.3,
            WindMps = 6,
            ModelErrorMps2 = 1.62,
            Plan = new(5, 1, 1, 1.5, 2),
        };
        Tube tube = Tube.For(profile, 1.3), slowClock = Tube.For(profile with { ClockErrorS = 1 }, 1.3);

        AssertNear(new Enu(2.5, 4, 2.6), new Enu(tube.RadiusM, tube.ColumnRadiusM, tube.HalfHeightM));
        AssertNear(new Enu(7, 7, 4.4), new Enu(slowClock.RadiusM, slowClock.ColumnRadiusM, slowClock.HalfHeightM));
        Assert.Equal([3.2, 2.1, 2.1, 3.2], new[] { -45.11, -45.1, -12.4, -12.39 }.Select(vehicle.Plan.RadiusAtM));
    }

    private static void AssertNear(Enu expected, Enu actual) => Assert.InRange((expected - actual).Length, 0, 1e-12);
}
