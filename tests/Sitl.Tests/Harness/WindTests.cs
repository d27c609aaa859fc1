using SafePath.Core.Frames;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl.Tests.Harness;

public class WindTests
{
    [Theory]
    [InlineData(WindKind.Calm, 0, 0)]
    [InlineData(WindKind.Steady, 6, 0)]
    [InlineData(WindKind.Gusts, 6, 10)]
    [InlineData(WindKind.Reversing, 6, 10)]
    [InlineData(WindKind.Worst, 6, 10)]
    public void Each_kind_reaches_its_speed_and_never_exceeds_it(WindKind kind, double topMps, int leastChanges)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var wind = new Wind(kind, 6, seed, 0);
            Enu[] air = [.. Enumerable.Range(0, 4000).Select(i => wind.At(0.02 * i, new Enu(Math.Sin(0.05 * i), Math.Cos(0.05 * i))))];

            Assert.Equal(topMps, air.Max(velocity => velocity.Length), 1e-9);
            Assert.InRange(air.Zip(air.Skip(1)).Count(pair => pair.First != pair.Second), leastChanges, 10 * leastChanges);
        }
    }

    [Fact]
    public void Reversing_wind_is_the_same_however_it_is_sampled()
    {
        var (often, seldom) = (new Wind(WindKind.Reversing, 6, 3, -80), new Wind(WindKind.Reversing, 6, 3, -80));

        Enu[] fine = [.. Enumerable.Range(0, 800).Select(i => often.At(-80 + (i / 10.0), default))];

        Assert.All(Enumerable.Range(0, 8), i => Assert.Equal(fine[100 * i], seldom.At(-80 + (10 * i), default)));
    }

    [Fact]
    public void Successive_seeds_blow_from_every_side()
    {
        var octants = Enumerable.Range(1, 40).Select(i => new Wind(WindKind.Steady, 6, 5 * i, 0).At(0, default))
            .Select(air => Math.Floor(Math.Atan2(air.East, air.North) * 4 / Math.PI));

        Assert.Equal(8, octants.Distinct().Count());
    }
}
