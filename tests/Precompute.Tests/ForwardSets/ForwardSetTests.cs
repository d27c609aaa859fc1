using SafePath.Checking.ForwardSets;
using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using static SafePath.Precompute.Tests.Planning.Feedback.Yard;

namespace SafePath.Precompute.Tests.ForwardSets;

public class ForwardSetTests
{
    private const double Slack = 1e-4;

    [Theory]
    [InlineData(0)]
    [InlineData(11.25)]
    [InlineData(200)]
    public void Straight_flight_in_wind_fills_a_disc_that_grows_at_the_wind_speed_and_little_more(double headingDeg)
    {
        UnicycleTask task = Task(1, (0, 0), headingDeg, (50, 50)) with { Profile = Paper with { TurnErrorRadS = 0 } };
        var set = new ForwardSet(task, new Lattice(task.Start, 0.01, 0.001, -3000), [new Ruling(new Steering(1, 0), false)], Slack);
        MovingOutline[] pieces = [];
        for (int decision = 0; decision < 40; decision++)
        {
            Array.Fill(Assert.Single(set.Sheets).Codes, (byte)1);
            pieces = [.. set.Advance(0.05, default).Blocks];
        }

        for (int side = 0; side < Outline.Sides; side++)
        {
            double reachM = pieces.Max(piece => piece.Until[side]) - Outline.Normal(side).Dot(2 * task.Start.Forward);
            Assert.InRange(reachM, 0.2, 0.202);
        }
    }

    [Fact]
    public void Flights_under_random_laws_on_coarse_lattices_stay_in_their_cells_and_in_the_footprint()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            FlyRandomLaw(new Random(seed));
        }
    }

    [Fact]
    public void A_flight_is_dropped_only_once_it_is_in_the_goal()
    {
        UnicycleTask task = Task(1, (0, 0), 90, (0.5, 0)) with { Profile = Paper with { TurnErrorRadS = 0 } };
        var set = new ForwardSet(task, new Lattice(task.Start, 0.005, 0.001, -3000), [new Ruling(new Steering(1, 0), false)], Slack);
        int decisions = 0;
        for (; set.Sheets.Length > 0; decisions++)
        {
            Array.Fill(set.Sheets[0].Codes, (byte)1);
            set.Advance(0.01, default);
        }

        // Against the wind the goal's edge is 0.35 m / 0.9 m/s away, and a wind from the side adds a little.
        Assert.InRange(decisions, 39, 40);
    }

    private static void FlyRandomLaw(Random random)
    {
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        var limits = new UnicycleLimits(Between(0, 1), 1, Between(0.5, 4));
        UnicycleProfile profile = Paper with
        {
            Limits = limits,
            WindMps = random.Next(3) * Between(0, 0.15),
            TurnErrorRadS = random.Next(3) * Between(0, 0.5),
        };
        UnicycleTask task = Task(1, (Between(-9, 9), Between(-9, 9)), Between(0, 360), (50, 50)) with { Profile = profile };

        // The seam is put just beside the start, so that flights cross it.
        var lattice = new Lattice(task.Start, Between(0.03, 0.1), Between(0.03, 0.2), -random.Next(3));
        Ruling[] rulings = [.. Enumerable.Range(0, 4).Select(i => new Ruling(
            new Steering(Between(limits.MinSpeedMps, 1), Between(-1, 1) * limits.TurnRateRadS), IsFree: i == 0 && random.Next(2) == 0))];
        byte Code((int Heading, int Row, int Column) cell) =>
            (byte)(1 + (((cell.Heading >> 2) + (cell.Row >> 1) + (cell.Column >> 2)) & 3));
        var set = new ForwardSet(task, lattice, rulings, Slack);
        Buffeted[] flights = [.. Enumerable.Range(0, 60).Select(_ => new Buffeted(profile, task.Start, random))];
        for (int decision = 0; decision < 6; decision++)
        {
            foreach (var (sheet, i) in set.Sheets.SelectMany(sheet => sheet.Cells.Select((_, i) => (sheet, i))))
            {
                sheet.Codes[i] = Code((sheet.Heading, sheet.Cells[i].Row, sheet.Cells[i].Column));
            }

            double durationS = Between(0.02, 0.2);
            MovingOutline[] pieces = set.Advance(durationS, default).Pieces(0);
            foreach (Buffeted flight in flights)
            {
                foreach (var (share, atM) in flight.Fly(rulings[Code(lattice.Locate(flight.Pose)) - 1], durationS))
                {
                    Assert.True(Array.Exists(pieces, piece => piece.At(share).BeyondM(atM) <= 0), $"{atM} is outside the footprint");
                }

                AssertHeld(set, lattice, flight.Pose);
            }
        }
    }

    private static void AssertHeld(ForwardSet set, Lattice lattice, Pose pose)
    {
        var (heading, row, column) = lattice.Locate(pose);
        Sheet sheet = Assert.Single(set.Sheets, sheet => sheet.Heading == heading);
        int cell = Array.IndexOf(sheet.Cells, (row, column));
        Assert.True(cell >= 0, $"{pose} is in no cell");
        Enu inCell = (pose.PositionM - lattice.At(0, row, column).PositionM) / lattice.CellM;
        Assert.All(Enumerable.Range(0, Outline.Sides), side => Assert.True(Outline.Normal(side).Dot(inCell) <= sheet.Patches[cell][side]));
    }
}
