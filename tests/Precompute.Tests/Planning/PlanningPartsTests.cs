using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;
using SafePath.Precompute.Planning;
using SafePath.Precompute.Planning.Multicopters;
using SafePath.Precompute.Planning.Obstacles;
using static SafePath.Precompute.Tests.Planning.Scenes;
using Barrier = SafePath.Precompute.Planning.Barrier;

namespace SafePath.Precompute.Tests.Planning;

public class PlanningPartsTests
{
    [Fact]
    public void The_reachable_set_of_a_planar_point_is_a_disc_that_grows_at_its_speed()
    {
        var grid = new Grid(new Axis("north", -20, 20, 81), new Axis("east", -20, 20, 81));
        var target = GridFunction.Sample(grid, state => double.Hypot(state[0], state[1]) - 4);
        var solver = LevelSetSolver.For(new PlanarPoint(3), new Problem(target), new SolverOptions(Scheme.Eno2));

        solver.Advance(4);

        GridFunction value = solver.Snapshot();
        Assert.All(Enumerable.Range(0, 20), turn => Assert.Equal(0, value.At(16 * Math.Sin(turn), 16 * Math.Cos(turn)), 0.1));
    }

    [Fact]
    public void A_move_covers_its_distance_and_ends_at_its_speed_within_its_limits()
    {
        var random = new Random(1);
        for (int i = 0; i < 300; i++)
        {
            double Any(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
            double distanceM = Any(1e-4, 1e4), speedMps = Any(0.1, 50), accelMps2 = Any(0.1, 20), jerkMps3 = Any(0.05, 50);
            var move = new Move(distanceM, speedMps, accelMps2, jerkMps3);
            var path = new Trajectory(default, move.Knots(0, new Enu(1, 0)).Prepend(default));

            Assert.Equal(distanceM, path.EndM.East, 1e-6);
            Assert.Equal(0, path.At(path.EndS).VelocityMps.East, 1e-9);
            Assert.InRange(path.At(path.EndS / 2).VelocityMps.East, 0, speedMps);
            Assert.InRange(path.Knots.Max(knot => knot.AccelMps2.Length), 0, accelMps2);
            Assert.InRange(Enumerable.Range(0, path.Knots.Count - 1).Max(knot => path.JerkMps3(knot).Length), 0, jerkMps3);
        }
    }

    [Fact]
    public void A_banded_system_gives_back_the_vector_that_made_its_right_side()
    {
        const int Size = 30, Band = 4;
        var random = new Random(2);
        double[] wanted = [.. Enumerable.Range(0, Size).Select(_ => random.NextDouble())];
        var system = new BandedSystem(Size, Band);
        for (int row = 0; row < Size; row++)
        {
            system.Right[row] += (system[row, row] = 2 * Band) * wanted[row];
            for (int column = Math.Max(0, row - Band + 1); column < row; column++)
            {
                system.Right[row] += (system[row, column] = random.NextDouble()) * wanted[column];
                system.Right[column] += system[row, column] * wanted[row];
            }
        }

        Assert.All(wanted.Zip(system.Solve()), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }

    [Theory]
    [InlineData(-0.001, false)]
    [InlineData(0.005, true)]
    public void The_searchs_own_test_notices_a_graze_of_a_millimetre(double spareM, bool clear)
    {
        var flyer = new Flyer(Vehicle(1, -80, 0, 80, 0), QuadTube);
        double laneM = (2 * QuadTube.RadiusM) + SeparationM + spareM, wallM = QuadTube.RadiusM + spareM;
        var other = new Flyer(Vehicle(2, 77, laneM, -80, laneM), QuadTube);
        var traffic = new Traffic([other.Occupy(other.Straight(other.Task.GoalM, 0))], SeparationM);
        Barrier[] spike = Barrier.AllOf(Field() with { KeepOut = [new("spike", [new(3, wallM), new(3.1, 50), new(2.9, 50)])] });
        Cruise cruise = flyer.Straight(new Enu(60, 0), 0);

        Assert.Equal(clear, !traffic.Contacts(flyer.Occupy(cruise), new Period(cruise.FromS + 5, -5)).Any());
        Assert.Equal(clear, new Airspace(flyer, spike, new Traffic([], SeparationM)).IsClear(cruise));
    }
}
